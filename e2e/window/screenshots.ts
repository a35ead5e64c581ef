/** `npm run screenshots` makes the pictures in docs/images, from the real window. */
import type { ElectronApplication, Page } from '@playwright/test';
import path from 'node:path';
import { answering, nodeApp } from '../support/apps';
import { projectRoot } from '../support/files';
import { expect, test } from './support/studio';

const example = (name: string) => path.join(projectRoot, 'resources/examples', name);

function resize(app: ElectronApplication) {
  return app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.setContentSize(1120, 620));
}

async function capture(page: Page, name: string, colorScheme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme });
  await page.mouse.move(0, 0);
  await page.screenshot({ path: path.join(projectRoot, 'docs/images', `${name}.png`) });
}

test('bundles', async ({ launch, scratch }) => {
  const studio = await launch({ home: path.join(scratch.root, 'dm-studio') });
  await resize(studio.app);
  await studio.click(/^Harbour/);
  await expect(studio.row('harbour').first()).toContainText('Active');
  await studio.drop(...['shell', 'newline', 'terminal'].map((name) => example(`uses-conflict/${name}`)));
  await expect(studio.page.getByRole('alert')).toBeVisible();
  await expect(studio.row('newline')).toContainText('Active');
  await capture(studio.page, 'uses-conflict', 'light');
});

test('revisions', async ({ launch, scratch }) => {
  const studio = await launch({ home: path.join(scratch.root, 'dm-studio') });
  await resize(studio.app);
  await studio.drop(example('hello-node'));
  await studio.click('Stop hello-node');
  for (const version of ['1.4.0', '1.4.1', '1.5.0']) {
    await studio.drop(scratch.folder('orders-api', answering('orders-api', '', { version })));
    await expect(studio.row('orders-api')).toContainText(version);
  }
  await studio.choose('orders-api', 'Roll back…');
  await capture(studio.page, 'revisions', 'light');
});

test('applications and the log', async ({ launch, scratch }) => {
  const studio = await launch({ home: path.join(scratch.root, 'dm-studio') });
  const { page, app } = studio;
  await resize(app);
  for (const [folder, name] of [
    ['hello-node', 'hello-node'],
    ['live-counter', 'live-counter'],
    ['tides.war', 'tide-tables'],
  ] as const) {
    await studio.drop(example(folder));
    await expect(studio.row(name)).toContainText('Active');
  }
  await studio.click('Log');
  for (const target of ['/', '/greetings?to=you', '/farewells']) await studio.ask(`/hello-node${target}`);
  await expect(page.getByRole('log')).toContainText('/farewells');
  await capture(page, 'log', 'dark');

  const failing = "if (!process.env.DATABASE_URL) throw new Error('DATABASE_URL is not set');";
  await studio.drop(scratch.folder('orders-api', nodeApp('orders-api', failing)));
  await expect(page.getByRole('alert')).toBeVisible();
  await capture(page, 'applications', 'light');
});
