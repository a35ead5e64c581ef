import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering, manifestOf } from '../support/apps';
import { bundleFiles, parFiles } from '../support/bundles';
import { inFolder, tarballOf, writeFiles, zipOf } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const page = { 'index.html': 'page' };
const webXml = (body: string) => ({ ...page, 'WEB-INF/web.xml': `<web-app>${body}</web-app>` });
const LINK = 0o120777;

describe('is named and served', () => {
  test.for([
    ['shop.war', page, 'war', 'shop.war', '0', '/shop'],
    ['Shop-2.1.WAR', page, 'war', 'Shop-2.1.WAR', '0', '/Shop-2.1'],
    ['port#tides.war', page, 'war', 'port#tides.war', '0', '/port/tides'],
    ['ROOT.war', page, 'war', 'ROOT.war', '0', '/'],
    ['wrapped.war', inFolder('wrapped', page), 'war', 'wrapped.war', '0', '/wrapped'],
    [
      'x.war',
      {
        ...page,
        ...manifestOf({
          'Bundle-SymbolicName': 'org.shop;singleton:=true',
          'Bundle-Version': '1.2.0',
          'Web-ContextPath': 'store/',
        }),
      },
      'war',
      'org.shop',
      '1.2.0',
      '/store',
    ],
    ['docs.zip', page, 'site', 'docs', '0', '/docs'],
    [
      'mac.zip',
      { ...inFolder('site', page), '__MACOSX/site/._index.html': '', '.DS_Store': '' },
      'site',
      'mac',
      '0',
      '/mac',
    ],
    ['tooled.zip', { ...page, 'package.json': '{"main":"index.js"}' }, 'site', 'tooled', '0', '/tooled'],
    ['x.zip', answering('@acme/shop', 'page'), 'node', '@acme/shop', '1.0.0', '/shop'],
    [
      'x.zip',
      answering('shop', 'page', { dmStudio: { contextPath: '/a/b' } }),
      'node',
      'shop',
      '1.0.0',
      '/a/b',
    ],
    [
      'bare.zip',
      answering('', 'page', { name: undefined, version: undefined }),
      'node',
      'bare',
      '0',
      '/bare',
    ],
  ] as const)('%s (case %#)', async ([fileName, files, type, name, version, contextPath]) => {
    const server = await startServer();
    expect(await server.deploy(await zipNamed(fileName, files))).toMatchObject({
      type,
      name,
      version,
      contextPath,
    });
    expect(await server.text(contextPath.replace(/\/?$/, '/'))).toBe('page');
  });

  test('a WAR whose only folder is part of its URLs keeps that folder', async () => {
    const server = await startServer();
    await server.deploy(await zipNamed('assets.war', { 'css/a.css': 'rule' }));
    expect(await server.text('/assets/css/a.css')).toBe('rule');
  });

  test('a zip written on Windows, with backslashes', async () => {
    const server = await startServer();
    await server.deploy(await zipNamed('docs.zip', { ...page, 'css\\a.css': 'rule' }));
    expect(await server.text('/docs/css/a.css')).toBe('rule');
  });

  test('a tarball with a repeated file', async () => {
    const server = await startServer();
    const repeat = { path: 'package/copy.html', type: 'Link', linkpath: 'package/index.html' } as const;
    await server.deploy(fileNamed('docs.tar.gz', tarballOf(inFolder('package', page), [repeat])));
    expect(await server.text('/docs/copy.html')).toBe('page');
  });

  test('a project that holds the home is copied without the work folder', async () => {
    const project = folderNamed('site', page);
    const server = await startServerIn(makeHome(project));
    await server.deploy(project);
    expect(await server.text('/site/')).toBe('page');
    expect((await server.ask('/site/home/work/deployer')).status).toBe(404);
  });
});

