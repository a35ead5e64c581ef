import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import type { HeldRequests } from '../../server-core/container/held-requests';
import { RegionProxy } from '../../server-core/container/proxy/region-proxy';
import { ServletProxy } from '../../server-core/container/proxy/servlet-proxy';
import { StaticFiles } from '../../server-core/container/site/static-files';
import type { WebHandler } from '../../server-core/container/web-handler';
import { WebModule } from '../../server-core/runtimes/osgi/web-module';
import { newSocketPath } from '../../server-core/support/sockets';
import { bodyPacket, connectAjp, forward } from '../support/ajp';
import { startContainer, startUpstream } from '../support/container';
import { answerTo, ask, open, responseTo } from '../support/http';
import { scratch } from '../support/scratch';

const LIMITS = { holdSeconds: 30, heldRequests: 10 };
const LARGE = 'x'.repeat(4_000_000);

/** Passes requests to `hold`, and lets a test wait for their arrival. */
function counting(hold: HeldRequests) {
  const seen = { arrived: 0, closed: 0 };
  const note = (client: NodeJS.EventEmitter) => {
    seen.arrived += 1;
    client.once('close', () => (seen.closed += 1));
  };
  const handler: WebHandler = {
    handle: (request, response) => (note(response), hold.handle(request, response)),
    upgrade: (request, socket, head) => (note(socket), hold.upgrade(request, socket, head)),
  };
  return {
    handler,
    until: (expected: Partial<typeof seen>) => expect.poll(() => seen).toMatchObject(expected),
  };
}

/** Sends what `proxy` leaves unanswered to `next`. */
function repeating(proxy: WebHandler, next: WebHandler): WebHandler {
  return {
    handle: (request, response, target) =>
      proxy.handle(request, response, {
        ...target,
        onUnanswered: () => next.handle(request, response, target),
      }),
    upgrade: (request, socket, head, target) =>
      proxy.upgrade!(request, socket, head, {
        ...target,
        onUnanswered: () => next.upgrade!(request, socket, head, target),
      }),
  };
}

describe('held requests', () => {
  test('outlast the timeouts, and go on in order, counted and logged once', async () => {
    const timeout = 300;
    const { container, port, ajpPort, serve, accessLogFile } = await startContainer(timeout);
    const { server, address } = await startUpstream();
    new WebSocketServer({ server }).on('connection', (socket) => socket.send('open'));
    const hold = container.holdRequests(LIMITS, 'Wait.');
    const { handler, until } = counting(hold);
    serve(handler);

    const get = ask(port, '/shop/get');
    await until({ arrived: 1 });
    const post = ask(port, '/shop/post', { method: 'POST', body: LARGE });
    await until({ arrived: 2 });
    const expecting = open(port, '/shop/expect', { method: 'PUT', headers: { expect: '100-continue' } });
    const continued = answerTo(expecting.on('continue', () => expecting.end('abc')));
    await until({ arrived: 3 });
    const ajpHead = forward({ method: 4, path: '/shop/ajp', headers: [['content-length', '2']] });
    const ajp = (await connectAjp(ajpPort)).ask(Buffer.concat([ajpHead, bodyPacket(Buffer.from('ab'))]));
    const greeting = once(new WebSocket(`ws://127.0.0.1:${port}/shop/socket`), 'message');
    await until({ arrived: 5 });
    // Node looks for expired connections once a second.
    await sleep(1000 + 2 * timeout);

    const [proxy, order] = [new RegionProxy(address), [] as string[]];
    serve({
      handle: (...args) => (order.push(args[2].path), proxy.handle(...args)),
      upgrade: (...args) => proxy.upgrade(...args),
    });
    hold.release();
    expect(order).toEqual(['/get', '/post', '/expect', '/ajp']);
    expect((await Promise.all([get, post, continued, ajp])).map((answer) => answer?.text)).toEqual([
      'GET /get 0',
      `POST /post ${LARGE.length}`,
      'PUT /expect 3',
      'POST /ajp 2',
    ]);
    expect(String((await greeting)[0])).toBe('open');
    expect(container.router.takeRequestCounts().get('/shop')).toBe(4);
    await expect.poll(() => readFileSync(accessLogFile, 'utf8').trim().split('\n')).toHaveLength(5);
  });

  test('get 503 beyond either limit, and a client that leaves frees its place', async () => {
    const { container, port, serve } = await startContainer();
    const hold = container.holdRequests({ holdSeconds: 30, heldRequests: 2 }, 'It is being replaced.');
    const { handler, until } = counting(hold);
    serve(handler);
    const handshake = { headers: { connection: 'upgrade', upgrade: 'websocket' } };
    const leavers = [{}, handshake].map((each) =>
      open(port, '/shop/', each)
        .on('error', () => {})
        .end(),
    );
    await until({ arrived: 2 });
    const refusal = {
      status: 503,
      headers: { 'retry-after': '1' },
      text: expect.stringContaining('being replaced'),
    };
    expect(await ask(port, '/shop/')).toMatchObject(refusal);
    expect(await ask(port, '/shop/', handshake)).toMatchObject(refusal);

    for (const request of leavers) request.destroy();
    await until({ closed: 4 });
    const admitted = [ask(port, '/shop/a'), ask(port, '/shop/b')];
    await until({ arrived: 6 });
    serve(new RegionProxy((await startUpstream()).address));
    hold.release();
    expect(await Promise.all(admitted)).toMatchObject([{ status: 200 }, { status: 200 }]);

    serve(container.holdRequests({ ...LIMITS, holdSeconds: 0.05 }, 'It is being replaced.'));
    expect(await ask(port, '/shop/')).toMatchObject(refusal);
  });

  test('get 503 if the routes still lead to the released hold, or the container closes', async () => {
    const { container, port, serve } = await startContainer();
    const released = container.holdRequests(LIMITS, 'Wait.');
    serve(released);
    released.release();
    expect((await ask(port, '/shop/')).status).toBe(503);

    const { handler, until } = counting(container.holdRequests(LIMITS, 'Wait.'));
    serve(handler);
    const waiting = ask(port, '/shop/');
    await until({ arrived: 1 });
    container.stopAccepting();
    await container.close();
    expect((await waiting).status).toBe(503);
  });
});

