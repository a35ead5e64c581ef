import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { manifestOf } from '../support/apps';
import type { Files } from '../support/files';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

async function serve(files: Files, fileName = 'shop.war') {
  const server = await startServer();
  await server.deploy(await zipNamed(fileName, files));
  return server;
}

describe('static files', () => {
  test('come with their type, and are not sent again while their ETag holds', async () => {
    const server = await serve({ 'app.css': 'body{}' });
    const { status, text, headers } = await server.ask('/shop/app.css');
    expect([status, text, headers['content-type']]).toEqual([200, 'body{}', 'text/css; charset=utf-8']);
    expect((await server.ask('/shop/app.css', { headers: { 'if-none-match': headers.etag } })).status).toBe(
      304,
    );
  });

  test('get a new ETag when a redeploy changes them without changing their size', async () => {
    const server = await startServer();
    const war = await zipNamed('shop.war', { 'a.txt': 'one' });
    await server.deploy(war);
    const { etag } = (await server.ask('/shop/a.txt')).headers;
    await server.deploy(await zipNamed('shop.war', { 'a.txt': 'two' }), true);
    expect((await server.ask('/shop/a.txt', { headers: { 'if-none-match': etag } })).text).toBe('two');
  });

  test('are served in ranges', async () => {
    const server = await serve({ 'digits.txt': '0123456789' });
    const part = await server.ask('/shop/digits.txt', { headers: { range: 'bytes=2-4' } });
    expect([part.status, part.text, part.headers['content-range']]).toEqual([206, '234', 'bytes 2-4/10']);
    expect((await server.ask('/shop/digits.txt', { headers: { range: 'bytes=50-' } })).status).toBe(416);
  });

  test('answer HEAD, and refuse POST', async () => {
    const server = await serve({ 'a.txt': 'four' });
    expect((await server.ask('/shop/a.txt', { method: 'HEAD' })).headers['content-length']).toBe('4');
    expect((await server.ask('/shop/a.txt', { method: 'POST' })).status).toBe(405);
  });

  test('may have any name', async () => {
    const server = await serve({ 'é 100% #1?.txt': 'odd', '.well-known/security.txt': 'known' });
    expect(await server.text(`/shop/${encodeURIComponent('é 100% #1?.txt')}`)).toBe('odd');
    expect(await server.text('/shop/.well-known/security.txt')).toBe('known');
  });
});

describe('a folder', () => {
  test('gets its slash and then its welcome file, and is never listed', async () => {
    const server = await serve({ 'index.html': 'top', 'help/index.htm': 'help', 'bare/a.txt': '' });
    expect((await server.ask('/shop/help?x=1')).headers.location).toBe('/shop/help/?x=1');
    expect([await server.text('/shop/'), await server.text('/shop/help/')]).toEqual(['top', 'help']);
    expect((await server.ask('/shop/bare/')).status).toBe(404);
  });

  test("takes its welcome files from web.xml, but can't be pointed at a private one", async () => {
    const list = ['WEB-INF/web.xml', 'start.html']
      .map((name) => `<welcome-file> ${name} </welcome-file>`)
      .join('');
    const webXml = `<web-app><welcome-file-list>${list}</welcome-file-list></web-app>`;
    const server = await serve({
      'index.html': 'default',
      'start.html': 'chosen',
      'WEB-INF/web.xml': webXml,
    });
    expect(await server.text('/shop/')).toBe('chosen');
  });

  test('at the root never redirects to another host', async () => {
    const server = await serve({ 'index.html': '', 'elsewhere.test/index.html': '' }, 'ROOT.war');
    expect((await server.ask('//elsewhere.test')).headers.location).toBe('/elsewhere.test/');
  });
});

describe('private files', () => {
  test('are not served, however the path is spelt', async () => {
    const secrets = { 'WEB-INF/secret.txt': 'secret', '.env': 'secret', 'page.php': 'secret' };
    const server = await serve({
      'index.html': '',
      'a/b.txt': '',
      ...secrets,
      ...manifestOf({ Key: 'secret' }),
    });
    const targets = [
      'WEB-INF/secret.txt',
      'web-inf/secret.txt',
      '%57EB-INF/secret.txt',
      '/WEB-INF/secret.txt',
      './WEB-INF/secret.txt',
      'a/../WEB-INF/secret.txt',
      'a/%2e%2e/WEB-INF/secret.txt',
      'a%2f..%2fWEB-INF%2fsecret.txt',
      'a\\..\\WEB-INF\\secret.txt',
      'WEB-INF%5csecret.txt',
      'WEB-INF/secret.txt%00.html',
      'META-INF/MANIFEST.MF',
      '.env',
      'page.php',
      '..%2f..%2f..%2fjournal.json',
      '%',
    ];
    for (const target of targets)
      expect([400, 404], target).toContain((await server.ask(`/shop/${target}`)).status);
  });

  test.skipIf(process.platform === 'win32')(
    'are not served through a link, though public ones are',
    async () => {
      const folder = folderNamed('shop.war', { 'index.html': 'public', 'WEB-INF/secret.txt': 'secret' });
      symlinkSync('WEB-INF', path.join(folder, 'open'));
      symlinkSync(path.join(folder, 'index.html'), path.join(folder, 'alias.html'));
      const server = await startServer();
      await server.deploy(folder);
      expect((await server.ask('/shop/open/secret.txt')).status).toBe(404);
      expect(await server.text('/shop/alias.html')).toBe('public');
    },
  );
});

test('the splash page lists the applications until one takes the root', async () => {
  const server = await serve({ 'index.html': '', ...manifestOf({ 'Bundle-SymbolicName': '<b>shop</b>' }) });
  expect(await server.text('/')).toContain('<a href="/shop/">&lt;b&gt;shop&lt;/b&gt;</a>');
  await server.deploy(await zipNamed('ROOT.war', { 'index.html': 'mine' }));
  expect(await server.text('/')).toBe('mine');
  expect((await server.ask('/admin/')).status).toBe(401);
  await server.undeploy('ROOT.war');
  expect(await server.text('/')).toContain('dm Studio');
});
