/** Archives that Java or Tomcat would take. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { answering } from '../support/apps';
import { inFolder, tarballOf, zipOf } from '../support/files';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const SCRIPT = Buffer.from('#!/bin/bash\nexec java -jar "$0"\n');
const page = { 'index.html': 'open' };
const join = (...parts: (string | Buffer)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));

async function withRootEntry() {
  const zip = await zipOf({ x: '', ...page });
  for (const nameAt of [30, zip.indexOf('PK\x01\x02') + 46]) zip.write('/', nameAt);
  return zip;
}

test.for<[string, string, () => Promise<Buffer> | Buffer]>([
  ['a launch script before it', 'shop.war', async () => join(SCRIPT, await zipOf(page))],
  ['bytes after its end', 'shop.war', async () => join(await zipOf(page), '\r\n', Buffer.alloc(4000))],
  ['both', 'shop.war', async () => join(SCRIPT, await zipOf(page), 'signed')],
  ['an entry named /', 'shop.war', withRootEntry],
  [
    'a slash before each name',
    'shop.war',
    () => zipOf({ '/index.html': 'open', '/css/a.css': '', '/leaf.jar': '' }),
  ],
  ['no compression around a tar', 'shop.tar', () => gunzipSync(tarballOf(page))],
  [
    'a Node app in a plain tar',
    'app.tar',
    () => gunzipSync(tarballOf(inFolder('package', answering('shop', 'open')))),
  ],
  ['one WAR in it', 'build.zip', async () => zipOf({ 'shop.war': await zipOf(page) })],
  [
    'one WAR in a folder',
    'build.zip',
    async () => zipOf({ 'target/shop.war': await zipOf(page), '__MACOSX/._shop': '' }),
  ],
])('an archive with %s deploys', async ([, name, make]) => {
  const server = await startServer();
  await server.deploy(fileNamed(name, await make()));
  expect(await server.text('/shop/')).toBe('open');
});

test("a zip's WAR keeps its name through a restart, and counts as no project", async () => {
  const first = await startServer();
  await first.deploy(await zipNamed('build.zip', { 'shop.war': await zipOf(page) }));
  await first.server.stop();
  const server = await startServerIn(first.home);
  expect(await server.list()).toMatchObject([
    { name: 'shop.war', type: 'war', state: 'ACTIVE', isBuilt: undefined },
  ]);
});

test('a WAR that is cut short just after one of its jars is not taken for that jar', async () => {
  const server = await startServer();
  const jar = await zipOf(page);
  const war = await zipOf({ 'WEB-INF/lib/a.jar': jar, 'later.txt': 'x'.repeat(500) });
  const cut = war.subarray(0, war.indexOf(jar) + jar.length + 100);
  for (const bytes of [cut, join(SCRIPT, cut)])
    expect((await server.refuse(fileNamed('shop.war', bytes))).code).toBe('SPDE0046E');
});

test.skipIf(process.platform === 'win32')(
  "a zip's rooted name stays in its folder, and a tar's is refused",
  async () => {
    const server = await startServer();
    const outside = path.join(scratch(), 'out.txt');
    await server.deploy(await zipNamed('shop.war', { ...page, [outside]: 'inside' }));
    expect([existsSync(outside), await server.text(`/shop${outside}`)]).toEqual([false, 'inside']);
    expect((await server.refuse(fileNamed('tea.tgz', tarballOf({ ...page, '/out.txt': '' })))).code).toBe(
      'SPDE3001E',
    );
  },
);

test('a name in a legacy code page gets a warning', async () => {
  const server = await startServer();
  const zip = (await zipOf({ ...page, 'NAME.txt': '' }))
    .toString('latin1')
    .replaceAll('NAME', '\xcb\xb5\xc3\xf7');
  const { warnings } = await server.deploy(fileNamed('shop.war', Buffer.from(zip, 'latin1')));
  expect(warnings).toMatchObject([{ code: 'SPDE3190W', inserts: { name: expect.stringMatching(/\.txt$/) } }]);
  expect(
    (await server.deploy(await zipNamed('tea.war', { ...page, '说明.txt': '' }))).warnings,
  ).toBeUndefined();
});

test('a name answers to its composed and its decomposed form', async () => {
  const server = await startServer();
  const [composed, decomposed] = ['café'.normalize('NFC'), 'café'.normalize('NFD')];
  await server.deploy(await zipNamed('shop.zip', { ...page, [`${decomposed}/${composed}.txt`]: 'tea' }));
  for (const name of [composed, decomposed])
    expect(await server.text(encodeURI(`/shop/${name}/${name}.txt`))).toBe('tea');
});

test.for(['index.htm', 'Index.html', 'INDEX.HTM'])('a site may have %s for its page', async (name) => {
  const server = await startServer();
  await server.deploy(folderNamed('shop', { [name]: 'open', [`help/${name}`]: 'help' }));
  expect([await server.text('/shop/'), await server.text('/shop/help/')]).toEqual(['open', 'help']);
});
