import { readFileSync } from 'node:fs';
import path from 'node:path';
import { nodeApp } from '../../support/apps';
import { bundleFiles, exporting, serving } from '../../support/bundles';
import { projectRoot } from '../../support/files';
import { notebook } from '../../support/notebook';
import { expect, type Scratch, type Studio } from './studio';

export const example = (name: string) => path.join(projectRoot, 'resources/examples', name);

/** Brings up every view with something in it, and calls `visit` at each stop. */
export async function tour(studio: Studio, scratch: Scratch, visit: (name: string) => Promise<void>) {
  const { page } = studio;
  const seen = (text: string | RegExp) => expect(page.getByText(text).first()).toBeVisible();
  await seen('Or deploy an example');
  await visit('welcome');
  for (const [view, words] of [
    ['Repository', 'Spring 3.2.18 stands in'],
    ['Wiring', 'Nothing is wired yet.'],
    ['Dumps', 'There are no dumps.'],
  ] as const) {
    await studio.show(view);
    await seen(words);
    await visit(`empty-${view.toLowerCase()}`);
  }

  await studio.show('Repository');
  const charts = exporting('acme.charts@4.2.0', 'acme.charts', '', {
    'Bundle-Name': 'Charts',
    'Import-Package': 'acme.colours;version="[1,2)",acme.fonts;resolution:=optional',
  });
  await studio.drop(
    example('harbour/units.libd'),
    await scratch.zip('colours-1.3.jar', exporting('acme.colours@1.3.0', 'acme.colours', '')),
    await scratch.zip(
      'reports-2.0.jar',
      bundleFiles('acme.reports@2.0.0', { 'Import-Package': 'acme.charts,acme.pdf' }),
    ),
    await scratch.zip('charts-4.2.jar', charts),
  );
  await seen('Nothing; optional');
  await visit('repository');

  await studio.show('Applications');
  await studio.click(/^Harbour/);
  await expect(studio.row('harbour').first()).toContainText('Active');
  await studio.drop(example('hello-node'));
  await expect(studio.row('hello-node')).toContainText('Active');
  await studio.click('Check only');
  await studio.drop(
    scratch.folder('dashboard', serving('dashboard', '1', { 'Import-Package': 'acme.charts' })),
  );
  await seen('It resolves');
  await visit('check');
  await studio.confirm('Cancel');
  await studio.click('Check only');

  const failing = "if (!process.env.DATABASE_URL) throw new Error('DATABASE_URL is not set');";
  await studio.drop(scratch.folder('orders-api', nodeApp('orders-api', failing)));
  await seen('Open the dump');
  await visit('applications');
  await studio.click('Dismiss');

  await studio.drop(example('hello-node'));
  await expect(studio.row('hello-node')).toContainText('rev. 2');
  await studio.click('hello-node');
  for (const target of ['/', '/greetings?to=you', '/farewells']) await studio.ask(`/hello-node${target}`);
  await expect(page.getByRole('figure', { name: 'Requests' })).toContainText(/Peak (?!0\/s)/);
  await visit('application');

  await studio.show('Applications');
  await studio.drop(scratch.folder('notes', notebook()));
  await expect(studio.row('notes')).toContainText('Active');
  await studio.ask('/notes/add');
  await studio.drop(scratch.folder('notes', { 'notes.txt': 'A first note' }));
  await seen('SPDE3101W');
  await studio.ask('/notes/add');
  await visit('warnings');
  await studio.click('notes');
  await seen('1 file written');
  await visit('data');
  await studio.click('Edit…');
  await seen('Environment variables');
  await visit('settings');
  await studio.confirm('Cancel');
  await studio.click('Undeploy notes');
  await seen('Delete its data too');
  await visit('undeploy');
  await studio.confirm('Undeploy');
  await studio.click('Review…');
  await visit('leftover-data');
  await studio.click('Delete the data of notes');
  await studio.confirm('Delete');
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await studio.show('Wiring');
  await studio.select('Of', 'harbour 1.0.0');
  await seen('harbour.web');
  await visit('wiring');

  await studio.show('Applications');
  await studio.drop(...['shell', 'newline', 'terminal'].map((name) => example(`uses-conflict/${name}`)));
  await expect(studio.row('newline')).toContainText('Active');
  await seen('Open the dump');
  await visit('uses-conflict');
  await studio.click('Show the wiring');
  await seen('exports line 2.11.0');
  await visit('wiring-conflict');

  await studio.show('Logs');
  await studio.option('SPDE0018E').click();
  await seen('Remedy');
  await visit('logs');
  await studio.click('SPDE0018E');
  await seen('Recent occurrences');
  await visit('codes');

  await studio.show('MBeans');
  await studio.filter('Region hello');
  await page.getByRole('treeitem').last().click();
  await studio.click('Chart MemoryBytes');
  await studio.click('stack');
  await seen(/^idle/);
  await visit('mbeans');

  await studio.show('Dumps');
  await seen('Cause');
  await visit('dumps');
  for (const [tab, words] of [
    ['Stacks', 'The server'],
    ['Trace', /\d+ lines/],
    ['Wiring', 'exports line 2.11.0'],
    ['Applications', 'Deployments'],
    ['Settings', 'deployer.config'],
  ] as const) {
    await studio.tab(tab);
    await seen(words);
    await visit(`dumps-${tab.toLowerCase()}`);
  }

  await studio.show('Server');
  await seen('Jolokia');
  await visit('server');
  await studio.tab('Configuration');
  const config = readFileSync(path.join(studio.home, 'config/deployer.config'), 'utf8');
  await page.getByRole('textbox').fill(config.replace('"drainSeconds": 30', '"drainSeconds": "30s"'));
  await seen('must be a number');
  await visit('server-configuration');
  await studio.tab('Console');
  await page.getByRole('textbox').fill('ss');
  await page.keyboard.press('Enter');
  await seen('Framework is launched.');
  await visit('server-console');

  await page.keyboard.press('ControlOrMeta+K');
  await page.keyboard.type('st');
  await visit('palette');
  await page.keyboard.press('Escape');
  await studio.click('Stop…');
  await visit('confirm');
  await studio.confirm('Stop');
  await seen('The server is stopped.');
  await visit('stopped');
}
