import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { once } from 'node:events';
import { requireOwn } from '../support/apps';
import { activating, bundleFiles, serving } from '../support/bundles';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe('the context', () => {
  test('serves an Express app and WebSockets behind the files of MODULE-INF, and never its source', async () => {
    const server = await startServer();
    const start = `const { server } = context.serve(${requireOwn('express')}().get('/hi', (request, response) => response.send(request.get('x-forwarded-prefix'))));
      new (${requireOwn('ws')}.Server)({ server }).on('connection', (socket) => socket.send('welcome'));`;
    await server.deploy(
      await zipNamed('web.jar', {
        ...activating('web', start, { 'Web-ContextPath': '/shop' }),
        'MODULE-INF/index.html': 'page',
        'MODULE-INF/WEB-INF/secret': '',
      }),
    );
    expect([await server.text('/shop/'), await server.text('/shop/hi')]).toEqual(['page', '/shop']);
    for (const hidden of ['activator.js', 'META-INF/MANIFEST.MF', 'WEB-INF/secret'])
      expect((await server.ask(`/shop/${hidden}`)).status).toBe(404);
    const socket = new WebSocket(`ws://127.0.0.1:${server.port()}/shop/`);
    expect(String((await once(socket, 'message'))[0])).toBe('welcome');
    socket.terminate();
  });

  test('a web module with no code is served with no process', async () => {
    const server = await startServer();
    await server.deploy(
      await zipNamed(
        'docs.jar',
        bundleFiles('org.docs', { 'Module-Type': 'Web' }, { 'MODULE-INF/index.html': 'manual' }),
      ),
    );
    expect(await server.text('/docs/')).toBe('manual');
  });

  test('a handler that throws fails its request and no more', async () => {
    const server = await startServer();
    await server.deploy(
      folderNamed(
        'app',
        activating(
          'app',
          "context.serve(async (request, response) => { if (request.url === '/bad') throw new Error('oops'); response.end('fine'); })",
          { 'Web-ContextPath': 'app' },
        ),
      ),
    );
    expect([(await server.ask('/app/bad')).status, await server.text('/app/')]).toEqual([500, 'fine']);
  });

  test('a configuration follows its .properties file', async () => {
    const server = await startServer();
    const watch =
      "const db = context.configuration('db'); db.onChange((values) => context.logger().info(JSON.stringify(values)))";
    await server.deploy(folderNamed('app', serving('app', "db.get('url')", {}, watch)));
    expect(await server.text('/app/')).toBe('undefined');
    const folder = folderNamed('config', { 'db.properties': 'url = caf\\u00e9\\\n  s' });
    expect(await server.deploy(path.join(folder, 'db.properties'))).toMatchObject({
      name: 'db',
      type: 'configuration',
    });
    await expect.poll(() => server.text('/app/')).toBe('cafés');
    rmSync(folder, { recursive: true });
    await server.deploy(
      path.join(folderNamed('config', { 'db.properties': 'url=two' }), 'db.properties'),
      true,
    );
    await server.undeploy('db');
    await expect.poll(server.output).toEqual(['{"url":"cafés"}', '{"url":"two"}', '{}']);
  });
});