describe('an unanswered request', () => {
  test('is repeated with its whole body if the connection was refused, and does not delay a drain', async () => {
    const { container, port, serve } = await startContainer();
    const folder = scratch();
    const gone = new WebModule(await StaticFiles.open(folder), {
      socketPath: newSocketPath(path.dirname(folder)),
      isServing: () => true,
    });
    const { server, address } = await startUpstream();
    new WebSocketServer({ server });
    const hold = container.holdRequests(LIMITS, 'Wait.');
    const { handler, until } = counting(hold);
    serve(repeating(gone, handler));
    const post = ask(port, '/shop/post', { method: 'POST', body: LARGE });
    const opened = once(new WebSocket(`ws://127.0.0.1:${port}/shop/`), 'open');
    await until({ arrived: 2 });
    await Promise.all([gone.drain(), gone.drainSockets()]);
    gone.destroy();

    serve(new RegionProxy(address));
    hold.release();
    expect((await post).text).toBe(`POST /post ${LARGE.length}`);
    await opened;
  });

  test('that reached the application is repeated only if it is safe and nothing was sent', async () => {
    const { port, serve } = await startContainer();
    const { address } = await startUpstream((request, response) => {
      if (request.url === '/shop/half') response.write('half', () => response.destroy());
      else response.destroy();
    });
    const proxy = new ServletProxy(address.port, 'secret', '/shop');
    serve(repeating(proxy, { handle: (_request, response) => void response.end() }));
    const statusOf = async (method: string, body = '') =>
      (await ask(port, '/shop/', { method, body, headers: { 'content-length': body.length } })).status;
    for (const method of ['GET', 'HEAD', 'OPTIONS']) expect(await statusOf(method)).toBe(200);
    expect([await statusOf('POST'), await statusOf('DELETE'), await statusOf('GET', 'body')]).toEqual([
      502, 502, 502,
    ]);
    await expect(once((await responseTo(open(port, '/shop/half').end())).resume(), 'end')).rejects.toThrow();

    serve({
      handle: (request, response, target) =>
        proxy.handle(request, response, { ...target, onUnanswered: (fail) => fail() }),
    });
    expect(await statusOf('GET')).toBe(502);
  });
});
