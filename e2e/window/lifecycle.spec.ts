import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { answering, echoApp, httpApp } from '../support/apps';
import { exporting, parFiles, serving } from '../support/bundles';
import { blockJournal, deployerConfig, serviceabilityConfig } from '../support/home';
import { ask, open, responseTo } from '../support/http';
import { isRunning } from '../support/machine';
import { runCli } from '../support/programs';
import { expect, test } from './support/studio';

const noRestarts = deployerConfig({ supervision: { restarts: 0 }, probationSeconds: 0 });
const lib = exporting('lib', 'lib', "module.exports = 'from lib';");
const dependant = serving('app', "require('lib')", { 'Import-Package': 'lib' });

test('stops, starts and restarts an application', async ({ launch, scratch }) => {
  const studio = await launch();
  const pid = async () => (await studio.ask('/shop/')).json().pid;
  await studio.drop(scratch.folder('shop', echoApp('shop')));
  await studio.click('Stop shop');
  await expect(studio.row('shop')).toContainText('Stopped');
  expect((await studio.ask('/shop/')).status).toBe(503);
  await studio.click('Start shop');
  await expect(studio.row('shop')).toContainText('Active');
  const first = await pid();
  await studio.choose('shop', 'Restart');
  await expect.poll(pid).not.toBe(first);
});

test('watches a folder, and rolls back to a chosen revision', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('shop', answering('shop', 'v1')));
  await studio.click('Watch shop');
  await expect(studio.row('shop')).toContainText('watched');
  scratch.folder('shop', answering('shop', 'v2'));
  await expect.poll(async () => (await studio.ask('/shop/')).text).toBe('v2');
  await studio.choose('shop', 'Roll back…');
  await studio.click('Roll back to revision 1');
  await expect(studio.row('shop')).toContainText('rev. 1');
  expect((await studio.ask('/shop/')).text).toBe('v1');
});

test('sets variables and a memory limit, and shows them again', async ({ launch, scratch }) => {
  const studio = await launch();
  const dialog = studio.page.getByRole('dialog');
  await studio.drop(
    scratch.folder('shop', httpApp('shop', '(request, response) => response.end(process.env.TEA)')),
  );
  await studio.choose('shop', 'Settings…');
  await dialog.getByLabel('Memory limit').fill('256');
  await studio.click('Add a variable');
  await dialog.getByLabel('Name').fill('1st');
  await dialog.getByLabel('Value').fill('green\ntea');
  await studio.click('Save and restart');
  await expect(dialog.locator('input:invalid')).toHaveValue('1st');
  await dialog.getByLabel('Name').fill('TEA');
  await studio.click('Save and restart');
  await expect.poll(async () => (await studio.ask('/shop/')).text).toBe('green\ntea');

  await studio.choose('shop', 'Settings…');
  await expect(dialog.getByLabel('Memory limit')).toHaveValue('256');
  await studio.click('Remove TEA');
  await studio.click('Save and restart');
  await expect.poll(async () => (await studio.ask('/shop/')).text).toBe('');

  // A redeploy that fails has the settings of what it would have replaced.
  const unlimited =
    "process.execArgv.some((each) => each.includes('space')) ? tooSmall() : (_, response) => response.end('free')";
  await studio.drop(scratch.folder('shop', httpApp('shop', unlimited)));
  await studio.click('Settings…');
  await expect(dialog.getByLabel('Memory limit')).toHaveValue('256');
  await dialog.getByLabel('Memory limit').fill('');
  await studio.confirm('Deploy');
  await expect.poll(async () => (await studio.ask('/shop/')).text).toBe('free');
});

test("says why a stopped application's settings could not be saved", async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('shop', answering('shop', 'open')));
  await studio.click('Stop shop');
  await expect(studio.row('shop')).toContainText('Stopped');
  blockJournal(studio.home);
  await studio.choose('shop', 'Settings…');
  await studio.page.getByRole('dialog').getByLabel('Memory limit').fill('256');
  await studio.confirm('Save');
  await expect(studio.page.getByRole('alert')).toContainText('SPDE3052E');
});

test('refreshes one member of a PAR', async ({ launch, scratch }) => {
  const studio = await launch();
  const edition = (text: string) =>
    scratch.folder('shop.par', parFiles('shop', serving('a', text), serving('b', text)));
  await studio.drop(edition('1'));
  await expect(studio.row('shop')).toContainText('Active');
  edition('2');
  await studio.click('Refresh b');
  await expect.poll(async () => (await studio.ask('/a/')).text + (await studio.ask('/b/')).text).toBe('12');
});

test('a bundle waits for its provider, which names it before an undeploy', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('app', dependant));
  await expect(studio.page.getByText(/waiting/i).first()).toBeVisible();
  await studio.drop(scratch.folder('lib', lib));
  await expect(studio.row('app')).toContainText('Active');
  await studio.click('Undeploy lib');
  await expect(studio.page.getByRole('dialog')).toContainText('provides packages to app 1.0.0');
  await studio.page.getByRole('dialog').getByRole('button', { name: 'Undeploy' }).click();
  await expect(studio.page.getByText("'app' still runs on lib 1.0.0")).toBeVisible();
});

