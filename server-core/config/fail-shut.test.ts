import { describe, expect, test } from 'vitest';
import { folderNamed } from '../../e2e/support/scratch';
import { explain } from '../api/message';
import { readConfig } from './read-config';

async function read(name: string, content: string | Buffer) {
  const { config, messages } = await readConfig(folderNamed('config', { [`${name}.config`]: content }));
  const container = config.servletContainer.servletContainer;
  return {
    config,
    container,
    openPorts: container.connectors.filter(({ enabled }) => enabled).map(({ port }) => port),
    said: messages.map((each) => explain(each).message).join('\n'),
  };
}

const readContainer = (settings: string) => read('servletContainer', `servletContainer: { ${settings} }`);
const NOT_TEXT = Buffer.from([0xc3, 0x28]);

test.for([
  'osgiConsole: { enabled: "false" }',
  'osgiConsole: { enabled: 0 }',
  'osgiConsole: { enabled: null }',
  'osgiConsole: { port: -1 }',
  'osgiConsole: false',
  'osgiConsole: [{ enabled: false }]',
  'osgiConsole: { enabled: False }',
  NOT_TEXT,
])('the console is closed by %s', async (text) => {
  const { config, said } = await read('osgi', text);
  expect([config.osgi.osgiConsole.enabled, said]).toEqual([
    false,
    expect.stringContaining('console stays closed'),
  ]);
});

test.for([
  'jolokia: { enabled: "false" }',
  'jolokia: { port: "9000", address: "0.0.0.0" }',
  'jolokia: { address: "" }',
  'jolokia: "off"',
  'jolokia: { enabled: false',
  NOT_TEXT,
])('Jolokia is closed by %s', async (text) => {
  const { config, said } = await read('management', text);
  expect([config.management.jolokia.enabled, said]).toEqual([
    false,
    expect.stringContaining('Jolokia stays closed'),
  ]);
});

describe('connectors', () => {
  test.for([
    'enabled: "false"',
    'port: -1',
    'address: 127',
    'protocol: "AJP"',
    'scheme: "HTTPS"',
    'secure: "true"',
    'SSLEnabled: "true"',
    'sslProtocol: "TLS1.3"',
    'keystoreFile: ""',
    'keystorePass: 1234',
    'keyPass: 1234',
    'keyAlias: 1',
    'truststoreFile: ["a"]',
    'truststorePass: 1234',
    'secret: 1234',
    'requiredSecret: ""',
    'encodedReverseSolidusHandling: "refuse"',
  ])('%s closes its own and no other', async (setting) => {
    const { openPorts, said } = await readContainer(
      `connectors: [7, { port: 1 }, { ${setting} }, { port: 3 }]`,
    );
    expect([openPorts, said.split('\n')[1]]).toEqual([
      [1, 3],
      expect.stringContaining('that connector stays closed'),
    ]);
  });

  test.for([
    'servletContainer: { connectors: { port: 1, scheme: "https" } }',
    'servletContainer: { configDir: 1 }',
    'servletContainer: []',
    'servletContainer: { connectors: [{ port: 1 } { port: 2 }] }',
    NOT_TEXT,
  ])('%s closes all', async (text) => {
    const { openPorts, said } = await read('servletContainer', text);
    expect([openPorts, said]).toEqual([[], expect.stringContaining('every connector stays closed')]);
  });

  test('a clientAuth that is not understood requires a certificate, and says so', async () => {
    const { container, said } = await readContainer('connectors: [{ scheme: "https", clientAuth: "no" }]');
    expect([container.connectors[0]!.clientAuth, said]).toEqual([
      true,
      expect.stringContaining('must show a certificate'),
    ]);
  });
});

test.for(['realm: "users.xml"', 'realm: { pathname: 1 }', 'realm: { digest: true }'])(
  '%s leaves no users',
  async (text) => {
    const { container, said } = await readContainer(text);
    expect([container.realm.pathname, said]).toEqual([
      undefined,
      expect.stringContaining('nobody can sign in'),
    ]);
  },
);

test('a wrong cluster name does not join the default cluster', async () => {
  const { container, said } = await readContainer(
    'cluster: { redis: "redis://localhost", name: "my tests" }',
  );
  expect([container.cluster, said]).toEqual([undefined, expect.stringContaining('joins no cluster')]);
});

test.for(['deployer: { bundleSearchSeconds: "0" }', 'deployer: 0', 'deployer: {'])(
  '%s does not turn on the search of Maven repositories',
  async (text) => {
    const { config, said } = await read('deployer', text);
    expect([config.deployer.deployer.bundleSearchSeconds, said]).toEqual([
      0,
      expect.stringContaining('only on request'),
    ]);
  },
);

test.for([
  ['"a.example"', []],
  ['null', []],
  ['["*"]', []],
  ['["http://a.example", "B.example", "a.example:80"]', ['b.example']],
] as const)('allowedHosts: %s allows %j', async ([value, allowed]) => {
  const { container, said } = await readContainer(`allowedHosts: ${value}`);
  expect([container.allowedHosts, said]).toEqual([
    allowed,
    expect.stringContaining('Until this is corrected'),
  ]);
});

test.for([
  ['"http://a.example"', []],
  ['["*", "null", "a.example", "http://*.example", "http://a.example/hawtio", "file:///"]', []],
  ['[1, "HTTPS://A.example:443/"]', ['https://a.example']],
] as const)('allowedOrigins: %s allows %j', async ([value, allowedOrigins]) => {
  const { config, said } = await read('management', `jolokia: { allowedOrigins: ${value} }`);
  expect([config.management.jolokia, said]).toMatchObject([
    { enabled: true, allowedOrigins },
    expect.stringContaining('Until this is corrected'),
  ]);
});

test('a wrong value that guards nothing closes nothing', async () => {
  const container = await readContainer('jvmRoute: 1, connectors: [{ port: 1, compression: "yes" }]');
  const osgi = await read('osgi', 'frameworkProperties: 1');
  expect([container.openPorts, osgi.config.osgi.osgiConsole.enabled]).toEqual([[1], true]);
  expect(container.said + osgi.said).not.toContain('Until');
});
