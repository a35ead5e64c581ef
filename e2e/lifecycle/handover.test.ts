import { readFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, test } from 'vitest';
import { answering, httpApp, nodeApp, waitingFor } from '../support/apps';
import { writeFiles } from '../support/files';
import { deployerConfig } from '../support/home';
import { freePort } from '../support/http';
import { folderNamed, scratch } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';
import { redeployWhileWriting } from './support/handovers';
import { ledgerApp, order, readLedger, startClients } from './support/ledger';

const listening = (text: string, then = '') =>
  nodeApp(
    'shop',
    `require('node:http').createServer((request, response) => response.end('${text}')).listen(3000, () => { ${then} });`,
  );

test('an app that writes at each POST loses no request and no write in a few redeploys', () =>
  redeployWhileWriting(2));

test('an app that writes nothing is overlapped, unless its settings ask for a handover', async () => {
  const server = await startServer();
  const folder = folderNamed('shop', answering('shop', 'v1'));
  await server.deploy(folder);
  expect((await server.deploy(folder)).handover).toBeUndefined();
  const configured = await server.act('configure', { name: 'shop', settings: { redeploy: 'handover' } });
  expect(configured.handover?.reason).toBe('Its settings ask for one.');
  expect(server.logged('SPDE3100I')).toHaveLength(1);
});

test('an app with a second port is replaced with no failed request (field case 28)', async () => {
  const port = await freePort();
  const app = (text: string) =>
    listening(
      text,
      `require('node:net').createServer((socket) => socket.end('${text}')).listen(${port}, '127.0.0.1')`,
    );
  const server = await startServer();
  const folder = folderNamed('shop', app('v1'));
  await server.deploy(folder);
  const { tally, stop } = startClients(server.port(), 'GET');
  const { handover } = await server.deploy(writeFiles(folder, app('v2')));
  await expect.poll(() => tally.answers.at(-1)).toBe('v2');
  await stop();
  expect([tally.faults, handover?.reason]).toEqual([[], `It listens on port ${port}.`]);
  expect(String((await net.connect(port, '127.0.0.1').toArray())[0])).toBe('v2');
});

test('a clash over a lock elsewhere leads to a handover, which is remembered after a restart', async () => {
  const lock = JSON.stringify(path.join(scratch(), 'lock'));
  const app = (text: string) =>
    nodeApp(
      'shop',
      `const fs = require('node:fs');
      if (fs.existsSync(${lock})) throw new Error('SQLITE_BUSY: database is locked');
      fs.writeFileSync(${lock}, '');
      process.on('SIGTERM', () => (fs.rmSync(${lock}), process.exit()));
      require('node:http').createServer((request, response) => response.end('${text}')).listen(3000);`,
    );
  const first = await startServer();
  const folder = folderNamed('shop', app('v1'));
  await first.deploy(folder);
  const { handover } = await first.deploy(writeFiles(folder, app('v2')));
  expect([handover?.reason, await first.text('/shop/')]).toEqual([
    expect.stringContaining('database is locked'),
    'v2',
  ]);
  expect(first.entries.filter(({ code }) => code?.endsWith('E'))).toEqual([]);
  await first.server.stop();

  const second = await startServerIn(first.home);
  await second.deploy(writeFiles(folder, app('v3')));
  expect([second.logged('SPSC1000I').length, await second.text('/shop/')]).toEqual([2, 'v3']);
});

test('a first write that comes while the new revision starts turns the overlap into a handover', async () => {
  const gate = path.join(scratch(), 'gate');
  const server = await startServer();
  const folder = folderNamed('shop', ledgerApp(1));
  await server.deploy(folder);
  const atStart = `console.log('waiting'); while (!fs.existsSync(${JSON.stringify(gate)}));`;
  const deployed = server.deploy(writeFiles(folder, ledgerApp(2, { atStart })));
  await expect.poll(server.output).toContain('waiting');
  await order(server.port(), 'tea');
  writeFileSync(gate, '');
  expect((await deployed).handover).toBeDefined();
  expect(await readLedger(server.port())).toMatchObject({ edition: 2, orders: ['tea'] });
});

test('a file that an overlapped revision writes as it ends is carried, with a copy set aside', async () => {
  const app = (text: string) =>
    nodeApp(
      'shop',
      `const fs = require('node:fs');
      process.on('SIGTERM', () => (fs.writeFileSync('saved.txt', '${text}'), process.exit()));
      require('node:http').createServer((request, response) =>
        response.end(fs.existsSync('saved.txt') ? fs.readFileSync('saved.txt') : '')).listen(3000);`,
    );
  const server = await startServer();
  const folder = folderNamed('shop', app('v1'));
  await server.deploy(folder);
  await server.deploy(writeFiles(folder, app('v2')));
  await expect.poll(() => server.text('/shop/')).toBe('v1');
  const [warning] = (await server.info('shop')).warnings!;
  expect(warning!.code).toBe('SPDE3112W');
  expect(readFileSync(path.join(String(warning!.inserts.folder), 'saved.txt'), 'utf8')).toBe('v1');
  await server.deploy(writeFiles(folder, app('v3')));
  expect(await server.text('/shop/')).toBe('v2');
});

