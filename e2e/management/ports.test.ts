import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { freePorts, makeHome } from '../support/home';
import { ask, occupyPort } from '../support/http';
import { bean, jolokiaAt } from '../support/jolokia';
import { lacksProgram } from '../support/machine';
import { scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

test('every port is on loopback, and only Jolokia can be given another address', async () => {
  const listen = vi.spyOn(net.Server.prototype, 'listen');
  onTestFinished(() => listen.mockRestore());
  const hosts = () => listen.mock.calls.flatMap(([options]) => ('port' in options ? options.host : []));
  await startServer({ 'config/osgi.config': 'osgiConsole: { port: 0, address: "0.0.0.0" }' });
  expect(hosts()).toEqual(['127.0.0.1', '::1', '127.0.0.1', '::1', '127.0.0.1', '::1']);
  listen.mockClear();
  await startServer({ 'config/management.config': 'jolokia: { port: 0, address: "::ffff:127.0.0.1" }' });
  expect(hosts()).toContain('::ffff:127.0.0.1');
});

test('a management port that is taken or turned off costs only itself', async () => {
  const { port, release } = await occupyPort();
  onTestFinished(async () => void (await release()));
  const server = await startServerIn(
    makeHome(scratch(), { 'config/osgi.config': 'osgiConsole: { enabled: false }' }),
    { jmxport: port },
  );
  expect(server.server.info).toMatchObject({ status: 'open', jolokiaUrl: undefined, consoleUrl: undefined });
  expect(server.logged('SPCN3008W').map(({ text }) => text)).toEqual([
    expect.stringContaining(`Jolokia cannot listen on port ${port}`),
  ]);
});

test('two instances run from one home, each on its own -configDir and -jmxport', async () => {
  const home = makeHome(scratch(), {
    ...freePorts('second'),
    'second/io.config': 'io: { workDirectory: "work2" }',
    'second/deployer.config': 'deployer: { pickupDir: "pickup2" }',
    'second/serviceability.config':
      'logs: { directory: "logs2" }, trace: { global: { directory: "logs2" } }, dump: { directory: "logs2" }',
  });
  const { port, release } = await occupyPort();
  const first = await spawnServer(home);
  await release();
  const second = await spawnServer(home, ['-configDir', 'second', '-jmxport', String(port)]);
  const war = await zipNamed('docs.war', { 'index.html': '' });
  await jolokiaAt(`https://localhost:${port}/jolokia`, home)
    .client()
    .execute(bean('Deployer'), 'deploy', war);
  expect([(await ask(first.port, '/docs/')).status, (await ask(second.port, '/docs/')).status]).toEqual([
    404, 200,
  ]);
  expect((await first.cli('list', '-configDir', 'second')).stdout).toContain('docs.war');
  expect(readFileSync(path.join(home, 'serviceability/logs/server.log'), 'utf8')).not.toContain('docs');
  await first.cli('stop', '-immediate', '-port', String(port));
  expect((await second.ended).stdout).toContain('<SPCN0003E>');
  expect([
    (await ask(first.port, '/')).status,
    /<SP\w+W>/.test(first.printed.stdout + second.printed.stdout),
  ]).toEqual([200, false]);
});

describe.skipIf(lacksProgram('keytool') || lacksProgram('openssl'))('-keystore', () => {
  const PASSWORD = 'pass word';
  const run = (home: string, command: string, words: string, ...more: string[]) =>
    execFileSync(command, [...words.split(' '), ...more], { cwd: home, stdio: 'pipe' });

  function withKeytool(type: string, algorithm: string, options = '') {
    return (home: string) => {
      const make = `${options}-genkeypair -keystore own -storetype ${type} -keyalg ${algorithm} -dname CN=localhost -ext san=dns:localhost`;
      run(home, 'keytool', make, '-storepass', PASSWORD, '-keypass', PASSWORD);
      return run(home, 'keytool', '-exportcert -rfc -keystore own', '-storepass', PASSWORD);
    };
  }
  function asPem(home: string) {
    run(
      home,
      'openssl',
      'req -x509 -newkey rsa:2048 -subj /CN=localhost -keyout own -out own',
      '-passout',
      `pass:${PASSWORD}`,
    );
    return run(home, 'openssl', 'x509 -in own');
  }

  test.for([
    ['JKS with an RSA key', withKeytool('JKS', 'RSA')],
    ['JKS with an EC key', withKeytool('JKS', 'EC')],
    ['PKCS#12', withKeytool('PKCS12', 'EC')],
    ['PKCS#12 from an old keytool', withKeytool('PKCS12', 'RSA', '-J-Dkeystore.pkcs12.legacy ')],
    ['PEM with an encrypted key', asPem, "The private key's password is wrong."],
  ] as const)(
    'takes %s, and says when the password is wrong',
    async ([, make, words = 'The password is wrong.']) => {
      const home = makeHome(scratch());
      const certificate = make(home);
      const locked = await startServerIn(home, { keystore: 'own', keystorePassword: 'a guess' });
      expect([locked.server.info.jolokiaUrl, locked.logged('SPCN3009E')[0]?.text]).toEqual([
        undefined,
        expect.stringContaining(words),
      ]);
      await locked.server.stop();
      const server = await startServerIn(home, { keystore: 'own', keystorePassword: PASSWORD });
      expect(server.logged('SPCN3009E')).toEqual([]);
      expect(
        (await jolokiaAt(server.server.info.jolokiaUrl!, home, certificate).get('/version')).status,
      ).toBe(200);
    },
  );
});

test('a PEM keystore may be saved as UTF-16, with any line ends', async () => {
  const { home, server: first } = await startServer();
  await first.stop();
  const file = path.join(home, 'config/management/keystore');
  writeFileSync(file, `\uFEFF${readFileSync(file, 'utf8').replaceAll('\n', '\r')}`, 'utf16le');
  expect((await startServerIn(home)).server.info.jolokiaUrl).toBeDefined();
});

test.for([
  ['absent', undefined, 'ENOENT'],
  ['empty', '', 'It is empty.'],
  ['a note', 'See the wiki.', 'none of the three formats'],
  ['a PEM that is garbled', '-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----', 'damaged'],
  ['a JKS that is cut short', Buffer.from('feedfeed00000002', 'hex'), 'damaged'],
] as const)('a keystore that is %s is refused with the cause', async ([, content, words]) => {
  const server = await startServerIn(makeHome(scratch(), content === undefined ? {} : { own: content }), {
    keystore: 'own',
  });
  expect(server.logged('SPCN3009E')[0]?.text).toContain(words);
});
