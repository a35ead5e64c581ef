import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { adminLogin } from '../support/http';
import { folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const ADMIN = 'com.springsource.server.servlet.admin';
const SPLASH = 'com.springsource.server.servlet.splash';

const statusOf = async (server: TestServer, target: string) =>
  (await server.ask(target, { headers: adminLogin })).status;

test('the console and the splash page are listed, and the console can be neither stopped nor undeployed', async () => {
  const server = await startServer();
  expect(await server.act('listApplications', { all: true })).toMatchObject([
    { name: ADMIN, state: 'ACTIVE', contextPath: '/admin', isBuiltIn: true },
    { name: SPLASH, state: 'ACTIVE', contextPath: '/', isBuiltIn: true },
  ]);
  for (const method of ['undeploy', 'stopApplication'] as const)
    expect(await server.call(method, { name: ADMIN })).toMatchObject({ problem: { code: 'SPDE3078E' } });
  expect(await statusOf(server, '/admin/')).toBe(200);
});

test('the console goes with its file in pickup, stays away after a restart, and returns with the file', async () => {
  const first = await startServer();
  const file = first.pickup(`${ADMIN}.builtin`);
  rmSync(file);
  await expect.poll(() => statusOf(first, '/admin/')).toBe(404);
  expect(first.logged('SPDE0012I')).toHaveLength(1);
  await first.server.stop();

  const second = await startServerIn(first.home, { clean: true });
  expect([existsSync(file), await statusOf(second, '/admin/')]).toEqual([false, 404]);
  writeFileSync(file, '');
  await expect.poll(() => statusOf(second, '/admin/')).toBe(200);
  await expect.poll(() => second.state().deployments).toEqual([]);
});

test('the splash page yields to an application at the root, and can be undeployed', async () => {
  const server = await startServer();
  await server.deploy(folderNamed('ROOT', { 'index.html': 'mine' }));
  expect([await server.text('/'), (await server.info(SPLASH)).contextPath]).toEqual(['mine', undefined]);
  await server.undeploy('ROOT');
  expect(await statusOf(server, '/')).toBe(200);
  await server.undeploy(SPLASH);
  expect([await statusOf(server, '/'), existsSync(server.pickup(`${SPLASH}.builtin`))]).toEqual([404, false]);
});
