import { rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { answering, hanging, httpApp } from '../support/apps';
import { serving } from '../support/bundles';
import { writeFiles, type Files } from '../support/files';
import { makeHome } from '../support/home';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const shop = { name: 'shop' };
const script = (files: Files) => ({ 'server.js': files['server.js']! });
const saying = (text: string) => script(answering('shop', text));

async function watching(files: Files) {
  const server = await startServer();
  const folder = folderNamed('shop', files);
  await server.act('deploy', { path: folder, watch: true });
  return { server, folder, save: (saved: Files) => writeFiles(folder, saved) };
}

/** A save in a second watched folder has gone all the way through, so one before it would have been noticed. */
async function letWatchingCatchUp(server: TestServer) {
  const folder = folderNamed('clock', { 'index.html': '' });
  await server.act('deploy', { path: folder, watch: true });
  for (const tick of ['tick', 'tick tock']) {
    writeFiles(folder, { 'index.html': tick });
    await expect.poll(() => server.text('/clock/')).toBe(tick);
  }
  await server.undeploy('clock');
}

const revisionOf = async (server: TestServer) => (await server.info('shop')).revisions[0]!.number;

test.for([
  ['a Node app', (text: string) => answering('shop', text)],
  ['a bundle', (text: string) => serving('shop', `'${text}'`)],
  ['a site', (text: string) => ({ 'index.html': text })],
] as const)('each save redeploys %s', async ([, filesOf]) => {
  const { server, save } = await watching(filesOf('v1'));
  for (const text of ['v2', 'v3']) {
    save(filesOf(text));
    await expect.poll(() => server.text('/shop/')).toBe(text);
  }
});

test('a save that fails or hangs leaves the old one serving, and the next save takes its place', async () => {
  const { server, save } = await watching(answering('shop', 'v1'));
  save({ 'server.js': 'syntax error' });
  await expect.poll(() => server.state().deployments).toMatchObject([{ state: 'failed' }]);
  await letWatchingCatchUp(server);
  expect([await server.text('/shop/'), server.logged('SPDE3030E').length]).toEqual(['v1', 1]);
  save(script(hanging('shop')));
  await expect.poll(() => server.state().deployments).toMatchObject([{ state: 'running', stage: 'start' }]);
  save(saying('v2'));
  await expect.poll(() => server.text('/shop/')).toBe('v2');
  await expect.poll(() => server.state().deployments).toEqual([]);
});

test('node_modules is not watched, and is copied again only once it has changed', async () => {
  const telling = (word: string) =>
    httpApp(
      'shop',
      `(request, response) => response.end(JSON.stringify(['${word}', require('dep'), require.resolve('dep')]))`,
      {
        dependencies: { dep: '*' },
      },
    );
  const { server, folder, save } = await watching({
    ...telling('v1'),
    'node_modules/dep/package.json': '{ "name": "dep", "version": "1.0.0" }',
    'node_modules/dep/index.js': "module.exports = 'dep 1';",
  });
  const answer = async (word: string) => {
    await expect.poll(async () => (await server.ask('/shop/')).json()[0]).toBe(word);
    const [, dep, file] = (await server.ask('/shop/')).json();
    return { dep, inode: statSync(file, { bigint: true }).ino };
  };
  const first = await answer('v1');
  save(script(telling('v2')));
  expect(await answer('v2')).toEqual(first);

  rmSync(path.join(folder, 'node_modules/dep'), { recursive: true });
  save({
    'node_modules/dep/package.json': '{ "name": "dep", "version": "2.0.0" }',
    'node_modules/dep/index.js': "module.exports = 'dep 2';",
  });
  await letWatchingCatchUp(server);
  expect(await revisionOf(server)).toBe(2);
  save(script(telling('v3')));
  expect((await answer('v3')).dep).toBe('dep 2');
  await server.act('rollback', shop);
  expect(await answer('v2')).toEqual(first);
});

test("an editor's own files and version control are no save", async () => {
  const { server, save } = await watching(answering('shop', 'v1'));
  save({ '.git/index': '', '.server.js.swp': '', 'server.js~': '', '.idea/workspace.xml': '' });
  await letWatchingCatchUp(server);
  expect(await revisionOf(server)).toBe(1);
});

test('a home inside the project is no save, whatever it logs', async () => {
  const folder = folderNamed('shop', answering('shop', 'v1'));
  const server = await startServerIn(makeHome(folder));
  await server.act('deploy', { path: folder, watch: true });
  await letWatchingCatchUp(server);
  expect(await revisionOf(server)).toBe(1);
});

test('watching outlasts a restart of the server, and takes up what was saved meanwhile', async () => {
  const { server: first, save } = await watching(answering('shop', 'v1'));
  await first.server.stop();
  const second = await startServerIn(first.home);
  await letWatchingCatchUp(second);
  expect(await revisionOf(second)).toBe(1);
  await second.server.stop();
  save(saying('v2'));
  const third = await startServerIn(first.home);
  await expect.poll(() => third.text('/shop/')).toBe('v2');
});

test('watching can be turned on and off, and ends with an undeploy', async () => {
  const server = await startServer();
  const folder = folderNamed('shop', answering('shop', 'v1'));
  expect((await server.deploy(folder)).isWatched).toBe(false);
  writeFiles(folder, saying('v2'));
  await server.act('watch', { ...shop, isWatched: true });
  await expect.poll(() => server.text('/shop/')).toBe('v2');

  await server.act('watch', { ...shop, isWatched: false });
  writeFiles(folder, saying('v3'));
  await letWatchingCatchUp(server);
  expect(await server.text('/shop/')).toBe('v2');

  await server.act('deploy', { path: folder, watch: true });
  await server.undeploy('shop');
  writeFiles(folder, saying('v4'));
  await letWatchingCatchUp(server);
  expect(await server.list()).toEqual([]);
});

test('a rollback holds until the next save, and a stop holds through it', async () => {
  const { server, save } = await watching(answering('shop', 'v1'));
  save(saying('v2'));
  await expect.poll(() => server.text('/shop/')).toBe('v2');
  await server.act('rollback', shop);
  await letWatchingCatchUp(server);
  expect(await server.text('/shop/')).toBe('v1');

  await server.act('stopApplication', shop);
  save(saying('v3'));
  await expect.poll(() => revisionOf(server)).toBe(3);
  expect((await server.info('shop')).state).toBe('STOPPED');
  await server.act('startApplication', shop);
  expect(await server.text('/shop/')).toBe('v3');
});

test('a folder that goes and comes back, as in a clean build, keeps serving and is redeployed', async () => {
  const { server, folder, save } = await watching(answering('shop', 'v1'));
  rmSync(folder, { recursive: true });
  await letWatchingCatchUp(server);
  expect(await server.text('/shop/')).toBe('v1');
  save(answering('shop', 'v2'));
  await expect.poll(() => server.text('/shop/')).toBe('v2');
});

test('an archive cannot be watched', async () => {
  const server = await startServer();
  const archive = await zipNamed('shop.zip', answering('shop', ''));
  await expect(server.act('deploy', { path: archive, watch: true })).rejects.toThrow('SPDE3076E');
  expect((await server.deploy(archive)).isWatched).toBeUndefined();
  await expect(server.act('watch', { ...shop, isWatched: true })).rejects.toThrow('SPDE3076E');
});

test('a path that is to be watched and does not exist is reported as missing', async () => {
  const server = await startServer();
  expect(await server.call('deploy', { path: path.join(server.home, 'typo'), watch: true })).toMatchObject({
    problem: { code: 'SPDE0045E' },
  });
});
