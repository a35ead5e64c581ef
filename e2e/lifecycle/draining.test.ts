import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { answering, hanging, httpApp, nodeApp, requireOwn, waitingFor } from '../support/apps';
import { writeFiles } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { open, responseTo } from '../support/http';
import { isRunning } from '../support/machine';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const echoing = httpApp('shop', '(request, response) => request.pipe(response)');
const chatting = (edition: string) =>
  nodeApp(
    'shop',
    `const server = require('node:http').createServer((request, response) => response.write(String(process.pid)));
    new (${requireOwn('ws')}).WebSocketServer({ server }).on('connection', (socket) =>
      socket.on('message', () => socket.send('${edition}')));
    server.listen(3000);`,
  );

async function connect(port: number) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/shop/`);
  const closed = once(socket, 'close');
  await once(socket, 'open');
  const whoAnswers = async () => (socket.send(''), String((await once(socket, 'message'))[0]));
  return { socket, closed, whoAnswers };
}

/** A request that the app has begun to answer, and that goes on until the test ends it. */
async function beginRequest(port: number) {
  const request = open(port, '/shop/', { method: 'POST' }).on('error', () => undefined);
  request.write('before ');
  const answer = text(await responseTo(request)).catch(() => 'cut off');
  return { answer, finish: () => (request.end('after'), answer) };
}

describe('a new version', () => {
  test('takes no request until it listens; one that never does, or throws, fails with a dump', async () => {
    const gate = path.join(scratch(), 'gate');
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 4 }));
    const folder = folderNamed('shop', answering('shop', 'v1'));
    await server.deploy(folder);

    const slow = `${waitingFor(gate)} console.log('waiting'); wait().then(() => { ${answering('', 'v2')['server.js']} });`;
    const deployed = server.deploy(writeFiles(folder, nodeApp('shop', slow)));
    await expect.poll(server.output).toEqual(['waiting']);
    expect(await server.text('/shop/')).toBe('v1');
    writeFileSync(gate, '');
    await deployed;

    const timedOut = server.refuse(writeFiles(folder, hanging('shop')));
    await expect.poll(server.output).toHaveLength(2);
    expect([await server.text('/shop/'), (await timedOut).code]).toEqual(['v2', 'SPDE0040E']);
    await server.refuse(writeFiles(folder, nodeApp('shop', 'throw new Error("no tea")')));
    expect(await server.text('/shop/')).toBe('v2');
    expect(server.dumps().map((dump) => readFileSync(path.join(dump, 'summary.txt'), 'utf8'))).toEqual([
      expect.stringContaining('SPDE0040E'),
      expect.stringMatching(/SPDE3030E[^]*no tea[^]*server\.js:1/),
    ]);
  });

  test('has no time limit if that is 0', async () => {
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 0 }));
    const late = `setTimeout(() => { ${answering('', 'up')['server.js']} }, 300)`;
    await server.deploy(folderNamed('shop', nodeApp('shop', late)));
    expect(await server.text('/shop/')).toBe('up');
  });
});

describe('a long-lived connection', () => {
  test('stays with the old version, which goes when it closes', async () => {
    const server = await startServer(deployerConfig({ drainSeconds: 600 }));
    const folder = folderNamed('shop', chatting('old'));
    await server.deploy(folder);
    const early = await connect(server.port());
    await server.deploy(
      writeFiles(folder, { ...chatting('new'), 'package.json': '{"name":"shop","version":"2.0.0"}' }),
    );
    const late = await connect(server.port());
    expect([await early.whoAnswers(), await late.whoAnswers()]).toEqual(['old', 'new']);
    expect(server.logged('SPDE0012I')).toEqual([]);
    early.socket.close();
    await expect.poll(() => server.logged('SPDE0012I')).toHaveLength(1);
  });

  test('is cut at the limit, whether it is a WebSocket or an endless response', async () => {
    const server = await startServer(deployerConfig({ drainSeconds: 0.2 }));
    const folder = folderNamed('shop', chatting('old'));
    await server.deploy(folder);
    const { closed } = await connect(server.port());
    const stream = await responseTo(open(server.port(), '/shop/').end());
    const pid = Number((await once(stream, 'data'))[0]);
    const cut = once(stream, 'error');
    await server.deploy(folder);
    await Promise.all([closed, cut]);
    await expect.poll(() => isRunning(pid)).toBe(false);
  });

  test('to an old version does not hold up an undeploy', async () => {
    const server = await startServer(deployerConfig({ drainSeconds: 600 }));
    const folder = folderNamed('shop', chatting('old'));
    await server.deploy(folder);
    const { closed } = await connect(server.port());
    await server.deploy(folder);
    await Promise.all([server.undeploy('shop'), closed]);
    expect(server.revisions()).toEqual([]);
  });
});

describe('a request under way', () => {
  test.for(['undeploy', 'stopApplication', 'restartApplication'] as const)(
    'is answered across %s',
    async (method) => {
      const server = await startServer();
      await server.deploy(folderNamed('shop', echoing));
      const request = await beginRequest(server.port());
      const done = server.act(method, { name: 'shop' });
      if (method === 'restartApplication') await done;
      else await expect.poll(async () => (await server.ask('/shop/')).status).not.toBe(200);
      expect(await request.finish()).toBe('before after');
      await done;
    },
  );

  test.for(['stop', ...(process.platform === 'win32' ? [] : (['SIGINT', 'SIGTERM'] as const))] as const)(
    'is answered before the server ends on %s',
    async (way) => {
      const server = await spawnServer(makeHome(scratch()));
      await server.cli('deploy', folderNamed('shop', echoing));
      const request = await beginRequest(server.port);
      const asked = way === 'stop' ? server.cli('stop') : server.child.kill(way);
      await server.untilPrinted(/SPCN0004I/);
      expect([await request.finish(), (await server.ended).status]).toEqual(['before after', 0]);
      await asked;
    },
  );

  test('is cut by an immediate stop, which waits for no app either', async () => {
    const server = await spawnServer(makeHome(scratch()));
    const pidFile = path.join(scratch(), 'pid');
    const stubborn = `process.on('SIGTERM', () => {}); ${echoing['server.js']}
      require('node:fs').writeFileSync(${JSON.stringify(pidFile)}, String(process.pid));`;
    await server.cli('deploy', folderNamed('shop', nodeApp('shop', stubborn)));
    const request = await beginRequest(server.port);
    await server.cli('stop', '-immediate');
    const { status, stdout } = await server.ended;
    expect([status, await request.answer]).toEqual([0, 'cut off']);
    expect([stdout.includes('SPCN0003E'), isRunning(Number(readFileSync(pidFile, 'utf8')))]).toEqual([
      true,
      false,
    ]);
  });
});
