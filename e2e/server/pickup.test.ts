import { randomBytes } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import path from 'node:path';
import { FSWatcher } from 'chokidar';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { answering, nodeApp } from '../support/apps';
import { writeFiles, zipOf } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { ask } from '../support/http';
import { cliScript, portOnceOpen } from '../support/programs';
import { scratch } from '../support/scratch';
import { startForTest } from '../support/spawned-server';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const warSaying = (text: string) => zipOf({ 'index.html': text, 'padding.bin': randomBytes(200_000) });
const statesOf = (server: TestServer) => server.state().deployments.map(({ state }) => state);
/** A revision serves a moment before its deployment ends and is logged. */
const untilServing = (server: TestServer, text: string) =>
  expect
    .poll(async () => [await server.text('/shop/'), statesOf(server).includes('running')])
    .toEqual([text, false]);

test('of two ## versions the later runs, and the earlier once that has left', async () => {
  const server = await startServer({
    'pickup/shop##001.war': await warSaying('earlier'),
    'pickup/shop##002.war': await zipOf({ 'index.html': 'later' }),
  });
  await untilServing(server, 'later');
  rmSync(path.join(server.home, 'pickup/shop##002.war'));
  await expect.poll(() => server.list()).toMatchObject([{ name: 'shop.war', version: '001' }]);
  await untilServing(server, 'earlier');
});

test('a file that arrives is deployed, and undeployed when it leaves', async () => {
  const server = await startServer(deployerConfig({ pickupDir: 'in/tray' }));
  const file = path.join(server.home, 'in/tray/shop.war');
  writeFileSync(file, await warSaying('hot'));
  await untilServing(server, 'hot');
  expect(await server.list()).toMatchObject([{ name: 'shop.war', origin: 'Hot Deployed' }]);
  rmSync(file);
  await expect.poll(() => server.logged('SPDE0012I')).toMatchObject([{ thread: 'fs-watcher' }]);
  expect((await server.ask('/shop/')).status).toBe(404);
});

test('a folder is redeployed when a file deep inside it changes', async () => {
  const server = await startServer();
  writeFiles(server.pickup('shop'), { 'index.html': '', 'a/b/c.txt': 'one' });
  await expect.poll(() => server.text('/shop/a/b/c.txt')).toBe('one');
  writeFiles(server.pickup('shop'), { 'a/b/c.txt': 'two' });
  await expect.poll(() => server.text('/shop/a/b/c.txt')).toBe('two');
});

describe('a half-copied WAR', () => {
  test('is shown as incomplete, then deployed exactly once although its timestamp is put back', async () => {
    const server = await startServer({ 'pickup/shop.war': await warSaying('old') });
    const [file, war, time] = [server.pickup('shop.war'), await warSaying('new'), new Date(2020, 0)];
    writeFileSync(file, war.subarray(0, 100_000));
    utimesSync(file, time, time);
    await expect.poll(() => statesOf(server)).toEqual(['incomplete']);
    expect(await server.text('/shop/')).toBe('old');

    appendFileSync(file, war.subarray(100_000));
    utimesSync(file, time, time);
    await untilServing(server, 'new');
    // Once a later file has been dealt with, a second deployment of this one would have shown.
    writeFiles(server.pickup('later'), { 'index.html': '' });
    await expect.poll(server.list).toHaveLength(2);
    expect(server.logged('SPDE0010I').filter(({ text }) => text.includes('shop.war'))).toHaveLength(2);
    expect([statesOf(server), server.logged('SPDE0012I')]).toEqual([[], []]);
  });

  test('that has its full size and its directory early is deployed only when whole, across a start', async () => {
    const war = await warSaying('whole');
    const holed = Buffer.from(war).fill(0, 50_000, 150_000);
    const server = await startServer({ 'pickup/shop.war': holed });
    expect(statesOf(server)).toEqual(['incomplete']);
    expect(server.logged('SPDE3040W')[0]?.text).toContain("'padding.bin' does not match its checksum");

    const file = await open(server.pickup('shop.war'), 'r+');
    const incomplete = server.state().deployments[0]!.id;
    await file.write(war, 50_000, 50_000, 50_000);
    await expect
      .poll(() => server.state().deployments.map(({ id, state }) => id !== incomplete && state))
      .toEqual(['incomplete']);
    expect(await server.list()).toEqual([]);
    await file.write(war, 100_000, 50_000, 100_000);
    await file.close();
    await untilServing(server, 'whole');
    expect([server.logged('SPDE0010I').length, server.logged('SPDE3040W').length]).toEqual([1, 1]);
  });

  test('that never grows is reported as damaged, and its removal clears that', async () => {
    const server = await startServer({ 'pickup/shop.war': Buffer.alloc(1000) });
    await expect.poll(() => server.logged('SPDE0005E')).toHaveLength(1);
    expect(server.state().deployments).toMatchObject([{ state: 'failed', problem: { code: 'SPDE0046E' } }]);
    rmSync(server.pickup('shop.war'));
    await expect.poll(() => statesOf(server)).toEqual([]);
  });
});

