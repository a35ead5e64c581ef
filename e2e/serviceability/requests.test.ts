import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { KEPT_REQUESTS } from '../../server-core/api/requests';
import { answering, httpApp, nodeApp, waitingFor } from '../support/apps';
import { writeFiles } from '../support/files';
import { folderNamed, scratch } from '../support/scratch';
import { startServer, type TestServer } from '../support/test-server';

const requestsOf = (server: TestServer, name = 'shop') => server.act('readRequests', { name });

test('keeps what was asked and answered, and no secret', async () => {
  const server = await startServer();
  const handler = `(request, response) => setTimeout(() => response.writeHead(request.method === 'POST' ? 503 : 200).end('hush'), 30)`;
  await server.deploy(folderNamed('shop', httpApp('shop', handler)));
  await server.deploy(folderNamed('other', answering('other', '')));
  await server.ask('/shop/cart?token=hush', { headers: { cookie: 'id=hush' } });
  await server.ask('/pay', { method: 'POST', body: 'hush', headers: { host: 'shop.localhost' } });
  await expect
    .poll(() => requestsOf(server))
    .toMatchObject([
      { method: 'GET', path: '/shop/cart?token=…', status: 200, revision: 1 },
      {
        method: 'POST',
        path: '/pay',
        status: 503,
        timestamp: expect.stringMatching(/^\d{4}-.* [\d:]{8}\.\d{3}$/),
      },
    ]);
  const requests = await requestsOf(server);
  expect(requests[0]!.milliseconds).toBeGreaterThanOrEqual(25);
  expect(JSON.stringify(requests)).not.toContain('hush');
  expect(await requestsOf(server, 'other')).toEqual([]);
});

test('keeps only the latest, and forgets them with the application', async () => {
  const server = await startServer();
  const site = folderNamed('shop', { 'index.html': '' });
  await server.deploy(site);
  for (let number = 1; number <= KEPT_REQUESTS + 20; number++) await server.ask(`/shop/${number}`);
  await expect.poll(async () => (await requestsOf(server)).at(-1)?.path).toBe(`/shop/${KEPT_REQUESTS + 20}`);
  const requests = await requestsOf(server);
  expect([requests.length, requests[0]!.path]).toEqual([KEPT_REQUESTS, '/shop/21']);
  await server.undeploy('shop');
  await server.deploy(site);
  expect(await requestsOf(server)).toEqual([]);
});

test('a request that waits through a handover counts for the revision that answers it', async () => {
  const server = await startServer();
  const [folder, gate] = [folderNamed('shop', answering('shop', 'old')), path.join(scratch(), 'gate')];
  await server.act('deploy', { path: folder, settings: { redeploy: 'handover' } });
  await server.ask('/shop/before');
  const listen = "require('node:http').createServer((_, response) => response.end('new')).listen(0)";
  writeFiles(
    folder,
    nodeApp('shop', `${waitingFor(gate)} console.log('waiting'); wait().then(() => ${listen});`),
  );
  const deployed = server.deploy(folder);
  await expect.poll(server.output).toContain('waiting');
  const held = server.text('/shop/during');
  await server.ask('/');
  writeFileSync(gate, '');
  expect([await held, (await deployed).state]).toEqual(['new', 'ACTIVE']);
  expect(await requestsOf(server)).toMatchObject([
    { path: '/shop/before', revision: 1 },
    { path: '/shop/during', revision: 2 },
  ]);
});
