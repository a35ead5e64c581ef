import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { echoApp, httpApp, nodeApp, requireOwn } from '../support/apps';
import type { Files } from '../support/files';
import { open, responseTo } from '../support/http';
import { lacksProgram } from '../support/machine';
import { run } from '../support/registry';
import { folderNamed, scratch } from '../support/scratch';
import { startServer } from '../support/test-server';

async function serve(files: Files) {
  const server = await startServer();
  await server.deploy(folderNamed('shop', files));
  return server;
}

describe('the prefix', () => {
  const staticExpress = {
    ...nodeApp(
      'shop',
      `const express = ${requireOwn('express')};
      express()
        .get('/aware', (request, response) => response.redirect(request.get('x-forwarded-prefix') + '/live/'))
        .get('/login', (request, response) => response.cookie('user', 'u').redirect('/live/'))
        .use(express.static('public'))
        .listen(3000);`,
    ),
    'public/index.html': 'front',
    'public/live/index.html': 'live',
    'public/shop/index.html': 'inner',
  };

  test('is kept in redirects, is never added twice, and ends at a slash', async () => {
    const server = await serve(staticExpress);
    const locationOf = async (target: string) => (await server.ask(target)).headers.location;
    expect(await locationOf('/shop?x=1')).toBe('/shop/?x=1');
    expect(await locationOf('/shop/live')).toBe('/shop/live/');
    expect(await locationOf('/shop/aware')).toBe('/shop/live/');
    expect(await locationOf('/shop/shop')).toBe('/shop/shop/');
    expect((await server.ask('/shopping')).status).toBe(404);
    expect(await server.text('/shop/live/')).toBe('live');
  });

  test('goes into cookie paths, but not at <name>.localhost', async () => {
    const server = await serve(staticExpress);
    expect((await server.ask('/shop/login')).headers['set-cookie']).toEqual(['user=u; Path=/shop']);
    const { headers } = await server.ask('/login', { headers: { host: 'shop.localhost' } });
    expect([headers['set-cookie'], headers.location]).toEqual([['user=u; Path=/'], '/live/']);
  });

  test('is told to the app, whatever the client claims', async () => {
    const server = await serve(echoApp('shop'));
    const claims = {
      'x-forwarded-prefix': '/x',
      'x-forwarded-host': 'x',
      'x-forwarded-proto': 'https',
      forwarded: 'for=x',
    };
    const { url, headers } = (
      await server.ask('/shop/a%20b?q=%2F', { headers: { ...claims, host: 'localhost:1' } })
    ).json();
    expect(url).toBe('/a%20b?q=%2F');
    expect(headers).toEqual({
      host: 'localhost:1',
      connection: 'keep-alive',
      'x-forwarded-for': '127.0.0.1',
      'x-forwarded-host': 'localhost:1',
      'x-forwarded-port': String(server.port()),
      'x-forwarded-prefix': '/shop',
      'x-forwarded-proto': 'http',
    });
    const hosted = (await server.ask('/shop/a', { headers: { ...claims, host: 'SHOP.localhost:1' } })).json();
    expect([hosted.url, hosted.headers['x-forwarded-prefix']]).toEqual(['/shop/a', undefined]);
  });

  test("is added to a page's absolute links that would lead nowhere", async () => {
    const server = await serve(echoApp('shop'));
    const from = (referer: string) =>
      server.ask('/style.css?v=1', { headers: { host: 'localhost:1', referer } });
    expect(await from('http://localhost:1/shop/cart')).toMatchObject({
      status: 307,
      headers: { location: '/shop/style.css?v=1' },
    });
    expect((await from('http://localhost:2/shop/cart')).status).toBe(404);
  });
});