test('a file replaced by rename updates each time, with no undeploy, and its .tmp is ignored', async () => {
  const server = await startServer({
    'pickup/shop.war': await warSaying('0'),
    'pickup/idle.tmp': 'x',
    'pickup/.hidden': 'x',
  });
  for (const text of ['1', '2', '3']) {
    writeFileSync(server.pickup('shop.tmp'), await warSaying(text));
    renameSync(server.pickup('shop.tmp'), server.pickup('shop.war'));
    await untilServing(server, text);
  }
  expect([server.logged('SPDE0010I').length, server.logged('SPDE0012I'), server.logged('SPSC1002I')]).toEqual(
    [4, [], []],
  );
  expect(server.entries.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

test('a fix replaces a version that hangs, without waiting for its timeout', async () => {
  const server = await startServer();
  writeFileSync(
    server.pickup('shop.zip'),
    await zipOf(nodeApp('shop', 'console.log("hanging"); setInterval(() => {}, 1000)')),
  );
  await expect.poll(server.output).toContain('hanging');
  writeFileSync(server.pickup('shop.zip'), await zipOf(answering('shop', 'fixed')));
  await untilServing(server, 'fixed');
});

test('a broken update is reported, and the running version stays', async () => {
  const server = await startServer({ 'pickup/shop.zip': await zipOf(answering('shop', 'old')) });
  writeFileSync(server.pickup('shop.zip'), await zipOf(nodeApp('shop', 'throw new Error()')));
  await expect.poll(() => server.logged('SPDE0006E')).toHaveLength(1);
  expect(await server.text('/shop/')).toBe('old');
});

test('an undeploy by name keeps the file, and holds across a restart until the file changes', async () => {
  const first = await startServer({ 'pickup/shop.war': await warSaying('one') });
  await first.undeploy('shop.war');
  await first.server.stop();
  const second = await startServerIn(first.home);
  expect([await second.list(), existsSync(second.pickup('shop.war'))]).toEqual([[], true]);
  writeFileSync(second.pickup('shop.war'), await warSaying('two'));
  await untilServing(second, 'two');
});

test('a pickup folder that vanishes takes no application with it', async () => {
  const server = await startServer({ 'pickup/shop.war': await warSaying('one') });
  renameSync(server.pickup(), `${server.pickup()}-away`);
  await expect.poll(() => server.logged('SPDE3042W')).toHaveLength(1);
  renameSync(`${server.pickup()}-away`, server.pickup());
  writeFileSync(server.pickup('shop.war'), await warSaying('two'));
  await untilServing(server, 'two');
  expect(server.logged('SPDE0012I')).toEqual([]);
});

test('a watcher that fails gives one warning, and polling carries on', async () => {
  const add = vi.spyOn(FSWatcher.prototype, 'add');
  onTestFinished(() => add.mockRestore());
  const server = await startServer();
  const watcher = add.mock.contexts[0] as FSWatcher;
  for (let times = 0; times < 3; times++) watcher.emit('error', new Error('EMFILE: too many open files'));
  expect(watcher.closed).toBe(true);

  writeFileSync(server.pickup('shop.war'), await warSaying('polled'));
  await untilServing(server, 'polled');
  rmSync(server.pickup('shop.war'));
  await expect.poll(server.list).toEqual([]);
  expect(server.logged('SPDE3041W')).toHaveLength(1);
});

test.runIf(process.platform === 'linux')(
  'an app with 5,000 folders needs no more watches, and few open files',
  async () => {
    const home = makeHome(scratch());
    const app = writeFiles(path.join(home, 'pickup/big'), answering('big', 'roomy'));
    for (let index = 0; index < 5000; index++) {
      mkdirSync(path.join(app, `node_modules/p${index}`), { recursive: true });
      writeFileSync(path.join(app, `node_modules/p${index}/index.js`), '');
    }
    const server = startForTest('sh', [
      '-c',
      'ulimit -n 256 && exec "$@"',
      'sh',
      process.execPath,
      cliScript,
      'start',
      '--home',
      home,
    ]);
    const port = await portOnceOpen(server);
    await server.untilPrinted(/<SPDE0010I>/);
    expect((await ask(port, '/big/')).text).toBe('roomy');
    expect(server.printed.stdout).not.toMatch(/<\w+[EW]>/);

    const fdinfo = `/proc/${server.child.pid}/fdinfo`;
    const describeOpenFile = (fd: string) => {
      try {
        return readFileSync(path.join(fdinfo, fd), 'utf8');
      } catch {
        return '';
      }
    };
    expect(
      readdirSync(fdinfo)
        .map(describeOpenFile)
        .join('')
        .match(/^inotify wd/gm),
    ).toHaveLength(1);
  },
);
