import { readdirSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { echoApp, hashing, httpApp, manifestOf } from '../support/apps';
import { connectorConfig, containerConfig, makeHome, serviceabilityConfig } from '../support/home';
import { adminLogin, occupyPort, open, responseTo } from '../support/http';
import { runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const count = (server: TestServer, line: string) => server.output().filter((each) => each === line).length;
const connector = async (server: TestServer) =>
  (
    await server.act('readMBean', {
      objectName: `com.springsource.server:type=Connector,name=http-${server.port()}`,
    })
  ).attributes;

test("dm Server's default settings open three ports, and each that has no effect is reported once", async () => {
  const web = {
    enabled: true,
    port: 0,
    protocol: 'HTTP/1.1',
    connectionTimeout: 20000,
    maxThreads: 150,
    emptySessionPath: false,
  };
  const keys = {
    keystoreFile: '../../config/management/keystore',
    keystorePass: 'changeit',
    sslProtocol: 'TLS',
  };
  const server = await startServer(
    containerConfig({
      version: 1.0,
      realm: { className: 'org.apache.catalina.realm.MemoryRealm', pathname: 'tomcat-users.xml' },
      listeners: [
        { enabled: true, className: 'a.B' },
        { enabled: true, className: 'a.C' },
      ],
      connectors: [
        { ...web, redirectPort: 8443 },
        { ...web, ...keys, scheme: 'https', clientAuth: false, secure: true, SSLEnabled: true },
        { port: 0, protocol: 'AJP/1.3', redirectPort: 8443 },
        { enabled: false },
      ],
      threadPool: { minSize: 25, maxSize: 200, keepAlivePeriod: 60000 },
      cluster: {
        className: 'org.apache.catalina.ha.tcp.SimpleTcpCluster',
        channel: { membership: { port: 45564 } },
      },
    }),
  );
  expect(server.server.info.connectors.map(({ url }) => url?.split(':')[0])).toEqual([
    'http',
    'https',
    'ajp',
  ]);
  const warnings = server.logged('SPCO3002W').map(({ text }) => text);
  expect(warnings.map((text) => /^'servletContainer\.(.*?)'/.exec(text)![1]).sort()).toEqual([
    ...[
      'cluster',
      'connectors[0].emptySessionPath',
      'connectors[1].emptySessionPath',
      'listeners',
      'realm.className',
    ],
    ...['threadPool.keepAlivePeriod', 'threadPool.minSize'],
  ]);
  expect(warnings[0]).toContain('docs/clustering.md');
});

test('a taken HTTP port ends a start, although the other ports are free', async () => {
  const { port, release } = await occupyPort();
  const home = makeHome(scratch(), containerConfig({ connectors: [{ port }, { port: 0, scheme: 'https' }] }));
  expect((await runCli(['start', '--home', home]).finally(release)).status).toBe(1);
});

test.for([
  ['maxThreads', { connectors: [{ port: 0, maxThreads: 2 }] }],
  ['threadPool', { threadPool: { maxSize: 2 } }],
] as const)(
  '%s bounds the requests in progress; the rest wait, and the console does not',
  async ([, settings]) => {
    const server = await startServer(containerConfig(settings));
    await server.deploy(folderNamed('app', hashing('app')));
    const hold = () =>
      open(server.port(), '/app/hold')
        .on('error', () => {})
        .end();
    const held = [hold(), hold()];
    await expect.poll(() => count(server, 'holding')).toBe(2);
    // The app's own /admin/ is no console.
    const ownAdmin = open(server.port(), '/admin/hold', { headers: { host: 'app.localhost' } });
    const [impatient, patient] = [ownAdmin.on('error', () => {}).end(), server.ask('/app/0')];
    await expect.poll(async () => (await connector(server)).RequestCount).toBe(4);
    expect((await server.ask('/admin/', { headers: adminLogin })).status).toBe(200);
    impatient.destroy();
    await expect.poll(server.accessLog).toContain('/admin/hold HTTP/1.1" 499');
    expect(server.accessLog()).not.toContain('/app/0');
    held[0]!.destroy();
    expect([(await patient).status, count(server, 'holding')]).toEqual([200, 2]);
    held[1]!.destroy();
  },
);

test('a full queue answers 503, and pipelined requests that are abandoned give their places back', async () => {
  const server = await startServer(connectorConfig({ port: 0, maxThreads: 2, acceptCount: 1 }));
  await server.deploy(folderNamed('app', hashing('app')));
  const socket = net.connect(server.port(), '127.0.0.1');
  socket.write('GET /app/hold HTTP/1.1\r\nHost: x\r\n\r\n'.repeat(3));
  await expect.poll(() => connector(server)).toMatchObject({ QueuedCount: 1 });
  expect((await server.ask('/app/0')).status).toBe(503);
  socket.destroy();
  await expect.poll(() => count(server, 'released')).toBeGreaterThanOrEqual(2);
  await expect
    .poll(async () =>
      (await Promise.all([1, 2, 3].map(() => server.ask('/app/1')))).map(({ status }) => status),
    )
    .toEqual([200, 200, 200]);
});

test('repeated headers stay apart, with compression and with a log that reads them', async () => {
  const server = await startServer(
    containerConfig({
      connectors: [{ port: 0, compression: 'force' }],
      logs: { defaultAccessLogFormat: '%{set-cookie}o' },
    }),
  );
  const handler = `(_, response) => response.setHeader('content-type', 'text/plain').setHeader('set-cookie', ['a=1', 'b=2']).end('tea')`;
  await server.deploy(folderNamed('app', httpApp('app', handler)));
  const { headers } = await server.ask('/app/', { headers: { 'accept-encoding': 'gzip' } });
  expect(headers).toMatchObject({ 'content-encoding': 'gzip', 'set-cookie': ['a=1', 'b=2'] });
  await expect.poll(server.accessLog).toBe('a=1,b=2\n');
});

test('compression is for text that is long enough, when asked for, and not for a range', async () => {
  const server = await startServer(
    containerConfig({
      connectors: [{ port: 0, compression: 'on', compressionMinSize: 100 }],
      logs: { defaultAccessLogFormat: '%b' },
    }),
  );
  const long = 'tea '.repeat(1000);
  await server.deploy(folderNamed('site', { 'index.html': long, 'short.txt': 'tea', 'a.png': long }));
  await server.deploy(
    folderNamed(
      'app',
      httpApp(
        'app',
        "(request, response) => response.writeHead(200, { 'content-type': 'text/plain' }).write('begun')",
      ),
    ),
  );
  const headers = { 'accept-encoding': 'gzip' };
  const page = await server.ask('/site/', { headers });
  expect([gunzipSync(page.bytes).toString(), page.headers.vary]).toEqual([long, 'Accept-Encoding']);
  await expect.poll(server.accessLog).toBe(`${page.bytes.length}\n`);
  for (const [target, given] of [
    ['/site/', {}],
    ['/site/short.txt', headers],
    ['/site/a.png', headers],
    ['/site/', { ...headers, range: 'bytes=0-999' }],
  ] as const)
    expect((await server.ask(target, { headers: given })).headers['content-encoding']).toBeUndefined();
  const stream = await responseTo(open(server.port(), '/app/', { headers }).end());
  let bytes = Buffer.alloc(0);
  stream.on('data', (chunk) => (bytes = Buffer.concat([bytes, chunk]))).on('error', () => {});
  await expect.poll(() => gunzipSync(bytes, { finishFlush: 2 }).toString()).toBe('begun');
  stream.destroy();
});

test('clients that stall in their headers, their body or their reading are cut, and leave nothing open', async () => {
  const server = await startServer(connectorConfig({ port: 0, connectionTimeout: 400 }));
  await server.deploy(folderNamed('app', hashing('app')));
  const sockets = [
    '',
    'GET /app/0 HTTP/1.1\r\nHo',
    'PUT /app/ HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nabc',
    'GET /app/900 HTTP/1.1\r\nHost: x\r\n\r\n',
  ].map((text) => {
    const socket = net.connect(server.port(), '127.0.0.1').on('error', () => {});
    return (socket.write(text), socket);
  });
  // A client that waits for a slow application has not stalled, and must not be cut.
  const waiting = open(server.port(), '/app/hold')
    .on('error', () => {})
    .end();
  await expect.poll(() => count(server, 'broken off')).toBe(1);
  await expect.poll(() => connector(server)).toMatchObject({ RequestCount: 3, ConnectionCount: 1 });
  expect(count(server, 'released')).toBe(0);
  for (const each of [waiting, ...sockets]) each.destroy();
  await expect.poll(() => count(server, 'released')).toBe(1);
});

describe('the access log', () => {
  test('has every request, an application that asks has its own, and a clean start removes both', async () => {
    const server = await startServer();
    await server.deploy(
      folderNamed('a.war', {
        'index.html': 'four',
        ...manifestOf({ 'Web-AccessLog': '%m %U %s %{Content-Type}o' }),
      }),
    );
    await server.deploy(folderNamed('b', echoApp('b', { dmStudio: { accessLog: '%z' } })));
    await server.deploy(folderNamed('c.war', { 'index.html': '' }));
    await server.ask('/a/?q', { headers: { 'user-agent': 'say "hi"' } });
    for (const target of ['/b/', '/c/', '/nowhere']) await server.ask(target);
    await server.ask('/admin/', { headers: adminLogin });
    await server.ask('/c/', { headers: { connection: 'upgrade', upgrade: 'websocket' } });
    await expect
      .poll(() => server.accessLog().split('\n'))
      .toEqual([
        expect.stringMatching(
          /^127\.0\.0\.1 - - \[\d\d\/\w{3}\/\d{4}(:\d\d){3} [+-]\d{4}] "GET \/a\/\?q HTTP\/1\.1" 200 4 "-" "say \\"hi\\""$/,
        ),
        ...[
          /"GET \/b\/ .*" 200 \d+/,
          /"GET \/c\/ .*" 200 - /,
          /nowhere .*" 404 \d+/,
          / admin .*"GET \/admin\/ .*" 200 \d+/,
          /"GET \/c\/ .*" 404 -/,
        ].map((each) => expect.stringMatching(each)),
        '',
      ]);
    expect(server.accessLog('a.war-0_access.log')).toBe('GET /a/ 200 text/html; charset=utf-8\n');
    expect([server.accessLog('b-1.0.0_access.log'), server.logged('SPSC3008W')[0]!.text]).toEqual([
      expect.stringContaining('"GET /b/'),
      expect.stringContaining("'%z'"),
    ]);
    expect((await server.act('listLogFiles', {})).filter(({ kind }) => kind === 'access')).toHaveLength(3);
    await server.server.stop();
    await startServerIn(server.home, { clean: true });
    expect(readdirSync(path.join(server.home, 'serviceability/logs/access'))).toEqual([]);
  });

  test('rolls over between lines, loses none at a stop, and can be turned off', async () => {
    const rolling = serviceabilityConfig({ trace: { global: { maxFileBytes: 1024, keptFiles: 9 } } });
    const [server, silent] = [
      await startServer(rolling),
      await startServer(containerConfig({ logs: { globalAccessLogging: false } })),
    ];
    for (let request = 0; request < 40; request++)
      await Promise.all([server.ask(`/${request}`), silent.ask('/')]);
    await Promise.all([server.server.stop(), silent.server.stop()]);
    const files = readdirSync(path.join(server.home, 'serviceability/logs/access'))
      .sort()
      .reverse()
      .map(server.accessLog);
    expect(files.map((text) => text.length <= 1024 && /^(127.*"\n)+$/.test(text))).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect([
      files
        .join('')
        .match(/GET \/\d+/g)!
        .map((each) => Number(each.slice(5))),
      silent.accessLog(),
    ]).toEqual([[...Array(40).keys()], '']);
  });
});
