import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { nodeApp } from '../support/apps';
import { adminLogin, answerTo, open } from '../support/http';
import { folderNamed, scratch } from '../support/scratch';
import { startServer } from '../support/test-server';

/** `setUp` gets the app's `server` before it listens. */
async function serve(handler: string, setUp = '', listen = '0') {
  const server = await startServer();
  const script = `const server = require('node:http').createServer(${handler}); ${setUp}; server.listen(${listen});`;
  await server.deploy(folderNamed('shop', nodeApp('shop', script)));
  return server;
}

/** Source that stops the whole process, as a breakpoint does, until the file exists. */
const pausedUntil = (gate: string) =>
  `{ console.log('paused'); while (!require('node:fs').existsSync(${JSON.stringify(gate)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10); }`;

test('a safe request is sent again if the app closes a pooled connection under it, and no other is', async () => {
  const server = await serve(`(request, response) => {
    if (request.socket.isUsed) return console.log('dropped', request.method), request.socket.destroy();
    request.socket.isUsed = true;
    response.end('open');
  }`);
  await server.ask('/shop/');
  expect(await server.ask('/shop/')).toMatchObject({ status: 200, text: 'open' });
  expect((await server.ask('/shop/', { method: 'POST', body: 'pay' })).status).toBe(502);
  await expect.poll(server.output).toEqual(['dropped GET', 'dropped POST']);
});

test('requests that come during a pause of eight seconds are all answered', async () => {
  const server = await serve(`(request, response) => {
    if (request.url === '/pause') setImmediate(() => { console.log('paused'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 8000); });
    request.resume().on('end', () => setTimeout(() => response.end(), request.url === '/slow' ? 100 : 0));
  }`);
  await Promise.all(Array.from({ length: 6 }, () => server.ask('/shop/slow')));
  const paused = server.ask('/shop/pause');
  await expect.poll(server.output).toContain('paused');
  const answers = ['GET', 'POST', 'GET', 'POST'].map((method) =>
    server.ask('/shop/', { method, body: method === 'POST' ? 'pay' : undefined }),
  );
  expect((await Promise.all([paused, ...answers])).map(({ status }) => status)).toEqual([
    200, 200, 200, 200, 200,
  ]);
});

test("requests wait while a busy app's backlog is full", async () => {
  const gate = path.join(scratch(), 'gate');
  // The agent's own backlog is as large as the system allows, so the app shrinks it as macOS would.
  const small = `const { Pipe } = process.binding('pipe_wrap'), { listen } = Pipe.prototype; Pipe.prototype.listen = function () { return listen.call(this, 16); }`;
  const server = await serve(
    `(request, response) => { if (request.url === '/pause') ${pausedUntil(gate)} response.end(); }`,
    small,
  );
  const paused = server.ask('/shop/pause');
  await expect.poll(server.output).toContain('paused');
  const requests = Array.from({ length: 100 }, () =>
    open(server.port(), '/shop/', { method: 'POST' }).end('pay'),
  );
  const answers = requests.map(answerTo);
  await Promise.all(requests.map((request) => once(request, 'finish')));
  await server.ask('/');
  writeFileSync(gate, '');
  expect(new Set((await Promise.all([paused, ...answers])).map(({ status }) => status))).toEqual(
    new Set([200]),
  );
});

test("an app's early refusal of an upload reaches the client", async () => {
  const server = await serve(
    `(request, response) => response.writeHead(413, { connection: 'close' }).end('too big', () => request.socket.destroy())`,
  );
  const headers = { connection: 'keep-alive' };
  for (let upload = 0; upload < 20; upload++) {
    const request = open(server.port(), '/shop/', { method: 'POST', headers }).end(Buffer.alloc(8e6));
    expect(await answerTo(request)).toMatchObject({ status: 413, text: 'too big' });
    request.on('error', () => {}).destroy();
  }
});

test('early hints are passed on', async () => {
  const link = ['</a.css>; rel=preload; as=style', '</b.js>; rel=preload; as=script'];
  const server = await serve(
    `(request, response) => { response.writeEarlyHints({ link: ${JSON.stringify(link)} }); response.end('open'); }`,
  );
  const hints: unknown[] = [];
  const request = open(server.port(), '/shop/').on('information', ({ statusCode, headers }) =>
    hints.push(statusCode, headers.link),
  );
  expect([(await answerTo(request.end())).text, ...hints]).toEqual(['open', 103, link.join(', ')]);
});

test('the app says whether a body is wanted, and one that says nothing gets it', async () => {
  const server = await serve(
    '(request, response) => request.pipe(response)',
    `server.on('checkContinue', (request, response) => {
      if (request.url === '/refuse') return response.writeHead(401).end();
      if (request.url === '/accept') response.writeContinue();
      request.pipe(response);
    })`,
  );
  const upload = async (target: string, more = {}) => {
    let continues = 0;
    const headers = { expect: '100-continue', 'content-length': 2, ...more };
    const request = open(server.port(), target, { method: 'POST', headers }).on(
      'continue',
      () => (continues++, request.end('{}')),
    );
    const { status, text } = await answerTo(request);
    request.destroy();
    return [status, continues, text.slice(0, 2)];
  };
  expect(await upload('/shop/refuse')).toEqual([401, 0, '']);
  expect(await upload('/shop/accept')).toEqual([200, 1, '{}']);
  expect(await upload('/shop/silent')).toEqual([200, 1, '{}']);
  expect(await upload('/admin/api/getServer', { ...adminLogin, 'content-type': 'application/json' })).toEqual(
    [200, 1, '{"'],
  );
});
