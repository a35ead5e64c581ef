import { describe, expect, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { bundleFiles, exporting, manifestText, parFiles, serving } from '../support/bundles';
import { inFolder, zipOf, type Files } from '../support/files';
import { zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const MANIFEST = 'META-INF/MANIFEST.MF';
const shop = serving('shop', "require('greet')", {
  'Bundle-Name': 'Café',
  'Import-Package': 'greet;version="[1.0,2.0)"',
});
const clean = String(shop[MANIFEST]);
const withManifest = (manifest: string | Buffer): Files => ({ ...shop, [MANIFEST]: manifest });

function foldedAfter(text: string, byte: number) {
  const bytes = Buffer.from(text);
  const cut = bytes.indexOf(byte) + 1;
  return Buffer.concat([bytes.subarray(0, cut), Buffer.from('\r\n '), bytes.subarray(cut)]);
}

async function serverWithRepository() {
  const server = await startServer();
  await server.addToRepository('greet-1.jar', exporting('greet@1.0.0', 'greet', "module.exports = 'one'"));
  await server.addToRepository('greet-2.jar', exporting('greet@2.0.0', 'greet', "module.exports = 'two'"));
  const warnings = () =>
    server.entries
      .filter(({ code }) => code?.endsWith('W'))
      .map(({ text }) => text)
      .join('\n');
  return { ...server, warnings };
}

describe('a bundle runs as the clean one does', () => {
  test.for<[string, Files, string, string?]>([
    ['with a byte-order mark', withManifest(`\uFEFF${clean}`), 'byte-order mark'],
    ['in UTF-16', withManifest(Buffer.from(`\uFEFF${clean}`, 'utf16le')), ''],
    ...['\n', '\r\n', '\r'].map((end): [string, Files, string] => [
      `with lines that end in ${JSON.stringify(end)}, but for the last`,
      withManifest(clean.trimEnd().replaceAll('\r\n', end)),
      "Java's tools would drop 'Import-Package'",
    ]),
    [
      'with headers in lower case',
      withManifest(clean.replace(/^[\w-]+:/gm, (name) => name.toLowerCase())),
      '',
    ],
    ['with a fold inside a character', withManifest(foldedAfter(clean, 0xc3)), ''],
    ['with a fold inside a quoted range', withManifest(foldedAfter(clean, ','.charCodeAt(0))), ''],
    ['with a very long line', withManifest(`Bundle-Description: ${'x'.repeat(100_000)}\n${clean}`), ''],
    [
      'with a localised name',
      {
        ...withManifest(clean.replace('Café', '%name')),
        'OSGI-INF/l10n/bundle.properties': 'name=Caf\\u00e9',
      },
      '',
    ],
    ['with an upper-case extension', shop, '', 'SHOP.JAR'],
    [
      'compressed as a folder on macOS',
      { ...inFolder('shop', shop), '__MACOSX/shop/._activator.js': '' },
      '',
      'shop.zip',
    ],
  ])('%s', async ([, files, warning, fileName = 'shop.jar']) => {
    const server = await serverWithRepository();
    const { name, version, modules } = await server.deploy(await zipNamed(fileName, files));
    expect([name, version, modules[0]!.title, await server.text('/shop/')]).toEqual([
      'shop',
      '1.0.0',
      'Café',
      'one',
    ]);
    expect(server.warnings()).toEqual(warning && expect.stringContaining(warning));
  });

  test('in a PAR that is wrapped, with a wrapped member', async () => {
    const server = await serverWithRepository();
    const par = { ...parFiles('mall'), 'SHOP.JAR': await zipOf(inFolder('shop', shop)), '.DS_Store': '' };
    await server.deploy(await zipNamed('MALL.PAR', inFolder('mall', par)));
    expect([await server.text('/shop/'), server.warnings()]).toEqual(['one', '']);
  });
});

test('a Maven-style version is shown as written, and wired as OSGi would write it', async () => {
  const server = await serverWithRepository();
  const deployed = await server.deploy(await zipNamed('a.jar', bundleFiles('a@1.2-SNAPSHOT')));
  expect([deployed.version, server.warnings()]).toEqual([
    '1.2-SNAPSHOT',
    expect.stringContaining('taken as 1.2.0.SNAPSHOT'),
  ]);
  await server.deploy(
    await zipNamed('b.jar', bundleFiles('b', { 'Require-Bundle': 'a;bundle-version="(1.2.0,1.2.1)"' })),
  );
});

test('a manifest that cannot be trusted is refused with the line and the cause', async () => {
  const server = await startServer();
  for (const [manifest, words] of [
    [
      'Manifest-Version: 1.0\n\nName: a/\nBundle-SymbolicName: a\n',
      /Line 4 .* Move it above the first blank line/,
    ],
    [
      `${manifestText('a')}Import-Package: b.c,\nd.e\n`,
      /Line 5 .* continues 'Import-Package', start it with one space/,
    ],
    [manifestText('a@${project.version}'), /Line 3 .* placeholder that the build did not fill in/],
    [`${manifestText('a')}Import-Package: b,\n c,\n d;version="[1,2)\n`, /Line 6 .* never closed/],
    [
      `${manifestText('a')}Import-Package: b\nImport-Package: c\n`,
      /Line 5 repeats 'Import-Package' from line 4/,
    ],
    [`${manifestText('a')}Import-Package: b,b\n`, /Line 4 .* imported twice/],
    [`${manifestText('a')}Provide-Capability: disk;size:Long=big\n`, /Line 4 .* not a whole number/],
    [`${manifestText('a')}Require-Capability: disk;filter:="(size>1)"\n`, /Line 4 .* at character 6/],
  ] as const) {
    const problem = await server.refuse(await zipNamed('a.jar', { [MANIFEST]: manifest }));
    expect(explain(problem).message).toMatch(words);
  }
});

test("a WAR's version may be in quotes, as a bundle's may", async () => {
  const war = await zipNamed('shop.war', { [MANIFEST]: 'Bundle-Version: "1.2"\n', 'index.html': '' });
  expect((await (await startServer()).deploy(war)).version).toBe('1.2');
});

test("a bundle's package.json with a byte-order mark has its dependencies installed", async () => {
  const server = await startServer();
  const files = {
    ...serving('shop', "require('tea')"),
    'package.json': `\uFEFF${JSON.stringify({ dependencies: { tea: 'file:tea' } })}`,
    'tea/package.json': '{ "name": "tea", "version": "1.0.0" }',
    'tea/index.js': "module.exports = 'green'",
  };
  await server.deploy(await zipNamed('shop.jar', files));
  expect(await server.text('/shop/')).toBe('green');
});
