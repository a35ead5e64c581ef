import { expect, test } from 'vitest';
import { connectorConfig, containerConfig } from '../support/home';
import { adminLogin } from '../support/http';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

test('a wrong value keeps closed what it guards, and the log and the window say what that is', async () => {
  const { server, logged } = await startServer({
    'config/osgi.config': 'osgiConsole: { enabled: "false", port: 0 }',
    'config/management.config': 'jolokia: { enabled: "no", port: 0 }',
    ...connectorConfig({ port: 0, protocol: 'AJP/1.3', secret: 1234 }, { port: 0 }),
  });
  expect(server.info).toMatchObject({
    consoleUrl: undefined,
    jolokiaUrl: undefined,
    connectors: [{ protocol: 'http' }],
    configErrors: { length: 3 },
  });
  expect(logged('SPCO3001E').map(({ text }) => text)).toEqual([
    expect.stringContaining('that connector stays closed'),
    expect.stringContaining('the console stays closed'),
    expect.stringContaining('Jolokia stays closed'),
  ]);
});

test('a wrong realm does not fall back on the default users', async () => {
  const server = await startServer(containerConfig({ realm: 'my-users.xml' }));
  expect([
    (await server.ask('/')).status,
    (await server.ask('/admin/', { headers: adminLogin })).status,
  ]).toEqual([200, 401]);
  expect(server.logged('SPCO0001E')).toMatchObject([{ text: expect.stringContaining('nobody can sign in') }]);
});

test('with every connector closed by a syntax error, the server still deploys and its config can be corrected', async () => {
  const [name, basedOn] = ['servletContainer.config', 'servletContainer: { connectors: [{ port: 0 }'];
  const server = await startServer({ [`config/${name}`]: basedOn });
  expect(server.server.info).toMatchObject({ status: 'open', connectors: [] });
  await server.deploy(folderNamed('site', { 'index.html': '' }));
  expect((await server.info('site')).state).toBe('ACTIVE');
  await server.act('saveConfigFile', { name, basedOn, text: `${basedOn}] }` });
});
