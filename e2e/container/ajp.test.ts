import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { bodyPacket, connectAjp, CPING, forward, packet, type Forward } from '../support/ajp';
import { echoApp, hashing } from '../support/apps';
import { connectorConfig } from '../support/home';
import { adminLogin } from '../support/http';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const PUT = 5;
const digestOf = (text: string) => `${createHash('sha256').update(text).digest('hex')} ${text.length}`;
const put = (path: string, length: number): Forward => ({
  method: PUT,
  path,
  headers: [[8, String(length)]],
});

async function serverWith(settings = {}) {
  const server = await startServer(connectorConfig({ port: 0, protocol: 'AJP/1.3', ...settings }));
  await Promise.all(
    [echoApp('echo'), hashing('app'), { 'index.html': 'site' }].map((files, index) =>
      server.deploy(folderNamed(['echo', 'app', 'site'][index]!, files)),
    ),
  );
  return server;
}

test('one connection carries pings, requests as their client made them, and bodies, read or not', async () => {
  const server = await serverWith();
  const { ask, socket, next } = await connectAjp(server.port());
  socket.write(CPING);
  expect([...(await next())!]).toEqual([9]);
  const echo = await ask(
    forward({
      path: '/echo/a',
      isTls: true,
      attributes: [
        [5, 'b=c'],
        ['AJP_REMOTE_PORT', '7'],
      ],
      headers: [
        ['X-Tea', 'a'],
        ['X-Tea', 'b'],
      ],
    }),
  );
  expect(JSON.parse(echo!.text)).toMatchObject({
    url: '/a?b=c',
    headers: {
      host: 'front.example:81',
      'x-tea': 'a, b',
      'x-forwarded-for': '127.0.0.9',
      'x-forwarded-proto': 'https',
    },
  });
  const chunks = (...texts: string[]) => texts.map((text) => Buffer.from(text));
  const withFirst = (request: Forward, first: string) =>
    Buffer.concat([forward(request), bodyPacket(Buffer.from(first))]);
  expect((await ask(withFirst(put('/app/', 6), 'ab'), chunks('cd', 'ef')))!.text).toBe(digestOf('abcdef'));
  expect(
    (await ask(
      forward({ method: PUT, path: '/app/', headers: [['Transfer-Encoding', 'chunked']] }),
      chunks('x', 'y'),
    ))!.text,
  ).toBe(digestOf('xy'));
  expect((await ask(forward(put('/app/', 0))))!.text).toBe(digestOf(''));
  expect(
    await ask(withFirst(put('/site/', 8000 * 999), 'a'.repeat(8000)), Array(998).fill(Buffer.alloc(8000))),
  ).toMatchObject({ status: 405, isReusable: true });
  expect(await ask(forward({ method: 3, path: '/site/' }))).toEqual({
    status: 200,
    text: '',
    isReusable: true,
  });
  expect(await ask(forward({ path: '/site/' }))).toEqual({ status: 200, text: 'site', isReusable: true });
  // The published password must not work from behind a web server, wherever that says its client is.
  const admin = forward({
    path: '/admin/',
    client: '127.0.0.1',
    headers: [
      [5, adminLogin.authorization],
      [11, 'localhost'],
    ],
  });
  expect((await ask(admin))!.status).toBe(403);
  await expect.poll(server.accessLog).toMatch(/^127\.0\.0\.9 .*"GET \/echo\/a\?b=c HTTP\/1\.1" 200/);
});

test('a malformed packet closes its connection, and nothing else', async () => {
  const server = await serverWith();
  const bystander = await connectAjp(server.port());
  for (const bytes of [
    Buffer.from('GET / HTTP/1.1\r\n\r\n'),
    Buffer.from([0x12, 0x34, 0xff, 0xff]),
    packet(),
    packet(Buffer.of(7)),
    packet(forward({}).subarray(4, 20)),
    forward({ method: 99 }),
    forward({ path: '/site/ HTTP/1.1\r\nX: y' }),
    forward({ headers: [['X', 'a\r\nY: b']] }),
    forward({
      headers: [
        [8, '1'],
        [8, '2'],
      ],
    }),
    Buffer.concat([forward(put('/app/', 2)), bodyPacket(Buffer.from('too long'))]),
    Buffer.concat([forward(put('/app/', 9)), bodyPacket(Buffer.from('short'))]),
  ])
    expect(await (await connectAjp(server.port())).ask(bytes), bytes.toString('hex')).toBeUndefined();
  expect((await bystander.ask(forward({ path: '/site/' })))!.text).toBe('site');
  expect(server.logged('SPSC3007W')[0]!.text).toContain('It does not speak AJP.');
});

test('a wrong secret or an unknown attribute gets 403, and with no secret only loopback is opened', async () => {
  const server = await serverWith({ secret: 'assam' });
  const answerTo = async (...attributes: [string | number, string][]) =>
    (await connectAjp(server.port())).ask(forward({ path: '/site/', attributes }));
  const refusal = { status: 403, text: '', isReusable: false };
  expect([
    await answerTo(),
    await answerTo([12, 'other']),
    await answerTo([12, 'assam'], ['javax.servlet.include.path_info', '/WEB-INF/web.xml']),
  ]).toEqual([refusal, refusal, refusal]);
  expect((await answerTo([12, 'assam']))!.status).toBe(200);
  const open = await startServer(connectorConfig({ port: 0, protocol: 'AJP/1.3', address: '0.0.0.0' }));
  expect(open.server.info.connectors).toMatchObject([{ problem: { code: 'SPSC3006E' } }]);
});

test('a web server that goes, or falls silent, frees the application', async () => {
  const server = await serverWith({ connectionTimeout: 300 });
  const [leaving, silent] = [await connectAjp(server.port()), await connectAjp(server.port())];
  leaving.socket.write(forward({ path: '/app/hold' }));
  silent.socket.write(Buffer.concat([forward(put('/app/', 9)), bodyPacket(Buffer.from('a'))]));
  await silent.closed;
  await expect.poll(server.output).toEqual(expect.arrayContaining(['holding', 'broken off']));
  leaving.socket.end();
  await expect.poll(server.output).toContain('released');
});

test("the TLS attributes that Tomcat allows, IIS's among them, are accepted", async () => {
  const server = await startServer(connectorConfig({ port: 0, protocol: 'AJP/1.3' }));
  await server.deploy(folderNamed('site', { 'index.html': 'site' }));
  const names = [
    ...['ISSUER', 'SUBJECT', 'COOKIE', 'FLAGS', 'SERIALNUMBER'].map((name) => `CERT_${name}`),
    ...['SERVER_SUBJECT', 'SERVER_ISSUER', 'SECRETKEYSIZE', 'KEYSIZE'].map((name) => `HTTPS_${name}`),
    ...['cipher_suite', 'key_size', 'ssl_session', 'X509Certificate'].flatMap((name) => [
      `javax.servlet.request.${name}`,
      `jakarta.servlet.request.${name}`,
    ]),
  ];
  const { ask } = await connectAjp(server.port());
  const statusWith = async (...given: string[]) =>
    (await ask(forward({ path: '/site/', isTls: true, attributes: given.map((name) => [name, '1']) })))
      ?.status;
  expect([await statusWith(...names), await statusWith(...names, 'CERT_OTHER')]).toEqual([200, 403]);
});
