import { describe, expect, test } from 'vitest';
import { connectAjp, forward } from '../support/ajp';
import { nodeApp } from '../support/apps';
import { containerConfig } from '../support/home';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const HOST_HEADER = 11;
const upgrade = { connection: 'Upgrade', upgrade: 'websocket' };
const LEDGER = `require('node:http')
  .createServer((request, response) => response.end('sums'))
  .on('upgrade', (request, socket) => socket.end('HTTP/1.1 200 OK\\r\\nContent-Length: 4\\r\\n\\r\\nsums'))
  .listen(3000);`;

async function serverWith(settings: object) {
  const connectors = [{ port: 0 }, { port: 0, protocol: 'AJP/1.3' }];
  const server = await startServer(containerConfig({ hostName: 'box', connectors, ...settings }));
  await server.deploy(folderNamed('ledger', nodeApp('ledger', LEDGER, { dmStudio: { contextPath: '/l' } })));
  /** The answers over HTTP, to a WebSocket upgrade and over AJP. */
  const answersAt = async (host: string, path = '/l/') => [
    await server.ask(path, { headers: { host } }),
    await server.ask(path, { headers: { host, ...upgrade } }),
    (await (await connectAjp(server.port(1))).ask(forward({ path, headers: [[HOST_HEADER, host]] })))!,
  ];
  return { server, answersAt };
}

describe('with no list of allowed hosts', () => {
  test("the splash page names applications only to the server's own host names", async () => {
    const { server, answersAt } = await serverWith({});
    for (const host of ['localhost:80', 'BOX', '127.0.0.1', '[::1]:80'])
      expect((await server.ask('/', { headers: { host } })).text, host).toContain('ledger');
    for (const host of ['rebound.example', 'localhost.example', 'box.example:80']) {
      const answers = await answersAt(host, '/');
      expect(answers.map(({ status }) => status)).toEqual([200, 404, 200]);
      expect(answers.map(({ text }) => text).join(), host).not.toMatch(/ledger|\/l\//);
    }
    expect(await answersAt('rebound.example')).toMatchObject(Array(3).fill({ status: 200, text: 'sums' }));
  });

  test("the page of an application that is not running names it only to the server's own host names", async () => {
    const { server, answersAt } = await serverWith({});
    await server.act('stopApplication', { name: 'ledger' });
    for (const host of ['localhost', 'ledger.localhost'])
      expect((await server.ask('/l/', { headers: { host } })).text).toContain('ledger');
    expect(await answersAt('rebound.example')).toMatchObject(
      Array(3).fill({ status: 503, text: expect.not.stringContaining('ledger') }),
    );
  });
});

describe('allowedHosts', () => {
  const served = Array(3).fill({ status: 200, text: 'sums' });
  const refused = Array(3).fill({ status: 403, text: expect.stringContaining('allowedHosts') });

  test("admits its names and the server's own, over HTTP, WebSockets and AJP", async () => {
    const { server, answersAt } = await serverWith({ allowedHosts: ['Shop.example', '*.apps.example'] });
    const own = ['localhost', 'ledger.localhost', 'box', '127.0.0.1:80', '[::1]'];
    for (const host of [...own, 'shop.example', 'SHOP.example.:443', 'a.b.apps.example'])
      expect(await answersAt(host), host).toMatchObject(served);
    const others = ['other.example', 'a.shop.example', 'apps.example', 'myapps.example', 'shop.example.net'];
    for (const host of others) expect(await answersAt(host), host).toMatchObject(refused);
    expect(await answersAt('other.example', '/')).toMatchObject(refused);
    expect((await server.ask('/', { headers: { host: 'shop.example' } })).text).not.toContain('ledger');
  });

  test("that is not a list admits only the server's own names", async () => {
    const { server, answersAt } = await serverWith({ allowedHosts: 'shop.example' });
    expect(await answersAt('shop.example')).toMatchObject(refused);
    expect(await answersAt('localhost')).toMatchObject(served);
    expect(server.logged('SPCO0000E')).toMatchObject([{ text: expect.stringContaining('answer only') }]);
  });
});
