import { describe, expect, test } from 'vitest';
import { fileNamed } from '../e2e/support/scratch';
import { configFileNames } from './config/file-names';
import { formats, wordsOf } from './test-support/formats';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) =>
  Buffer.from(new Uint32Array([...text].map((each) => each.codePointAt(0)!)).buffer);

const harmless: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'two byte-order marks': (text) => `\uFEFF\uFEFF${text}`,
  "PowerShell's UTF-16": (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16, big-endian': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace('\n', '\r\n'),
  'no last line end': (text) => text.trimEnd(),
  'blank lines around it': (text) => `\n${text}\n\n`,
  "DOS's end-of-file mark": (text) => `${text}\x1a`,
  'tabs for its indents': (text) => text.replace(/^ +/gm, '\t'),
};

test('every config file has a sample', () =>
  expect(Object.keys(formats)).toEqual(expect.arrayContaining(configFileNames)));

describe.for(Object.entries(formats))('%s', ([name, { clean, read }]) => {
  const readAs = async (content: string | Buffer) => read(fileNamed(name, content));

  test.for(Object.entries(harmless))('reads the same with %s', async ([, save]) => {
    expect(await readAs(save(clean))).toEqual(await readAs(clean));
  });

  test('in Windows-1252 is read so only where its format says that, or in a title', async () => {
    const reading = readAs(Buffer.from(clean, 'latin1'));
    if (/\.(properties|MF|libd)$/.test(name)) expect(await reading).toEqual(await readAs(clean));
    else expect(await reading.catch(wordsOf)).toMatch(/Line \d is not valid UTF-8; save the file as UTF-8/);
  });

  test('in UTF-32 is refused as that', async () => {
    expect(await readAs(utf32(`\uFEFF${clean}`)).catch(wordsOf)).toMatch(/UTF-32; save the file as UTF-8/);
  });
});

test.for([
  ['io.config', String.raw`io: { workDirectory: "C:\Users\me" }`, /Line 1 .* backslash in '\\U' is dropped/],
  ['io.config', 'io: { workDirectory: "~/work" }', /'~' is taken as a folder's name/],
  ['io.config', 'io: { workDirectory: “work” }', /column 22.* curly quote/],
  ['osgi.config', 'osgiConsole: { port: 1, /* port: 3 */\n "port": 2 }', /Line 2 .* 'port' is given twice/],
  ['osgi.config', 'osgiConsole: { port: 1\n enabled: false }', /line 2.* comma or a colon is missing/],
  ['osgi.config', 'osgiConsole: { enabled: False }', /in lower case/],
  ['osgi.config', 'osgiConsole: { port: "2402" }', /'osgiConsole.port' must be a number and is "2402"/],
  ['osgi.config', 'osgiConsole = { port: 1 }', /A colon follows a name/],
  ['osgi.config', '# Mine\nosgiConsole: {}', /A comment starts with \/\//],
  ['package.json', '{ "name": "a", }', /no comma after the last entry/],
  ['package.json', '// Mine\n{}', /JSON has no comments/],
  ['package.json', "{ 'name': 'a' }", /JSON takes double quotes/],
  ['package.json', '{\u00a0"name": "a" }', /column 2.* special space/],
  ['MANIFEST.MF', 'Bundle-SymbolicName: a\nImport-Package: b;version=“[1,2)”\n', /Line 2 .* curly quote/],
  [
    'units.libd',
    'Library-SymbolicName: a\nImport-Bundle: b,\n\u00a0c\n',
    /Line 3 starts with a no-break space/,
  ],
  ['shop.plan', '<plan name=“a”/>', /column 12.* curly quote/],
  ['web.xml', `<web-app>${'<a>'.repeat(100_000)}`, /nested too deeply/],
  [
    'tomcat-users.xml',
    '<tomcat-users><user username="a" password="b&c"/></tomcat-users>',
    /Write & as &amp;/,
  ],
  [
    'tomcat-users.xml',
    '<tomcat-users>\n<user username="a" password="b" role="admin"/></tomcat-users>',
    /Line 2 .* no 'role'/,
  ],
] as const)('a slip in %s is named (%#)', async ([name, text, words]) => {
  const reading = async () => formats[name]!.read(fileNamed(name, text));
  expect(await reading().catch(wordsOf)).toMatch(words);
});
