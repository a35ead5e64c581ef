/** Apps written elsewhere, run unchanged. They and their dependencies come from the npm registry. */
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { nodeApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { fetchPackage, run } from '../support/registry';
import { folderNamed, scratch } from '../support/scratch';
import { startServer } from '../support/test-server';

vi.setConfig({ testTimeout: 300_000 });

const CHAT_SHA512 =
  '8nxbw/lOyuttM+aExrDM51CY6iFjm3pjR2HIMXG96Z4cr2fyWC77kt/bNKv0wmE1XaBwi4Dv3ohoQPtxVlG7Mw==';

const bothAddressesOf = (name: string) => [
  { prefix: `/${name}`, headers: { host: 'localhost' } },
  { prefix: '', headers: { host: `${name}.localhost` } },
];

test('the output of express-generator', async () => {
  const parent = scratch();
  const generator = createRequire(import.meta.url).resolve('express-generator/bin/express-cli.js');
  run(process.execPath, [generator, '--view=ejs', 'generated'], parent);
  const server = await startServer();
  await server.deploy(path.join(parent, 'generated'));

  for (const { prefix, headers } of bothAddressesOf('generated')) {
    expect((await server.ask(`${prefix}/`, { headers })).text).toContain('Welcome to Express');
    expect((await server.ask(`${prefix}/users`, { headers })).text).toBe('respond with a resource');
    expect((await server.ask(`${prefix}/stylesheets/style.css`, { headers })).text).toContain(
      'padding: 50px',
    );
    expect((await server.ask(`${prefix}/absent`, { headers })).status).toBe(404);
  }
  const linked = await server.ask('/stylesheets/style.css', {
    headers: { host: 'localhost', referer: 'http://localhost/generated/' },
  });
  expect(linked.headers.location).toBe('/generated/stylesheets/style.css');
});

test('the output of fastify generate, which starts through its own command', async () => {
  const parent = writeFiles(scratch(), { 'package.json': '{}' });
  run('npm', ['exec', '--yes', '--', 'fastify-cli@7.4.0', 'generate', 'quick', '--esm'], parent);
  const server = await startServer();
  await server.deploy(path.join(parent, 'quick'));

  for (const { prefix, headers } of bothAddressesOf('quick')) {
    expect((await server.ask(`${prefix}/`, { headers })).json()).toEqual({ root: true });
    expect((await server.ask(`${prefix}/example`, { headers })).text).toBe('this is an example');
  }
});

test('a Socket.IO chat, from its published tarball', async () => {
  const server = await startServer();
  await server.deploy(
    fetchPackage('socket-chat-example@0.0.1', CHAT_SHA512, writeFiles(scratch(), { 'package.json': '{}' })),
  );

  const members = await Promise.all(
    bothAddressesOf('socket-chat-example').map(async ({ prefix, headers }) => {
      expect((await server.ask(`${prefix}/`, { headers })).text).toContain('<ul id="messages">');
      const socket = new WebSocket(
        `ws://127.0.0.1:${server.port()}${prefix}/socket.io/?EIO=3&transport=websocket`,
        { headers },
      );
      const heard: string[] = [];
      await once(
        socket.on('message', (frame) => heard.push(String(frame))),
        'open',
      );
      // In Socket.IO's protocol 40 is "joined" and 42 is an event.
      await expect.poll(() => heard).toContain('40');
      return { socket, heard };
    }),
  );
  const frames = members.map((_, index) => `42["message","from ${index}"]`);
  members.forEach(({ socket }, index) => socket.send(frames[index]!));
  for (const { heard } of members) await expect.poll(() => heard).toEqual(expect.arrayContaining(frames));
});

test('an install keeps to the lock file, not to the newest version in range', async () => {
  const script =
    "require('node:http').createServer((_, response) => response.end(require('ms/package.json').version)).listen(1)";
  const app = folderNamed('locked', nodeApp('locked', script));
  run('npm', ['install', '--package-lock-only', '--save-prefix=^', 'ms@2.1.1'], app);
  const server = await startServer();
  await server.deploy(app);
  expect(await server.text('/locked/')).toBe('2.1.1');
});
