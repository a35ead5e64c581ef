import fs, {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { answering, httpApp } from '../support/apps';
import { activating, exporting } from '../support/bundles';
import { writeFiles } from '../support/files';
import { journalIn } from '../support/home';
import { folderNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';
import { ledgerApp, order, readLedger, startClients } from './support/ledger';

const withTea = { orders: ['tea'], log: ['tea'] };
const read = (...parts) => readFileSync(path.join(...parts.map(String)), 'utf8');
const ownFolderOf = async (server) => (await server.act('getData', { name: 'shop' })).ownFiles.path;

/** As a file system leaves a file whose blocks were never written. Node can't set a time exactly, so the list takes the new one. */
function zeroInPlace(own) {
  const [file, list] = [path.join(own, 'logo.png'), path.join(own, '../files.json')];
  const before = statSync(file).mtimeMs;
  writeFileSync(file, Buffer.alloc(statSync(file).size));
  const stored = JSON.parse(read(list));
  const [, entry] = stored.areas[0].entries.find(([name]) => name === 'logo.png');
  expect(entry.mtimeMs).toBe(before);
  entry.mtimeMs = statSync(file).mtimeMs;
  writeFileSync(list, JSON.stringify(stored));
}

async function shopWithAnOrder() {
  const server = await startServer();
  const folder = folderNamed('shop', ledgerApp(1));
  await server.deploy(folder);
  await order(server.port(), 'tea');
  return { server, folder };
}

test('files that were made, changed and deleted stay so through a watched save, and caches do not', async () => {
  const { server, folder } = await shopWithAnOrder();
  const own = writeFiles(await ownFolderOf(server), { '.cache/a': '', 'node_modules/.cache/b': '' });
  mkdirSync(path.join(own, 'inbox'));
  writeFiles(folder, ledgerApp(2));
  await server.act('watch', { name: 'shop', isWatched: true });
  await expect.poll(() => readLedger(server.port())).toEqual({ edition: 2, ...withTea });
  const { ownFiles } = await server.act('getData', { name: 'shop' });
  expect(readdirSync(ownFiles.path).sort()).toEqual([
    'db.json',
    'inbox',
    'package.json',
    'server.js',
    'uploads',
  ]);
  expect(ownFiles).toMatchObject({ count: 2, bytes: '["tea"]tea\n'.length });
});

test("where the artifact has changed a file too, its version is used and the application's is set aside", async () => {
  const { server, folder } = await shopWithAnOrder();
  const more = { 'db.json': '["seed"]', 'install.html': 'upgrade' };
  const { warnings, dataDirectory } = await server.deploy(writeFiles(folder, ledgerApp(2, { more })));
  expect(await readLedger(server.port())).toEqual({
    edition: 2,
    orders: ['seed'],
    log: ['tea'],
    installer: 'upgrade',
  });
  expect(warnings).toMatchObject([{ code: 'SPDE3101W', inserts: { files: "'db.json'" } }]);
  expect(read(warnings![0]!.inserts.folder, 'db.json')).toBe('["tea"]');
  expect(warnings![0]!.inserts.folder).toContain(dataDirectory);

  await order(server.port(), 'milk');
  await server.act('rollback', { name: 'shop' });
  expect(await readLedger(server.port())).toMatchObject({
    edition: 1,
    orders: ['seed', 'milk'],
    log: ['tea', 'milk'],
  });
});

test('a rollback does not bring back a file that was deleted since, or a change that was undone', async () => {
  const { server, folder } = await shopWithAnOrder();
  await server.deploy(writeFiles(folder, ledgerApp(2)));
  const own = writeFiles(await ownFolderOf(server), { 'db.json': '[]' });
  rmSync(path.join(own, 'uploads'), { recursive: true });
  await server.act('rollback', { name: 'shop' });
  expect(await readLedger(server.port())).toEqual({ edition: 1, orders: [], log: [] });
});

test('data outlasts an undeploy and -clean, and is deleted only on request', async () => {
  const { server: first, folder } = await shopWithAnOrder();
  const { dataDirectory } = await first.undeploy('shop');
  expect([first.revisions(), first.logged('SPDE3106I').length]).toEqual([[], 1]);
  expect(await first.act('listData', {})).toEqual([
    { name: 'shop', path: dataDirectory, bytes: expect.any(Number) },
  ]);
  await first.deploy(writeFiles(folder, ledgerApp(2)));
  expect(await readLedger(first.port())).toEqual({ edition: 2, ...withTea });
  expect(await first.call('deleteData', { name: 'shop' })).toMatchObject({ problem: { code: 'SPDE3108E' } });
  await first.server.stop();

  const second = await startServerIn(first.home, { clean: true });
  expect([await second.list(), second.revisions()]).toEqual([[], []]);
  await second.deploy(folder);
  expect(await readLedger(second.port())).toEqual({ edition: 2, ...withTea });
  await second.act('undeploy', { name: 'shop', deleteData: true });
  expect(existsSync(dataDirectory!)).toBe(false);
  expect(await second.call('deleteData', { name: '..' })).toMatchObject({ problem: { code: 'SPDE3108E' } });
});

test('each application finds its own data folder in DM_DATA_DIR, and one that uses it is handed over', async () => {
  const handler = `(request, response) => {
    const file = process.env.DM_DATA_DIR + '/visits';
    require('node:fs').appendFileSync(file, '.');
    response.end(require('node:fs').readFileSync(file));
  }`;
  const server = await startServer();
  const folder = folderNamed('shop', httpApp('shop', handler));
  expect((await server.deploy(folder)).dataDirectory).toBe(path.join(server.home, 'data/shop'));
  const beside = httpApp('shop', handler, { version: '2.0.0', dmStudio: { contextPath: '/next' } });
  expect((await server.deploy(folderNamed('next', beside))).dataDirectory).toBe(
    path.join(server.home, 'data/shop-2.0.0'),
  );
  await server.text('/shop/');
  expect((await server.deploy(folder)).handover?.reason).toBe("It has written 'visits' in its data folder.");
  expect([await server.text('/shop/'), await server.text('/next/')]).toEqual(['..', '.']);
});

test('a fresh start sets all data aside, and one that fails gives it back', async () => {
  const { server, folder } = await shopWithAnOrder();
  const data = writeFiles(path.join(server.home, 'data/shop'), { 'keys/a': 'key' });
  const broken = writeFiles(folder, ledgerApp(2, { atStart: 'throw 1' }));
  expect(await server.call('deploy', { path: broken, fresh: true })).toMatchObject({ ok: false });
  expect([read(data, 'keys/a'), await readLedger(server.port())]).toEqual([
    'key',
    { edition: 1, ...withTea },
  ]);

  const { warnings } = await server.act('deploy', { path: writeFiles(folder, ledgerApp(3)), fresh: true });
  expect(await readLedger(server.port())).toEqual({ edition: 3, orders: [], log: [], installer: 'install' });
  expect(readdirSync(data)).toEqual(['set-aside']);
  expect(warnings).toMatchObject([{ code: 'SPDE3107W' }]);
  const former = warnings![0]!.inserts.folder;
  expect([read(former, 'keys/a'), read(former, 'kept-files/db.json')]).toEqual(['key', '["tea"]']);
});

test('an app that becomes a site does not publish what it wrote', async () => {
  const { server, folder } = await shopWithAnOrder();
  for (const name of readdirSync(folder)) rmSync(path.join(folder, name));
  const { warnings } = await server.deploy(writeFiles(folder, { 'index.html': 'closed' }));
  expect((await server.ask('/shop/uploads/log.txt')).status).toBe(404);
  expect(read(warnings![0]!.inserts.folder, 'uploads/log.txt')).toBe('tea\n');
});

test("a bundle's files, beside its code and in its working directory, outlast a rewiring and then a redeploy", async () => {
  const source = `const fs = require('node:fs');
    const files = ['cwd.txt', 'seed.txt', __dirname + '/own.txt'];
    context.serve((request, response) => {
      for (const file of files) fs.appendFileSync(file, '.');
      response.end(files.map((file) => fs.readFileSync(file)).join(' ') + ' ' + require('mark'));
    })`;
  const server = await startServer();
  const provider = folderNamed('mark', exporting('mark', 'mark', "module.exports = 'a';"));
  await server.deploy(provider);
  const headers = { 'Web-ContextPath': '/shop', 'Import-Package': 'mark' };
  const folder = folderNamed('shop', { ...activating('shop', source, headers), 'seed.txt': 's' });
  await server.deploy(folder);
  expect(await server.text('/shop/')).toBe('. s. . a');
  await server.deploy(writeFiles(provider, exporting('mark', 'mark', "module.exports = 'b';")));
  expect(await server.text('/shop/')).toBe('.. s.. .. b');
  expect((await server.deploy(folder)).warnings).toBeUndefined();
  expect(await server.text('/shop/')).toBe('... s... ... b');
});

test('files beyond the limit for copies are shared, and a failed revision that changes one is named', async () => {
  const { server, folder } = await shopWithAnOrder();
  const big = path.join(await ownFolderOf(server), 'uploads/film');
  writeFileSync(big, '');
  truncateSync(big, 2 ** 28);
  const { ino } = statSync(big);
  await server.deploy(writeFiles(folder, ledgerApp(2)));
  expect(statSync(path.join(await ownFolderOf(server), 'uploads/film')).ino).toBe(ino);
  await server.refuse(
    writeFiles(folder, ledgerApp(3, { atStart: "fs.appendFileSync('uploads/film', '!'); throw 1" })),
  );
  expect(server.logged('SPDE3110W')).toMatchObject([{ text: expect.stringContaining("'uploads/film'") }]);
});

test('a disk that fills during the carry-over leaves the old revision serving, with its files', async () => {
  const { server, folder } = await shopWithAnOrder();
  const { tally, stop } = startClients(server.port(), 'POST');
  const { copyFile } = fs.promises;
  const spy = vi.spyOn(fs.promises, 'copyFile').mockImplementation(async (from, to, mode) => {
    if (!String(from).endsWith('log.txt')) return copyFile(from, to, mode);
    writeFileSync(to, 'te');
    throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
  });
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
  expect(await server.refuse(writeFiles(folder, ledgerApp(2)))).toMatchObject({
    code: 'SPDE3102E',
    reason: expect.stringContaining('no space left'),
  });
  await stop();
  const { edition, orders, log } = await readLedger(server.port());
  const expected = ['tea', ...tally.acknowledged].sort();
  expect([tally.faults, edition, orders.sort(), log.sort()]).toEqual([[], 1, expected, expected]);
  expect(server.revisions()).toHaveLength(1);
});

test.for([
  ['an emptied script', (own) => truncateSync(path.join(own, 'server.js')), 'server.js'],
  [
    'a script of zeros',
    (own) => writeFileSync(path.join(own, 'server.js'), Buffer.alloc(read(own, 'server.js').length)),
    'server.js',
  ],
  ['a picture of zeros with its old time', zeroInPlace, 'logo.png'],
  ['a missing picture', (own) => rmSync(path.join(own, 'logo.png')), 'logo.png'],
  [
    'an emptied package',
    (own) => truncateSync(path.join(own, 'node_modules/pad/index.js')),
    'node_modules/pad/index.js',
  ],
] as const)(
  'a revision with %s is named and not served, and a redeploy mends it',
  async ([, damage, name]) => {
    const first = await startServer();
    const folder = folderNamed(
      'shop',
      ledgerApp(1, { more: { 'logo.png': 'png', 'node_modules/pad/index.js': '//' } }),
    );
    await first.deploy(folder);
    await order(first.port(), 'tea');
    const own = await ownFolderOf(first);
    await first.server.stop();
    damage(own);

    const second = await startServerIn(first.home);
    expect((await second.info('shop')).problem).toMatchObject({
      code: 'SPDE3105E',
      reason: `Missing or cut short: '${name}'.`,
    });
    expect((await second.ask('/shop/')).status).toBe(503);
    await second.deploy(folder);
    expect(await readLedger(second.port())).toEqual({ edition: 1, ...withTea });
    expect(read(await ownFolderOf(second), name)).toBe(read(folder, name));
  },
);

test('a site with an emptied page is not served in part', async () => {
  const first = await startServer();
  await first.deploy(folderNamed('shop', { 'index.html': 'home', 'prices.json': '[1]' }));
  const own = await ownFolderOf(first);
  await first.server.stop();
  truncateSync(path.join(own, 'prices.json'));
  expect((await (await startServerIn(first.home)).ask('/shop/')).text).toContain('SPDE3105E');
});

test('files that an app wrote under journal format 3 are carried, and old code is not', async () => {
  const first = await startServer();
  const folder = folderNamed('shop', ledgerApp(1, { more: { 'old.js': '' } }));
  await first.deploy(folder);
  await first.deploy(folderNamed('other', answering('other', '')));
  await order(first.port(), 'tea');
  const own = await ownFolderOf(first);
  await first.server.stop();
  for (const name of readdirSync(path.dirname(own)))
    if (name !== 'content') rmSync(path.join(own, '..', name));
  const journal = JSON.parse(read(journalIn(first.home)));
  for (const record of journal.applications)
    for (const key of ['id', 'launch', 'dataFolder']) delete record[key];
  writeFileSync(journalIn(first.home), JSON.stringify({ ...journal, format: 3 }));

  const second = await startServerIn(first.home);
  rmSync(path.join(folder, 'old.js'));
  await second.deploy(writeFiles(folder, ledgerApp(2)));
  expect(await readLedger(second.port())).toMatchObject({ edition: 2, ...withTea });
  expect(existsSync(path.join(await ownFolderOf(second), 'old.js'))).toBe(false);
});
