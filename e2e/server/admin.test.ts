import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { writeFiles, zipOf } from '../support/files';
import { deployerConfig } from '../support/home';
import { adminLogin, open, responseTo } from '../support/http';
import { startServer, type TestServer } from '../support/test-server';

const login = (credentials: string) => ({
  authorization: `Basic ${Buffer.from(credentials).toString('base64')}`,
});
const users = (...entries: string[]) => ({
  'config/servlet/tomcat-users.xml': `<tomcat-users>${entries.join('')}</tomcat-users>`,
});

async function upload(server: TestServer, fileName: string, headers: object = {}, content = 'uploaded') {
  const body = await zipOf({ 'index.html': content });
  const target = `/admin/api/upload?fileName=${encodeURIComponent(fileName)}`;
  return server.ask(target, { method: 'PUT', headers: { ...adminLogin, ...headers }, body });
}

async function beginUpload(server: TestServer) {
  const request = open(server.port(), '/admin/api/upload?fileName=shop.war', {
    method: 'PUT',
    headers: adminLogin,
  });
  request.on('error', () => {}).write('PK');
  await expect.poll(server.revisions).toHaveLength(1);
  return request;
}

describe('signing in', () => {
  test('takes a user with the admin role, from the file as it is now', async () => {
    const server = await startServer();
    const statusWith = async (headers: Record<string, string>) =>
      (await server.ask('/admin/', { headers })).status;
    expect([
      await statusWith({}),
      await statusWith(login('admin:wrong')),
      await statusWith(adminLogin),
    ]).toEqual([401, 401, 200]);

    writeFiles(
      server.home,
      users(
        '<user username="é" password="a:&amp;" roles="x, admin"/>',
        '<user username="guest" password="g" roles="x"/>',
        '<user username="blank" password="" roles="admin"/>',
      ),
    );
    const statuses = await Promise.all(
      [login('é:a:&'), login('guest:g'), login('blank:'), adminLogin].map(statusWith),
    );
    expect(statuses).toEqual([200, 403, 401, 401]);
  });

  test('with the published password does not work through a proxy', async () => {
    const server = await startServer(
      users(
        '<user username="admin" password="springsource" roles="admin"/>',
        '<user username="own" password="own" roles="admin"/>',
      ),
    );
    const proxied = async (headers: object) =>
      (await server.ask('/admin/', { headers: { ...headers, 'x-forwarded-for': '127.0.0.2' } })).status;
    expect([await proxied(adminLogin), await proxied(login('own:own'))]).toEqual([403, 200]);
  });

  test('is impossible while the users file is broken, which is reported once', async () => {
    const server = await startServer(users('<user'));
    for (let times = 0; times < 2; times++)
      expect((await server.ask('/admin/', { headers: adminLogin })).status).toBe(401);
    expect(server.logged('SPSC3002E')).toHaveLength(1);
  });
});

test.for([
  { origin: 'http://elsewhere.test' },
  { origin: 'null' },
  { host: 'elsewhere.test' },
  { 'sec-fetch-site': 'same-site' },
])('a request with %o changes nothing', async (headers) => {
  const server = await startServer();
  expect((await upload(server, 'shop.war', headers)).status).toBe(403);
  expect(await server.list()).toEqual([]);
});

describe('an upload', () => {
  test('is deployed, and replaced by another of the same name', async () => {
    const server = await startServer();
    await upload(server, 'shop.war');
    expect((await upload(server, 'shop.war', {}, 'again')).json()).toMatchObject({
      ok: true,
      value: { origin: 'Admin Console' },
    });
    expect(await server.text('/shop/')).toBe('again');
  });

  test('is refused with a folder in its name, or over the limit', async () => {
    const server = await startServer(deployerConfig({ limits: { archiveBytes: 1000 } }));
    expect((await upload(server, '../shop.war')).json().problem.code).toBe('SPCN3001E');
    expect((await upload(server, 'shop.war', {}, 'x'.repeat(100_000))).json().problem.code).toBe('SPDE3002E');
    expect(server.revisions()).toEqual([]);
  });

  test('that is broken off leaves nothing behind', async () => {
    const server = await startServer();
    const request = await beginUpload(server);
    request.destroy();
    await expect.poll(() => server.state().deployments).toMatchObject([{ state: 'failed' }]);
    expect(server.revisions()).toEqual([]);
  });

  test('that has stalled does not hold up a shutdown', async () => {
    const server = await startServer();
    await beginUpload(server);
    await server.server.stop();
    expect(server.revisions()).toEqual([]);
  });
});

test('a call that is not JSON gets a coded answer', async () => {
  const server = await startServer();
  const headers = { ...adminLogin, 'content-type': 'application/json' };
  const answer = await server.ask('/admin/api/undeploy', { method: 'POST', headers, body: '{' });
  expect([answer.status, answer.json().problem.code]).toEqual([400, 'SPCN3001E']);
});

test('a follower starts with a snapshot', async () => {
  const server = await startServer();
  const updates = await responseTo(open(server.port(), '/admin/api/updates', { headers: adminLogin }).end());
  expect(String((await once(updates, 'data'))[0])).toMatch(
    /^data: \{"kind":"snapshot","state":\{"server":\{"status":"open"/,
  );
  updates.destroy();
});