test('shows a crash in the row of its application, and offers the revision before', async ({
  launch,
  scratch,
}) => {
  const studio = await launch({ homeFiles: noRestarts });
  await studio.drop(scratch.folder('frail', answering('frail', 'sound')));
  await expect(studio.row('frail')).toContainText('Active');
  await studio.drop(scratch.folder('frail', httpApp('frail', '() => { throw new Error("out of tea") }')));
  await expect(studio.row('frail')).toContainText('rev. 2');
  await studio.ask('/frail/');
  await expect(studio.row('frail')).toContainText('Failed');
  await expect(studio.page.getByRole('alert')).toContainText('out of tea');
  await studio.click('Deploy again');
  await expect(studio.row('frail')).toContainText('rev. 3');
  await studio.ask('/frail/');
  await studio.click('Roll back');
  await expect(studio.row('frail')).toContainText('rev. 2');
});

test('stays responsive while apps loop, exit and run out of memory', async ({ launch, scratch }) => {
  const studio = await launch({ homeFiles: noRestarts });
  const deeds = {
    exits: 'process.exit(7)',
    hoards: 'for (const hoard = []; ; ) hoard.push(new Array(1e5).fill(Math.random()))',
    loops: 'for (;;);',
  };
  await expect(studio.page.getByRole('navigation')).toBeVisible();
  for (const [name, deed] of Object.entries(deeds)) {
    const folder = scratch.folder(name, httpApp(name, `() => { console.log('${name} now'); ${deed} }`));
    await runCli(['deploy', folder, '--memory', '200M', '--home', studio.home]);
    open(await studio.port(), `/${name}/`)
      .on('error', () => undefined)
      .on('response', (response) => response.resume())
      .end();
  }
  await expect(studio.page.getByRole('alert')).toContainText(['exit code 7', 'ran out of memory']);
  await studio.show('Logs');
  await studio.filter('loops');
  await expect(studio.option('loops now')).toBeVisible();
  await studio.drop(scratch.folder('shop', answering('shop', 'fine')));
  await expect(studio.row('shop')).toContainText('Active');
  expect((await studio.ask('/shop/')).text).toBe('fine');
  await studio.undeploy('loops');
  await expect(studio.row('loops')).toBeHidden();
});

test('a killed app takes its regions with it, even one in a loop, and the next launch restores them', async ({
  launch,
  scratch,
}) => {
  const first = await launch();
  const handler = `(request, response) => response.end(String(process.pid), () => { while (request.url === '/loop'); })`;
  await first.drop(...['idle', 'busy'].map((name) => scratch.folder(name, httpApp(name, handler))));
  for (const name of ['idle', 'busy']) await expect(first.row(name)).toContainText('Active');
  // The steps have time limits of their own, so that a hang says where it was.
  const step = <Result>(title: string, body: () => Promise<Result>) =>
    test.step(title, body, { timeout: 30_000 });
  const pidAt = (target: string) => step(`ask ${target}`, async () => Number((await first.ask(target)).text));
  const pids = [await pidAt('/idle/'), await pidAt('/busy/loop')];
  await step('kill the app', async () => {
    const exited = once(first.app.process(), 'exit');
    process.kill(await first.app.evaluate(() => process.pid), 'SIGKILL');
    await exited;
  });
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);

  const second = await launch({ home: first.home });
  for (const name of ['idle', 'busy']) await expect(second.row(name)).toContainText('Active');
});

test('quitting answers a request that is under way', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('shop', httpApp('shop', '(request, response) => request.pipe(response)')));
  await expect(studio.row('shop')).toContainText('Active');
  const request = open(await studio.port(), '/shop/', { method: 'POST' });
  request.write('before ');
  const response = await responseTo(request);
  const exited = once(studio.app.process(), 'exit');
  await studio.app.evaluate(({ app }) => app.quit());
  const serverLog = path.join(studio.home, 'serviceability/logs/server.log');
  await expect.poll(() => readFileSync(serverLog, 'utf8')).toContain('SPCN0004I');
  request.end('after');
  expect([await text(response), await exited]).toEqual(['before after', [0, null]]);
});

test("shows where an app is stuck, on Electron's own Node too, and restarts it", async ({
  launch,
  scratch,
}) => {
  const studio = await launch({
    homeFiles: serviceabilityConfig({ deadlock: { stuckSeconds: 1 } }),
    env: { PATH: scratch.root },
  });
  await studio.drop(scratch.folder('shop', httpApp('shop', '() => (function countStars() { for (;;); })()')));
  await expect(studio.row('shop')).toContainText('Active');
  studio.ask('/shop/').catch(() => undefined);
  await expect(studio.page.getByRole('alert')).toContainText('running countStars (server.js:1:');
  await expect(studio.row('shop').first()).toContainText('Stuck');
  await studio.click('Restart');
  await expect(studio.row('shop')).toContainText('Active');
});

test('with -debug, shows the ports of the server and of each app, and Jolokia is open', async ({
  launch,
  scratch,
}) => {
  const studio = await launch({ args: ['-debug', '0'] });
  await studio.drop(scratch.folder('shop', answering('shop', '')));
  for (const place of [studio.page.getByRole('status'), studio.row('shop')]) {
    const port = Number((await place.getByText(/^127\.0\.0\.1:\d+$/).innerText()).split(':')[1]);
    expect((await ask(port, '/json/version')).json()).toHaveProperty('Protocol-Version');
  }
  expect(readFileSync(path.join(studio.home, 'serviceability/logs/server.log'), 'utf8')).toContain(
    'Jolokia is listening',
  );
});
