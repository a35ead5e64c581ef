/** Manifests and XML files that Java or Tomcat would take. */
import { describe, expect, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { exporting } from '../support/bundles';
import { lacksJdk } from '../support/java';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const page = { 'index.html': 'open' };
const manifest = (text: string) => ({
  'META-INF/MANIFEST.MF': Buffer.from(`Manifest-Version: 1.0\r\n${text}\r\n`, 'latin1'),
});

test('a manifest in Windows-1252 gets a warning, unless the damage is in a name or a wiring header', async () => {
  const server = await startServer();
  for (const [name, more] of [
    ['shop.war', ''],
    ['tea.jar', '\r\nBundle-SymbolicName: tea'],
  ]) {
    const { warnings = [] } = await server.deploy(
      await zipNamed(name!, { ...page, ...manifest(`Built-By: J\xfcrgen${more}`) }),
    );
    expect(warnings.map((each) => explain(each).message)).toEqual([
      expect.stringContaining('Line 2 (Built-By) is not valid UTF-8'),
    ]);
  }
  for (const header of ['Bundle-SymbolicName', 'Import-Package', 'Web-ContextPath'])
    expect((await server.refuse(await zipNamed('other.war', manifest(`${header}: caf\xe9`)))).text).toContain(
      'Line 2 is not valid UTF-8',
    );
});

test('only a manifest of version 2 must not repeat an import', async () => {
  const server = await startServer();
  await server.deploy(folderNamed('lib', exporting('lib', 'lib', '')));
  const headers = 'Bundle-SymbolicName: app\r\nImport-Package: lib,lib;version=9';
  expect(
    (await server.refuse(folderNamed('app', manifest(`Bundle-ManifestVersion: 2\r\n${headers}`)))).text,
  ).toContain('imported twice');
  expect(await server.deploy(folderNamed('app', manifest(headers)))).toMatchObject({
    state: 'ACTIVE',
    warnings: [{ code: 'SPDE3011W' }],
  });
});

test.for(['', '\r\nImport-Package: absent;resolution:=optional'])(
  "a WAR's malformed Bundle-Version gets a warning, with %j",
  async (more) => {
    const server = await startServer();
    const { warnings = [] } = await server.deploy(
      await zipNamed('shop.war', { ...page, ...manifest(`Bundle-Version: \${version}${more}`) }),
    );
    expect(warnings.map(({ reason }) => reason)).toEqual([
      expect.stringContaining("'${version}' is not a version"),
    ]);
    expect(await server.text('/shop/')).toBe('open');
  },
);

describe('entities in web.xml', () => {
  const withEntities = (declarations: string, content: string) =>
    folderNamed('shop.war', {
      'start.html': 'start',
      'WEB-INF/web.xml': `<?xml version="1.0"?>\n<!-- <!ENTITY page "wrong"> -->\n<!DOCTYPE web-app [\n${declarations}\n]>\n<web-app><!-- &absent; -->${content}</web-app>`,
    });

  test('may hold text, markup and each other', async () => {
    const server = await startServer();
    const declarations = `<!ENTITY page 'start.html'> <!ENTITY unused SYSTEM "other.xml">
      <!ENTITY list "<welcome-file-list><welcome-file>&page;</welcome-file></welcome-file-list>">`;
    await server.deploy(withEntities(declarations, '&list;'));
    expect(await server.text('/shop/')).toBe('start');
  });

  test('are bounded, and never external', async () => {
    const server = await startServer();
    const laughs = Array.from(
      { length: 10 },
      (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
    );
    for (const [declarations, words] of [
      [`<!ENTITY e0 "ha">${laughs.join('')}`, 'expand to too much text'],
      ['<!ENTITY e10 "&e10;">', 'holds itself'],
      [`<!ENTITY e10 SYSTEM "${fileNamed('secret.txt', 'hush')}">`, 'is in another file'],
    ])
      expect(
        await server.refuse(withEntities(declarations!, '<description>&e10;</description>')),
      ).toMatchObject({
        code: 'SPDE3005E',
        text: expect.stringContaining(words!),
      });
  });
});

test.skipIf(lacksJdk())(
  'Tomcat gets a context.xml whose declared encoding is wrong, and a decomposed name',
  { timeout: 180_000 },
  async () => {
    const server = await startServer();
    const context = (declared: string) =>
      `<?xml version="1.0" encoding="${declared}"?><Context><Parameter name="tea" value="thé"/></Context>`;
    const jsp =
      '<%@ page contentType="text/plain;charset=UTF-8" %><%= application.getInitParameter("tea") %>';
    for (const bytes of [
      Buffer.from(context('UTF-16')),
      Buffer.from(context('UTF-8'), 'latin1'),
      Buffer.from(`\ufeff${context('UTF-8')}`, 'utf16le'),
    ]) {
      const files = {
        'index.jsp': jsp,
        'META-INF/context.xml': bytes,
        ['é/é.txt'.normalize('NFD')]: 'accent',
      };
      const { warnings } = await server.deploy(await zipNamed('shop.war', files), true);
      expect([await server.text('/shop/'), warnings]).toMatchObject(['thé', [{ code: 'SPDE3191W' }]]);
    }
    expect(await server.text(encodeURI('/shop/é/é.txt'.normalize('NFC')))).toBe('accent');
  },
);