test('when the new revision fails in a handover, the old one serves the held requests from untouched files', async () => {
  const server = await startServer();
  const folder = folderNamed('shop', ledgerApp(1));
  await server.deploy(folder);
  await order(server.port(), 'first');
  const { tally, stop } = startClients(server.port(), 'POST');
  const atStart = `fs.writeFileSync('db.json', 'half migrated'); throw new Error('no such column')`;
  expect((await server.refuse(writeFiles(folder, ledgerApp(2, { atStart })))).text).toContain(
    'no such column',
  );
  await stop();
  const { edition, orders } = await readLedger(server.port());
  expect([tally.faults, edition, orders.sort()]).toEqual([[], 1, ['first', ...tally.acknowledged].sort()]);
  expect([(await server.info('shop')).state, server.revisions().length]).toEqual(['ACTIVE', 1]);
});

test('a request that would wait too long gets 503', async () => {
  const gate = path.join(scratch(), 'gate');
  const server = await startServer(deployerConfig({ handover: { holdSeconds: 0.1 } }));
  const folder = folderNamed('shop', answering('shop', 'v1'));
  await server.act('deploy', { path: folder, settings: { redeploy: 'handover' } });
  const slow = `${waitingFor(gate)} console.log('waiting'); wait().then(() => require('node:http').createServer().listen(3000));`;
  const deployed = server.deploy(writeFiles(folder, nodeApp('shop', slow)));
  await expect.poll(server.output).toContain('waiting');
  expect(await server.ask('/shop/')).toMatchObject({
    status: 503,
    text: expect.stringContaining('being replaced'),
  });
  expect((await server.info('shop')).state).toBe('STARTING');
  writeFileSync(gate, '');
  expect((await deployed).state).toBe('ACTIVE');
});

test('a version that dies just after it listens fails its deployment, and costs no request', async () => {
  const server = await startServer(deployerConfig({ settleSeconds: 2 }));
  const folder = folderNamed('shop', listening('v1'));
  await server.deploy(folder);
  const { tally, stop } = startClients(server.port(), 'GET');
  const broken = listening('v2', "setTimeout(() => { throw new Error('cannot reach the database') }, 20)");
  expect((await server.refuse(writeFiles(folder, broken))).text).toContain('cannot reach the database');
  await stop();
  expect(tally).toMatchObject({ faults: [], answers: ['v1'] });
});

test('a new application serves while it settles, and is not deployed if it dies then', async () => {
  const server = await startServer(deployerConfig({ settleSeconds: 50 }));
  const handler = `(request, response) => {
    require('node:fs').writeFileSync('note.txt', 'kept');
    response.end('up', () => request.url === '/quit' && (console.error('bad licence key'), process.exit(1)));
  }`;
  const refused = server.refuse(folderNamed('shop', httpApp('shop', handler)));
  await expect.poll(() => server.text('/shop/')).toBe('up');
  expect((await server.info('shop')).state).toBe('STARTING');
  await server.ask('/shop/quit');
  expect((await refused).text).toContain('bad licence key');
  expect([await server.list(), server.revisions(), server.logged('SPDE0010I')]).toEqual([[], [], []]);
  expect(readFileSync(path.join(server.home, 'data/shop/kept-files/files/note.txt'), 'utf8')).toBe('kept');
});

test('a version that dies after three seconds is rolled back with its writes, and costs no repeatable request', async () => {
  const server = await startServer();
  const folder = folderNamed('shop', ledgerApp(1));
  await server.deploy(folder);
  const { tally, stop } = startClients(server.port(), 'GET');
  const atStart = "setTimeout(() => { throw new Error('pool exhausted') }, 3000)";
  await server.act('deploy', {
    path: writeFiles(folder, ledgerApp(2, { atStart })),
    settings: { env: { POOL: '0' } },
  });
  await order(server.port(), 'tea');
  await expect
    .poll(async () => (await server.info('shop')).warnings)
    .toMatchObject([{ code: 'SPDE3104W', reason: expect.stringContaining('pool exhausted') }]);
  await stop();
  expect(tally.faults).toEqual([]);
  expect(await readLedger(server.port())).toMatchObject({ edition: 1, orders: ['tea'] });
  expect(await server.act('getSettings', { name: 'shop' })).toEqual({ env: {} });
  expect((await server.info('shop')).revisions).toMatchObject([
    { number: 1 },
    { number: 2, wasRolledBack: true },
  ]);
});

test('with a health path, the old version serves until the new one answers 200 (field case 27)', async () => {
  const gate = path.join(scratch(), 'gate');
  const warming = httpApp(
    'shop',
    `(request, response) => {
      const isWarm = require('node:fs').existsSync(${JSON.stringify(gate)});
      console.log('asked');
      response.writeHead(isWarm ? 200 : 503).end('v2');
    }`,
  );
  const server = await startServer();
  const folder = folderNamed('shop', answering('shop', 'v1'));
  await server.deploy(folder);
  const { tally, stop } = startClients(server.port(), 'GET');
  const deployed = server.act('deploy', { path: writeFiles(folder, warming), settings: { health: '/' } });
  await expect.poll(() => server.output().length).toBeGreaterThan(5);
  expect(tally.answers).toEqual(['v1']);
  writeFileSync(gate, '');
  await deployed;
  await expect.poll(() => tally.answers.at(-1)).toBe('v2');
  await stop();
  expect(tally.faults).toEqual([]);
});

test('a health path that never answers well fails the deployment, with its last status', async () => {
  const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 1 }));
  const site = folderNamed('shop', { 'index.html': 'up' });
  expect(await server.call('deploy', { path: site, settings: { health: '/absent' } })).toMatchObject({
    problem: { code: 'SPDE3103E', reason: expect.stringContaining('404') },
  });
  expect(await server.list()).toEqual([]);
});