describe('is refused with its cause, leaving nothing behind', () => {
  const damaged = async (change: (zip: Buffer) => Buffer) =>
    fileNamed('a.war', change(await zipOf({ 'index.html': 'the content' })));
  const markEncrypted = (zip: Buffer) => {
    const record = zip.indexOf('PK\x01\x02');
    zip[record + 8] = 1;
    // An encrypted entry is stored with a header of 12 bytes.
    zip[record + 20]! += 12;
    return zip;
  };
  const tarball = tarballOf(
    inFolder('package', { ...page, 'big.txt': Array.from({ length: 9999 }, (_, n) => n).join() }),
  );

  test.for<[string, () => string | Promise<string>, string, string]>([
    ['a missing file', () => path.join(scratch(), 'gone.war'), 'SPDE0045E', 'gone.war'],
    [
      'an unknown file',
      () => fileNamed('notes.txt', 'hello'),
      'SPDE3000E',
      'not a folder, a zip or a tarball',
    ],
    [
      'an unknown zip',
      () => zipNamed('a.zip', { 'a.txt': '' }),
      'SPDE3000E',
      'package.json or index.html at its top',
    ],
    ['an empty folder', () => folderNamed('empty', {}), 'SPDE3000E', 'package.json or index.html at its top'],
    ['an empty WAR', () => fileNamed('a.war', ''), 'SPDE0046E', 'The file is empty.'],
    ['a web page saved as a WAR', () => fileNamed('a.war', '<html>Sign in'), 'SPDE0046E', 'not a zip'],
    ['half a zip', () => damaged((zip) => zip.subarray(0, 60)), 'SPDE0046E', 'cut short'],
    [
      'a changed byte',
      () => damaged((zip) => zip.fill('T', zip.indexOf('the content'), zip.indexOf('he content'))),
      'SPDE0046E',
      "'index.html' does not match its checksum",
    ],
    ['an encrypted zip', () => damaged(markEncrypted), 'SPDE0046E', 'password'],
    [
      'half a tarball',
      () => fileNamed('a.tgz', tarball.subarray(0, tarball.length / 2)),
      'SPDE0046E',
      'cut short',
    ],
    [
      'a tarball with a wrong checksum',
      () => fileNamed('a.tgz', Buffer.from(tarball).fill(0, tarball.length - 8, tarball.length - 4)),
      'SPDE0046E',
      'damaged',
    ],
    ['a broken web.xml', () => zipNamed('a.war', webXml('\n<open>')), 'SPDE3005E', 'Line 2'],
    [
      'a broken manifest',
      () => zipNamed('a.war', { 'META-INF/MANIFEST.MF': 'A: b\nc.d,e\n' }),
      'SPDE0023E',
      'Line 2',
    ],
    [
      'a broken package.json',
      () => folderNamed('a', { 'package.json': '{\n  "name": "a",\n}' }),
      'SPDE3005E',
      "Line 3, column 1: did not expect '}'",
    ],
    [
      'half a package.json',
      () => folderNamed('a', { 'package.json': '{ "name": "a"' }),
      'SPDE3005E',
      'ends too soon',
    ],
    [
      'a misspelt dmStudio key',
      () => folderNamed('a', answering('a', '', { dmStudio: { contextpath: '/b' } })),
      'SPDE3005E',
      'contextpath',
    ],
    ['a context path that climbs', () => folderNamed('a', answering('..', '')), 'SPDE3007E', "'..'"],
    ["a path below the console's", () => zipNamed('admin#api.war', page), 'SPDE3020E', 'the admin console'],
    ["the console's path", () => zipNamed('admin.war', page), 'SPDE3020E', 'the admin console'],
  ])('%s', async ([, make, code, words]) => {
    const server = await startServer();
    const problem = await server.refuse(await make());
    expect(problem).toMatchObject({ code, text: expect.stringContaining(words) });
    expect(server.logged(code)).toHaveLength(1);
    expect([server.revisions(), await server.list()]).toEqual([[], []]);
    expect((await server.ask('/')).status).toBe(200);
  });

  test.for([
    ['archiveBytes', 100],
    ['unpackedBytes', 1000],
    ['entries', 1],
  ] as const)('an archive over the limit on %s', async ([setting, limit]) => {
    const server = await startServer(deployerConfig({ limits: { [setting]: limit } }));
    const problem = await server.refuse(await zipNamed('a.war', { ...page, 'big.txt': 'x'.repeat(1000) }));
    expect(problem).toMatchObject({ code: 'SPDE3002E', inserts: { setting } });
    expect(server.revisions()).toEqual([]);
  });

  test('archives in archives, beyond the limit on their depth', async () => {
    const server = await startServer(deployerConfig({ limits: { archiveDepth: 1 } }));
    const par = await zipNamed('a.par', { ...parFiles('a'), 'b.jar': await zipOf(bundleFiles('b')) });
    expect(await server.refuse(par)).toMatchObject({
      code: 'SPDE3002E',
      inserts: { setting: 'archiveDepth' },
    });
  });
});

