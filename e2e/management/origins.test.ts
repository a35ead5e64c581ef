import { expect, test } from 'vitest';
import { adminLogin } from '../support/http';
import { jolokiaAt } from '../support/jolokia';
import { startServer } from '../support/test-server';

const HAWTIO = 'http://localhost:8090';

async function start() {
  const server = await startServer({
    'config/management.config': `jolokia: { port: 0, allowedOrigins: ["${HAWTIO}"] }`,
  });
  return { server, ...jolokiaAt(server.server.info.jolokiaUrl!, server.home) };
}

test("an allowed origin passes with the headers that Hawtio's proxy forwards, and still needs a password", async () => {
  const { server, ask } = await start();
  const forwarded = { referer: `${HAWTIO}/`, 'sec-fetch-site': 'same-origin' };
  const post = { method: 'POST', body: '{"type":"version"}' };
  const answers = [
    await ask('/', { ...post, headers: { ...forwarded, origin: HAWTIO } }),
    await ask('/version', { headers: forwarded }),
    await ask('/', { ...post, headers: { origin: HAWTIO, authorization: '' } }),
    await ask('/', { ...post, headers: { origin: HAWTIO, host: 'rebound.example' } }),
    await server.ask('/admin/', { headers: { ...adminLogin, origin: HAWTIO } }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 401, 403, 403]);
});

test('a page at an allowed origin can call Jolokia itself', async () => {
  const { ask } = await start();
  const headers = { origin: HAWTIO, 'sec-fetch-site': 'cross-site' };
  const preflight = { ...headers, authorization: '', 'access-control-request-method': 'POST' };
  expect([
    await ask('/', { method: 'OPTIONS', headers: preflight }),
    await ask('/', { headers }),
  ]).toMatchObject([
    {
      status: 204,
      headers: {
        'access-control-allow-origin': HAWTIO,
        'access-control-allow-headers': expect.stringContaining('Authorization'),
      },
    },
    { status: 200, headers: { 'access-control-allow-origin': HAWTIO } },
  ]);
});

test('any other origin is refused, and the answer and the log name the setting', async () => {
  const { server, ask } = await start();
  for (const headers of [
    { origin: 'http://localhost:8091' },
    { origin: 'http://localhost:8091', referer: `${HAWTIO}/` },
    { referer: 'http://localhost:8091/hawtio/' },
    { origin: 'https://localhost:8090' },
    { origin: 'null', referer: `${HAWTIO}/` },
  ]) {
    const answer = await ask('/', { headers });
    expect([answer.status, answer.text, answer.headers['access-control-allow-origin']]).toEqual([
      403,
      expect.stringContaining("'jolokia.allowedOrigins' in management.config"),
      undefined,
    ]);
  }
  expect(server.logged('SPCN3015W').map(({ text }) => text)).toEqual([
    expect.stringMatching(/'http:\/\/localhost:8091'.*allowedOrigins/),
    expect.stringContaining("'https://localhost:8090'"),
  ]);
});