describe('bodies', () => {
  const mirror = httpApp('shop', '(request, response) => request.pipe(response)');
  const digestOf = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

  test.for([{}, { 'transfer-encoding': 'chunked' }, { expect: '100-continue' }])(
    'arrive whole both ways, with %o',
    async (headers) => {
      const body = randomBytes(8 * 2 ** 20);
      const answer = await (await serve(mirror)).ask('/shop/', { method: 'PUT', headers, body });
      expect(digestOf(answer.bytes)).toBe(digestOf(body));
    },
  );

  test('flow while they are still being written', async () => {
    const server = await serve(mirror);
    const request = open(server.port(), '/shop/', { method: 'POST' });
    request.write('first');
    const response = await responseTo(request);
    expect(String((await once(response, 'data'))[0])).toBe('first');
    request.end('second');
    expect(String(await buffer(response))).toBe('second');
  });

  test('are written no faster than the client reads, and no longer than it stays', async () => {
    const server = await serve(
      httpApp(
        'shop',
        `async (request, response) => {
          response.on('close', () => console.log('closed'));
          let written = 0;
          for (; written < 1024; written++) {
            if (response.write(Buffer.alloc(2 ** 20))) continue;
            const stall = setTimeout(() => console.log('stalled at', written), 500);
            await require('node:events').once(response, 'drain');
            clearTimeout(stall);
          }
          console.log('stalled at', written);
        }`,
      ),
    );
    const response = await responseTo(open(server.port(), '/shop/').end());
    await expect.poll(() => server.output()[0]).toMatch(/^stalled at/);
    expect(Number(server.output()[0]!.split(' ').at(-1))).toBeLessThan(64);
    response.destroy();
    await expect.poll(server.output).toContain('closed');
  });

  test('are read no faster than the app reads', async () => {
    const server = await serve(httpApp('shop', '() => {}'));
    const request = open(server.port(), '/shop/', { method: 'PUT' }).on('error', () => {});
    const drains = () =>
      once(request, 'drain', { signal: AbortSignal.timeout(500) }).then(
        () => true,
        () => false,
      );
    let written = 0;
    while (written < 1024 && (request.write(Buffer.alloc(2 ** 20)) || (await drains()))) written += 1;
    request.destroy();
    expect(written).toBeLessThan(64);
  });

  test('that the app refuses unread leave the connection usable', async () => {
    const server = await serve(
      httpApp(
        'shop',
        '(request, response) => response.writeHead(request.method === "GET" ? 200 : 413).end()',
      ),
    );
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    expect(
      (await server.ask('/shop/', { agent, method: 'PUT', body: Buffer.alloc(20 * 2 ** 20) })).status,
    ).toBe(413);
    expect((await server.ask('/shop/', { agent })).status).toBe(200);
  });

  test('that the app breaks off are not passed off as whole', async () => {
    const server = await serve(
      httpApp('shop', '(request, response) => response.write("part", () => response.destroy())'),
    );
    await expect(server.ask('/shop/')).rejects.toThrow(/aborted|hang up/);
  });
});

describe('an unusual answer is passed on', () => {
  const answeringRaw = (head: string, body = '') =>
    serve(
      httpApp(
        'shop',
        `({ socket }) => socket.end(${JSON.stringify(`HTTP/1.1 ${head}\r\n\r\n${body}`)}, 'latin1')`,
      ),
    );

  test.for([
    [
      'a non-ASCII file name',
      '200 OK\r\nContent-Length: 0\r\nContent-Disposition: attachment; filename="é.txt"',
      { headers: { 'content-disposition': 'attachment; filename="é.txt"' } },
    ],
    ['a non-ASCII header and no length', '200 OK\r\nX-Drink: café', { headers: { 'x-drink': 'café' } }],
    ['a non-ASCII status text', '200 Très bien\r\nContent-Length: 0', { status: 200 }],
    ['a 304 with a length', '304 Not Modified\r\nContent-Length: 50', { status: 304 }],
    ['early hints', '103 Early Hints\r\n\r\nHTTP/1.1 201 Created\r\nContent-Length: 0', { status: 201 }],
  ] as const)('with %s', async ([, head, expected]) => {
    expect(await (await answeringRaw(head)).ask('/shop/')).toMatchObject(expected);
  });

  test('with long headers', async () => {
    const server = await answeringRaw(`200 OK\r\nX-Long: ${'x'.repeat(30_000)}`);
    const request = http.get({
      host: '127.0.0.1',
      port: server.port(),
      path: '/shop/',
      agent: false,
      maxHeaderSize: 2 ** 16,
    });
    expect((await responseTo(request)).resume().headers['x-long']).toHaveLength(30_000);
  });

  test.for([20_000, 70_000, 400_000])(
    'with a body of %i bytes that ends when the app hangs up',
    async (size) => {
      const server = await answeringRaw('200 OK\r\nConnection: close', 'x'.repeat(size));
      expect((await server.ask('/shop/')).bytes).toHaveLength(size);
    },
  );
});

describe('connections to the app', () => {
  const numbering = (answer: string) =>
    serve(
      httpApp(
        'shop',
        `(request, response) => {
          const { socket } = request;
          socket.number ??= globalThis.count = (globalThis.count ?? 0) + 1;
          ${answer};
        }`,
      ),
    );
  const raw = (headers: string, after = '') =>
    `socket.write('HTTP/1.1 200 OK\\r\\nContent-Length: 1${headers}\\r\\n\\r\\n' + socket.number + '${after}')`;

  test.for([
    ['are used again', 'response.end(String(socket.number))', '111'],
    ['are not used again if the app will soon close them', raw('\\r\\nKeep-Alive: timeout=1'), '123'],
    ['are not used again after an answer with bytes to spare', raw('', 'more'), '123'],
  ])('%s', async ([, answer, expected]) => {
    const server = await numbering(answer!);
    const ask = async () => (await server.ask('/shop/')).text;
    expect((await ask()) + (await ask()) + (await ask())).toBe(expected);
  });

  test('that carry a malformed answer give a 502 that says what is wrong', async () => {
    const { status, text } = await (await numbering(raw('\\r\\nContent-Length: 2'))).ask('/shop/');
    expect([status, text]).toEqual([502, expect.stringContaining('Content-Length is not one number')]);
  });

  test("keep a body's length, even where the client names it as a header to drop", async () => {
    const server = await numbering('request.pipe(response)');
    const body = 'GET /other HTTP/1.1\r\nHost: x\r\n\r\n';
    const headers = { connection: 'content-length', 'content-length': body.length };
    expect((await server.ask('/shop/', { method: 'POST', headers, body })).text).toBe(body);
  });
});

