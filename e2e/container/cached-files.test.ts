import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SETTLE_MS } from '../../server-core/container/site/file-cache';
import { constraint } from '../support/apps';
import { writeFiles, type Files } from '../support/files';
import { connectorConfig } from '../support/home';
import { adminLogin, type Ask } from '../support/http';
import { webXml } from '../support/java';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

/** The clock is put forward, since a file that has only just been written is not kept in memory. */
async function serving(name: string, files: Files, home?: Files) {
  const server = await startServer(home);
  await server.deploy(folderNamed(name, files));
  vi.useFakeTimers({ now: Date.now() + 2 * SETTLE_MS, toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  /** Gives the answer from the disk. One from memory differs from it only in the order of its headers. */
  const cache = async (target: string, options?: Ask) => {
    const first = await server.ask(target, options);
    await expect
      .poll(async () => Object.keys((await server.ask(target, options)).headers))
      .not.toEqual(Object.keys(first.headers));
    return first;
  };
  return { server, cache };
}

test('a file from memory has the headers that it had from the disk, and is asked for in the same ways', async () => {
  const { server, cache } = await serving('shop', { 'index.html': 'tea pot' });
  const { headers, text } = await cache('/shop/');
  expect(await server.ask('/shop/')).toMatchObject({
    text,
    headers: { ...headers, date: expect.anything() },
  });
  const answerTo = async (options: Ask) => {
    const { status, text } = await server.ask('/shop/', options);
    return `${status} ${status < 400 ? text : ''}`;
  };
  expect([
    await answerTo({ headers: { 'if-none-match': headers.etag } }),
    await answerTo({ headers: { 'if-modified-since': headers['last-modified'] } }),
    await answerTo({ headers: { 'if-none-match': '"other"' } }),
    await answerTo({ headers: { 'if-match': '"other"' } }),
    await answerTo({ headers: { range: 'bytes=4-' } }),
    await answerTo({ method: 'HEAD' }),
    await answerTo({ method: 'POST' }),
  ]).toEqual(['304 ', '304 ', '200 tea pot', '412 ', '206 pot', '200 ', '405 ']);
});

test('a file that is written after it was kept is served as it is now', async () => {
  const { server, cache } = await serving('shop', { 'index.htm': 'tea', 'stock.txt': 'one' });
  await cache('/shop/stock.txt');
  await cache('/shop/');
  const content = path.join(server.home, 'work/deployer/revisions', server.revisions()[0]!, 'content');
  writeFiles(content, { 'stock.txt': 'two', 'index.html': 'a better welcome' });
  expect([await server.text('/shop/stock.txt'), await server.text('/shop/')]).toEqual([
    'two',
    'a better welcome',
  ]);
});

test('a file that one user was allowed is not then given to anyone', async () => {
  const login = '<login-config><auth-method>BASIC</auth-method></login-config>';
  const files = {
    ...webXml(constraint('/secret.txt', 'admin') + login),
    'secret.txt': 'secret',
    'open.txt': 'open',
  };
  const { server, cache } = await serving('shop.war', files);
  expect((await server.ask('/shop/secret.txt', { headers: adminLogin })).text).toBe('secret');
  await cache('/shop/open.txt');
  expect((await server.ask('/shop/secret.txt')).status).toBe(401);
});

test('a file from memory is compressed only for a client that takes that', async () => {
  const page = 'tea '.repeat(2000);
  const { server, cache } = await serving(
    'shop',
    { 'index.html': page },
    connectorConfig({ port: 0, compression: 'on' }),
  );
  await cache('/shop/');
  const packed = await server.ask('/shop/', { headers: { 'accept-encoding': 'gzip' } });
  expect([packed.headers['content-encoding'], await server.text('/shop/')]).toEqual(['gzip', page]);
});
