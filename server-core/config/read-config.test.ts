import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { projectRoot, writeFiles, type Files } from '../../e2e/support/files';
import { folderNamed, scratch } from '../../e2e/support/scratch';
import { explain } from '../api/message';
import { readConfig } from './read-config';

const read = (files: Files) => readConfig(folderNamed('config', files));
const servletContainer = (settings: object) => ({
  'servletContainer.config': JSON.stringify({ servletContainer: settings }),
});

test("a new home's files say exactly what the defaults are", async () => {
  const { config, messages } = await read({});
  const repository = { ...config.repository, repositoryChain: Object.keys(config.repository.repositories) };
  expect(await readConfig(path.join(projectRoot, 'resources/home/config'))).toEqual({
    config: { ...config, repository },
    messages,
  });
  expect((await read({})).config.servletContainer.servletContainer.connectors).toMatchObject([
    { port: 8080 },
    { port: 8443 },
    { port: 8009 },
  ]);
});

test.for([
  '{ "io": { "workDirectory": "w" } }',
  '"io" : { "workDirectory" : "w" }',
  "// a comment with a {\n/* { */ io: { workDirectory: 'w', }, // no newline",
  '\uFEFF/* é */\r\n{\r\nio: { workDirectory: "w" } }\r\n',
])('reads %j', async (text) => {
  expect(await read({ 'io.config': text })).toMatchObject({
    config: { io: { io: { workDirectory: 'w' } } },
    messages: [],
  });
});

test('a list replaces the default list, and its entries take defaults', async () => {
  const { config } = await read(servletContainer({ connectors: [{ port: 1 }, { port: 2, enabled: false }] }));
  expect(config.servletContainer.servletContainer.connectors).toMatchObject([
    { port: 1, enabled: true },
    { port: 2, enabled: false },
  ]);
});

describe('a mistake is located', () => {
  test.for([
    ['{\n  "io": { "a": 1 "b": 2 }\n}', 2, 18, 'Did not expect'],
    ['"io": {\n  "a": 1 "b": 2\n}', 2, 10, 'Did not expect'],
    ['"io": { "workDirectory": "w\n}', 1, 28, 'The line ends inside a value.'],
    ['"io": {\n', 2, 1, 'The file ends too soon.'],
    ['"io": {}\n}', 2, 1, "Did not expect '}'"],
    ['"io": {\n  "workDirectory": "C:\\new\\temp" }', 2, 3, 'backslash'],
  ] as const)('in %j', async ([text, line, column, words]) => {
    const { config, messages } = await read({ 'io.config': text });
    expect(messages).toMatchObject([
      { inserts: { line, column, file: expect.stringMatching(/io\.config$/) } },
    ]);
    expect(explain(messages[0]!).message).toContain(words);
    expect(config.io.io.workDirectory).toBe('work');
  });

  test('and a wrong value leaves the other settings as they are', async () => {
    const text =
      'servletContainer: {\n  hostName: "box",\n  connectors: [{ port: 1 }, { port: "eighty" }]\n}';
    const { config, messages } = await read({ 'servletContainer.config': text });
    expect(messages).toMatchObject([
      { code: 'SPCO0006E', inserts: { path: 'servletContainer.connectors[1].port', line: 3, column: 31 } },
    ]);
    expect(config.servletContainer.servletContainer).toMatchObject({
      hostName: 'box',
      connectors: [{ port: 1, enabled: true }, { enabled: false }],
    });
  });

  test.for([
    ['serviceability', 'heapDump: { enabled: "no" }', 'SPCO3001E', 'heapDump.enabled'],
    ['servletContainer', 'servletContainer: { connectors: { port: 1 } }', 'SPCO0000E', 'must be a list'],
    ['io', 'io: []', 'SPCO0001E', "'io' must be a group"],
    ['serviceability', 'trace: { global: { levels: { "a*b": "info" } } }', 'SPCO0002E', "the key 'a*b'"],
    ['repository', 'repositories: { mine: { searchPattern: ["a"] } }', 'SPCO0004E', 'mine.searchPattern'],
    ['serviceability', 'trace: { global: { levels: { a: "loud" } } }', 'SPCO0005E', '"verbose"'],
    ['osgi', 'osgiConsole: { port: 1.5 }', 'SPCO0006E', 'is 1.5'],
    ['osgi', 'osgiConsole: { port: 70000 }', 'SPCO0007E', '65535'],
    ['deployer', 'deployer: { deploymentTimeoutSeconds: -1 }', 'SPCO0007E', 'at -1'],
    ['deployer', 'deployer: { version: "one" }', 'SPCO0008E', '"one"'],
    ['deployer', 'deployer: { version: 2 }', 'SPCO0009E', 'version 2'],
    ['deployer', 'deploy: { pickupDir: "in" }', 'SPCO0011E', "'deploy'"],
    ['deploy', '', 'SPCO0012W', 'deploy.config'],
    ['osgi', 'osgiConsole: { port: 02401 }', 'SPCO1000E', 'zero'],
    ['io', 'io: { workDirectory: work }', 'SPCO1001E', 'quotes'],
    ['io', 'io: { workDirectory: temp }', 'SPCO1001E', 'quotes'],
    ['osgi', 'osgiConsole: { port: 1e }', 'SPCO1002E', 'exponent'],
    ['io', '{ io: {} } io', 'SPCO1003E', "'i'"],
    ['io', 'io: {', 'SPCO1004E', 'too soon'],
    ['io', 'io: { workDirectory "w" }', 'SPCO1011E', 'Did not expect'],
  ] as const)('in %s.config, %s is %s', async ([name, text, code, words]) => {
    const { messages } = await read({ [`${name}.config`]: text });
    expect(messages.map((each) => [each.code, explain(each).message])).toEqual([
      [code, expect.stringContaining(words)],
    ]);
  });
});