test('an event stream has its headers before its first event', async () => {
  const server = await serve(
    httpApp(
      'shop',
      '(_, response) => response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders()',
    ),
  );
  const response = await responseTo(open(server.port(), '/shop/').end());
  expect(response.headers['content-type']).toBe('text/event-stream');
  response.destroy();
});

test('an offer to upgrade to HTTP/2 is an ordinary request', async () => {
  const server = await serve(httpApp('shop', '(request, response) => request.pipe(response)'));
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  expect(await server.ask('/shop/', { method: 'POST', headers, body: 'plain' })).toMatchObject({
    status: 200,
    text: 'plain',
  });
});

test.skipIf(lacksProgram('openssl')).for([
  ['alone', ''],
  ['as a cluster', "if (require('node:cluster').isPrimary) require('node:cluster').fork(); else "],
])('an app that speaks HTTPS itself is served, %s', async ([, start]) => {
  const keys = scratch();
  run(
    'openssl',
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=shop -keyout key.pem -out cert.pem'.split(' '),
    keys,
  );
  const options = JSON.stringify({
    key: readFileSync(path.join(keys, 'key.pem'), 'utf8'),
    cert: readFileSync(path.join(keys, 'cert.pem'), 'utf8'),
  });
  const server = await serve(
    nodeApp(
      'shop',
      `${start}require('node:https').createServer(${options}, (request, response) => request.pipe(response)).listen(443);`,
    ),
  );
  for (const body of [randomBytes(10), randomBytes(8_000_000), randomBytes(10)])
    expect((await server.ask('/shop/', { method: 'POST', body })).bytes.equals(body)).toBe(true);
});

describe('a WebSocket', () => {
  const echo = nodeApp(
    'shop',
    `const { WebSocketServer } = ${requireOwn('ws')};
    new WebSocketServer({ port: 8080, verifyClient: ({ req }) => req.url !== '/private' }).on('connection', (socket, request) => {
      socket.send(request.url);
      socket.on('message', (data) => socket.send(data)).on('close', () => console.log('closed'));
    });`,
  );
  const nextMessage = async (socket: WebSocket) => (await once(socket, 'message'))[0] as Buffer;

  test.for([
    ['by path', '/shop/room?x=1', {}],
    ['by host name', '/room?x=1', { host: 'shop.localhost' }],
  ] as const)('carries messages both ways %s, and its end reaches the app', async ([, target, headers]) => {
    const server = await serve(echo);
    const socket = new WebSocket(`ws://127.0.0.1:${server.port()}${target}`, { headers });
    expect(String(await nextMessage(socket))).toBe('/room?x=1');
    const bytes = randomBytes(2 ** 20);
    socket.send(bytes);
    expect((await nextMessage(socket)).equals(bytes)).toBe(true);
    socket.terminate();
    await expect.poll(server.output).toContain('closed');
  });

  test.for([
    ['/shop/private', 401],
    ['/nowhere', 404],
  ] as const)('to %s is refused with %i', async ([target, status]) => {
    const socket = new WebSocket(`ws://127.0.0.1:${(await serve(echo)).port()}${target}`);
    expect(String((await once(socket, 'error'))[0])).toContain(`response: ${status}`);
  });

  test("has a handshake whose answer is over Node's own limit of 16 KiB passed on", async () => {
    const server = await serve(
      nodeApp(
        'shop',
        `new (${requireOwn('ws')}.WebSocketServer)({ port: 8080 }).on('headers', (lines) => lines.push('x-tea: ' + 'a'.repeat(40_000)));`,
      ),
    );
    const socket = new WebSocket(`ws://127.0.0.1:${server.port()}/shop/`, { maxHeaderSize: 2 ** 16 });
    const [[answer]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
    socket.terminate();
    expect(answer.headers['x-tea']).toBe('a'.repeat(40_000));
  });

  test('is closed by an undeploy', async () => {
    const server = await serve(echo);
    const socket = new WebSocket(`ws://127.0.0.1:${server.port()}/shop/`);
    await nextMessage(socket);
    await Promise.all([once(socket, 'close'), server.undeploy('shop')]);
    expect(socket.readyState).toBe(WebSocket.CLOSED);
  });
});
