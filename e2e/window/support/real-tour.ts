import path from 'node:path';
import { nodeApp } from '../../support/apps';
import { pathOf } from '../../support/maven';
import { expressApp, SLOWLY, STOREFRONT, TOMCAT_EXAMPLES } from './real-apps';
import { expect, type Scratch, type Studio } from './studio';

/** As `tour`, with real applications. The home and the bundle are those of `storefront`. */
export async function realTour(
  studio: Studio,
  scratch: Scratch,
  bundle: string,
  visit: (name: string) => Promise<void>,
) {
  const { page } = studio;
  const seen = (text: string | RegExp) =>
    expect(page.getByText(text).filter({ visible: true }).first()).toBeVisible();
  const inMaven = (artifact: string) => path.join(studio.home, 'maven', pathOf(artifact));
  for (const [file, name] of [
    [TOMCAT_EXAMPLES, 'examples'],
    [expressApp(scratch, 'express-site'), 'express-site'],
    [
      inMaven('com.fasterxml.jackson.core:jackson-databind:2.19.2'),
      'com.fasterxml.jackson.core.jackson-databind',
    ],
    [inMaven('com.google.guava:guava:33.4.8-jre'), 'com.google.guava'],
    [bundle, STOREFRONT],
  ] as const) {
    await studio.drop(file);
    await expect(studio.row(name)).toContainText('Active', SLOWLY);
  }
  const failing = "if (!process.env.DATABASE_URL) throw new Error('DATABASE_URL is not set');";
  await studio.drop(scratch.folder('orders-api', nodeApp('orders-api', failing)));
  await seen('Open the dump');
  await visit('applications');
  await page.getByRole('alert').getByRole('button', { name: 'Dismiss' }).click();

  await studio.click('express-site');
  for (const target of ['/', '/stylesheets/style.css', '/users?page=2', '/absent', '/'])
    await studio.ask(`/express-site${target}`);
  await expect(studio.option('GET /absent')).toBeVisible();
  await seen('Last 5 requests');
  await visit('application-node');

  await studio.show('Applications');
  await studio.click(STOREFRONT);
  for (const target of ['/', '/prices?tea=assam', '/print', '/checkout', '/prices'])
    await studio.ask(`/storefront${target}`);
  await seen('Last 5 requests');
  await expect(page.getByRole('figure', { name: 'Requests' })).toContainText(/Peak (?!0\/s)/);
  await visit('application');
  await studio.click('500 trace');
  await seen(/written during the request/);
  await visit('logs-request');
  await studio.click('Close');
  await studio.click('Clear');
  await studio.select('Application', 'Application');
  await studio
    .option('The till is empty')
    .getByText(/\d+ lines/)
    .click();
  await visit('logs');
  await page.getByRole('checkbox', { name: 'Wrap lines' }).check();
  await visit('logs-wrapped');
  await page.getByRole('checkbox', { name: 'Wrap lines' }).uncheck();

  await studio.show('Wiring');
  await studio.select('Of', `${STOREFRONT} 2.4.0`);
  await seen('40 bundles');
  await visit('wiring-whole');
  await page.getByRole('combobox', { name: /^Find/ }).fill('netty.buffer');
  await seen('io.netty.buffer');
  await visit('wiring-search');
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: /^com\.fasterxml\.jackson\.core\.jackson-core / }).click();
  await seen('Why it is here');
  await visit('wiring');
  await page.getByRole('group', { name: 'Needed by' }).getByRole('button').first().click();
  await seen('Why it is there');
  await visit('wiring-wire');
  await studio.select('Of', 'com.fasterxml.jackson.core.jackson-databind 2.19.2');
  await seen('jackson-annotations');
  await visit('wiring-small');

  await studio.show('Repository');
  await studio.option('jackson-databind').click();
  await seen('2 versions');
  await visit('repository');
  await studio.select('Arrange', 'By Maven group');
  await page.getByRole('treeitem', { name: /^com\.fasterxml\.jackson\.core \d/ }).click();
  await visit('repository-maven');
  await studio.select('Arrange', 'One list');
  await studio.select('Kind', 'Libraries');
  await studio.option('com.fasterxml.jackson').click();
  await seen('Members');
  await studio.drop(scratch.file('torn.jar', 'PK'));
  await seen('torn.jar was not added');
  await visit('repository-library');

  await studio.show('MBeans');
  await studio.filter('java.lang:type=Memory');
  await page.getByRole('treeitem', { name: 'Memory', exact: true }).click();
  await studio.click('HeapMemoryUsage');
  await studio.click('Chart HeapMemoryUsage.used');
  await expect(page.getByRole('figure').locator('polyline')).toHaveAttribute('points', /^(\S+ ){4}/);
  await visit('mbeans');
  for (const [name, row] of [
    ['Stock', 'Shelves'],
    ['Runtime', 'SystemProperties'],
    ['Threading', 'AllThreadIds'],
  ] as const) {
    await studio.filter(`type=${name}`);
    await page.getByRole('treeitem', { name, exact: true }).last().click();
    await studio.click(row);
    if (name === 'Threading')
      await studio.click(row).then(() => page.getByRole('form').last().scrollIntoViewIfNeeded());
    await visit(`mbeans-${name.toLowerCase()}`);
  }

  await studio.ask('/storefront/deadlock');
  await studio.show('Dumps');
  await expect(studio.option('Deadlock')).toBeVisible(SLOWLY);
  await seen('Cause');
  await visit('dumps');
  await studio.tab('Stacks');
  await seen('Deadlocked');
  await visit('dumps-threads');
  await page.getByRole('group', { name: 'Threads of the JVM and its containers' }).scrollIntoViewIfNeeded();
  await visit('dumps-threads-idle');
  await studio.tab('Wiring');
  await seen('40 bundles');
  await visit('dumps-graph');

  await studio.show('Applications');
  await seen('Stuck');
  await studio.filter('com.');
  await visit('applications-filtered');
  await studio.show('Log codes');
  await studio.filter('SPDE0010I');
  await studio.option('SPDE0010I').click();
  await seen('Recent occurrences');
  await visit('codes');
  await studio.show('Server');
  await studio.tab('Console');
  await page.getByRole('textbox').fill('ss');
  await page.keyboard.press('Enter');
  await seen('Framework is launched.');
  await visit('server-console');
}