test('each setting with no effect is accepted and reported once', async () => {
  const { messages } = await read(
    servletContainer({
      jvmRoute: 'jvm1',
      threadPool: { maxSize: 10, unknown: 1 },
      hostname: 'misspelt',
      listeners: [{ className: 'a.B' }, { className: 'a.C' }],
      connectors: [
        { maxThreads: 1, keystorePass: 'x' },
        { port: 8443, scheme: 'https', keystorePass: 'x' },
        { protocol: 'AJP/1.3' },
      ],
    }),
  );
  expect(new Set(messages.map(({ code }) => code))).toEqual(new Set(['SPCO3002W']));
  expect(
    messages.map(({ inserts }) => String(inserts.setting).replace('servletContainer.', '')).sort(),
  ).toEqual(['connectors[0].keystorePass', 'hostname', 'listeners', 'threadPool.unknown']);
});

test("a later connector's other value for one of Tomcat's keys is reported", async () => {
  const connectors = [{ maxPostSize: 1 }, { maxPostSize: 1, maxPartCount: 5 }, { maxPostSize: 2 }];
  const { messages } = await read({
    'servletContainer.config': JSON.stringify({ servletContainer: { connectors } }),
  });
  expect(messages).toMatchObject([{ inserts: { setting: 'servletContainer.connectors[2].maxPostSize' } }]);
});

test('a setting is named by its place in the file, although entries before it were dropped', async () => {
  const text = 'servletContainer: { connectors: [\n1,\n{ one: 1 },\n2,\n{ two: 2, secret: "x" }] }';
  const { messages } = await read({ 'servletContainer.config': text });
  const inert = messages.filter(({ code }) => code === 'SPCO3002W');
  expect(inert.map(({ inserts }) => `${inserts.line} ${inserts.setting}`).sort()).toEqual([
    '3 servletContainer.connectors[1].one',
    '5 servletContainer.connectors[3].secret',
    '5 servletContainer.connectors[3].two',
  ]);
});

test('any value anywhere still gives a whole config', async () => {
  const folder = scratch();
  const key = fc.constantFrom(
    'servletContainer',
    'connectors',
    'port',
    'realm',
    'logs',
    '__proto__',
    'constructor',
    '',
  );
  const values = fc.object({ key, maxDepth: 4 });
  const property = fc.asyncProperty(values, async (value) => {
    const { config } = await readConfig(writeFiles(folder, servletContainer(value)));
    for (const { port } of config.servletContainer.servletContainer.connectors)
      expect(Number.isInteger(port)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
