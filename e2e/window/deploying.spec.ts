import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { answering, echoApp, manifestOf, nodeApp } from '../support/apps';
import { zipOf } from '../support/files';
import { isRunning } from '../support/machine';
import { runCli } from '../support/programs';
import { drag, expect, test } from './support/studio';

test('a dropped file is served, and answers 404 once undeployed', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(await scratch.zip('shop.zip', echoApp('shop', { version: '2.3.0' })));

  const row = studio.row('shop');
  for (const fact of ['2.3.0', 'Active', 'Admin Console', String(new Date().getFullYear())]) {
    await expect(row).toContainText(fact);
  }
  const port = await studio.port();
  await expect(row.getByRole('link').first()).toHaveAttribute('href', `http://localhost:${port}/shop/`);
  await expect(row.getByRole('link').last()).toHaveAttribute('href', `http://shop.localhost:${port}/`);
  const { url, pid } = (await studio.ask('/shop/cart')).json();
  expect(url).toBe('/cart');

  await studio.undeploy('shop');
  await expect(row).toHaveCount(0);
  expect((await studio.ask('/shop/cart')).status).toBe(404);
  await expect.poll(() => isRunning(pid)).toBe(false);
});

test('takes a folder, a name with spaces and accents, and several things at once', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await studio.drop(
    scratch.folder('blog', answering('blog', 'posts')),
    await scratch.zip('mon café.war', { 'index.html': 'ouvert' }),
  );
  await expect(studio.row('blog')).toContainText('Active');
  await expect(studio.row('mon café.war')).toContainText('Active');
  expect((await studio.ask('/blog/')).text).toBe('posts');
  expect((await studio.ask('/mon%20caf%C3%A9/')).text).toBe('ouvert');
});

test('says so when a dropped file is not on disk', async ({ launch }) => {
  const { page } = await launch();
  await expect(page.getByRole('navigation')).toBeVisible();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['bytes'], 'attachment.war'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  });
  await expect(page.getByRole('alert')).toContainText("'attachment.war' is not a file on disk.");
  await expect(page.getByRole('button', { name: 'Deploy file…' })).toBeEnabled();
});

test('takes a drop while the log is showing, and says beforehand that it will', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const site = scratch.folder('docs', { 'index.html': 'docs' });
  await studio.show('Logs');
  await drag(studio.page, [site], ['dragEnter', 'dragOver']);
  await expect(studio.page.getByText('Drop to deploy')).toBeVisible();
  await drag(studio.page, [site], ['dragOver', 'drop']);
  await expect(studio.row('docs')).toContainText('Active');
  await expect(studio.page.getByText('Drop to deploy')).toBeHidden();
});

test('deploys what is picked in the file and folder dialogs', async ({ launch, scratch }) => {
  const studio = await launch();
  const picks = {
    openFile: await scratch.zip('one.war', { 'index.html': '1' }),
    openDirectory: scratch.folder('two', { 'index.html': '2' }),
  };
  // The dialog belongs to the operating system, and no test can drive it.
  await studio.app.evaluate(({ dialog }, paths) => {
    const answer = (_window: unknown, { properties }: { properties: (keyof typeof paths)[] }) => ({
      filePaths: [paths[properties[0]!]],
    });
    Object.assign(dialog, { showOpenDialog: answer });
  }, picks);
  await studio.click('Deploy file…');
  await expect(studio.row('one.war')).toContainText('Active');
  await studio.click('Deploy folder…');
  await expect(studio.row('two')).toContainText('Active');
});

for (const [title, name, target, text] of [
  ['Hello, Node', 'hello-node', '/hello-node/', 'Hello from Node'],
  ['Live counter', 'live-counter', '/live-counter/', 'Add one'],
  ['Tide tables', 'tide-tables', '/tides/', 'Made-up tides'],
] as const) {
  test(`the empty window deploys the example "${title}" with one click`, async ({ launch }) => {
    const studio = await launch();
    await studio.click(new RegExp(title));
    await expect(studio.row(name)).toContainText('Active');
    expect((await studio.ask(target)).text).toContain(text);
  });
}