test("a PAR's member may have a slash before its name, as early tools wrote it", async () => {
  const server = await startServer();
  const member = await zipOf({ 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: one\n' });
  const files = { 'META-INF/MANIFEST.MF': 'Application-SymbolicName: old\n', '/one.jar': member };
  expect((await server.deploy(await zipNamed('old.par', files))).modules).toMatchObject([{ name: 'one' }]);
});

describe('an entry that leaves its folder', () => {
  test.for(['../../../../../out.txt', 'a/../../out.txt', '..\\..\\out.txt', '/../out.txt', 'C:\\out.txt'])(
    '%s is refused',
    async (entry) => {
      const server = await startServer();
      const files = { ...page, [entry]: 'escaped' };
      for (const artifact of [await zipNamed('a.war', files), fileNamed('a.tgz', tarballOf(files))]) {
        expect(await server.refuse(artifact)).toMatchObject({
          code: 'SPDE3001E',
          text: expect.stringContaining('out.txt'),
        });
      }
      expect([existsSync(path.join(server.home, 'out.txt')), server.revisions()]).toEqual([false, []]);
    },
  );

  describe.skipIf(process.platform === 'win32')('by a link', () => {
    test('is refused in a zip and in a tarball', async () => {
      const server = await startServer();
      const artifacts = [
        await zipNamed('a.war', { ...page, up: '../..' }, { up: LINK }),
        await zipNamed('a.war', { ...page, here: '.', up: 'here/..' }, { here: LINK, up: LINK }),
        fileNamed('a.tgz', tarballOf(page, [{ path: 'up', type: 'SymbolicLink', linkpath: server.home }])),
        fileNamed('a.tgz', tarballOf(page, [{ path: 'up', type: 'Link', linkpath: '../archive' }])),
      ];
      for (const artifact of artifacts) expect((await server.refuse(artifact)).code).toBe('SPDE3001E');
    });

    test("is refused in a site's folder", async () => {
      const site = folderNamed('site', { ...page, 'package.json': '{}' });
      symlinkSync(fileNamed('private.txt', 'private'), path.join(site, 'notes.txt'));
      expect(await (await startServer()).refuse(site)).toMatchObject({
        code: 'SPDE3001E',
        inserts: { entry: 'notes.txt' },
      });
    });

    test('is copied in for a Node app with a linked package, whose programs stay executable', async () => {
      const workspace = scratch();
      const library = writeFiles(path.join(workspace, 'words'), {
        'package.json': '{"name":"words","version":"1.0.0"}',
        'say.sh': '#!/bin/sh\nprintf linked',
      });
      chmodSync(path.join(library, 'say.sh'), 0o755);
      const say = "require('node:child_process').execFileSync(require.resolve('words/say.sh'))";
      const app = writeFiles(path.join(workspace, 'app'), {
        ...answering('app', '', { dependencies: { words: 'workspace:*' } }),
        'server.js': `require('node:http').createServer((_, response) => response.end(${say})).listen(1);`,
        'node_modules/.keep': '',
      });
      symlinkSync('../../words', path.join(app, 'node_modules/words'));
      const server = await startServer();
      await server.deploy(app);
      writeFiles(library, { 'say.sh': '#!/bin/sh\nprintf changed' });
      expect(await server.text('/app/')).toBe('linked');
    });
  });
});