test('shows the stage of a slow deployment, which can be cancelled', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('slow', nodeApp('slow', 'setInterval(() => {}, 1000)')));
  const card = studio.page.getByRole('region', { name: 'Deploying slow' });
  await expect(card.locator('[aria-current=step]')).toHaveText('Start');
  await studio.click('Cancel');
  await expect(card).toBeHidden();
  expect(readdirSync(path.join(studio.home, 'work/deployer/revisions'))).toEqual([]);
});

test('says why an app did not start, and tries again once it is mended', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('api', nodeApp('api', 'throw new Error("DATABASE_URL is not set")')));
  const alert = studio.page.getByRole('alert');
  await expect(alert).toContainText("'api' threw an error while loading. Error: DATABASE_URL is not set");
  await expect(alert).toContainText('server.js:1');
  await expect(alert).toContainText('SPDE3030E');

  scratch.folder('api', answering('api', 'mended'));
  await studio.click('Try again');
  await expect(studio.row('api')).toContainText('Active');
  await expect(alert).toHaveCount(0);
});

test('offers to replace an application that came from another source', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('first', answering('shop', 'first')));
  await expect(studio.row('shop')).toContainText('Active');
  await studio.drop(scratch.folder('second', answering('shop', 'second')));
  await expect(studio.page.getByRole('alert')).toContainText('SPDE0021E');
  await studio.click('Replace it');
  await expect.poll(async () => (await studio.ask('/shop/')).text).toBe('second');
});

test('keeps an application when the undeploy is not confirmed', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('docs', { 'index.html': 'docs' }));
  await studio.click('Undeploy docs');
  await studio.page.keyboard.press('Escape');
  await expect(studio.page.getByRole('dialog')).toBeHidden();
  expect((await studio.ask('/docs/')).text).toBe('docs');
});

test('follows what the pickup folder and the command line do', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.port();
  const war = await zipOf({ 'index.html': 'hot' });
  const hot = path.join(studio.home, 'pickup', 'hot.war');
  writeFileSync(hot, war.subarray(0, 40));
  await expect(studio.page.getByRole('alert')).toContainText("'hot.war' in the pickup folder is incomplete");
  writeFileSync(hot, war);
  await expect(studio.row('hot.war')).toContainText('Hot Deployed');

  await runCli(['deploy', scratch.folder('typed', { 'index.html': '' }), '--home', studio.home]);
  await expect(studio.row('typed')).toContainText('Programmatic');
  rmSync(hot);
  await expect(studio.row('hot.war')).toHaveCount(0);
});

test('an artifact that holds an .asar file unpacks byte for byte and can be deleted', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const files = { 'index.html': '', 'assets/x.asar': randomBytes(5000) };
  await studio.drop(await scratch.zip('packed.war', files), scratch.folder('loose', files));
  for (const [name, contextPath] of [
    ['packed.war', '/packed'],
    ['loose', '/loose'],
  ] as const) {
    await expect(studio.row(name)).toContainText('Active');
    expect((await studio.ask(`${contextPath}/assets/x.asar`)).bytes).toEqual(files['assets/x.asar']);
    await studio.undeploy(name);
  }
  await expect.poll(() => readdirSync(path.join(studio.home, 'work/deployer/revisions'))).toEqual([]);
});

test('markup in a name or a log line stays text', async ({ launch, scratch }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const studio = await launch();
  await studio.drop(
    await scratch.zip('odd.war', { 'index.html': '', ...manifestOf({ 'Bundle-SymbolicName': markup }) }),
  );
  await expect(studio.row(markup)).toContainText('Active');
  await studio.show('Logs');
  await expect(studio.option(`Deployment of '${markup}'`)).toBeVisible();
  await expect(studio.page.locator('main img')).toHaveCount(0);
});
