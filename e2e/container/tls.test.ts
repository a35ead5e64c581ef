import { X509Certificate } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { echoApp } from '../support/apps';
import { makeTemporaryFolder } from '../support/files';
import { containerConfig } from '../support/home';
import { lacksProgram } from '../support/machine';
import { startProgram } from '../support/programs';
import { run } from '../support/registry';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe.skipIf(['keytool', 'openssl', 'curl', 'java'].some(lacksProgram))('HTTPS', () => {
  let keys: string;
  const inKeys = (name: string) => path.join(keys, name);
  beforeAll(() => {
    keys = makeTemporaryFolder();
    const keytool = (words: string) =>
      run('keytool', `${words} -storepass earlgrey -noprompt`.split(' '), keys);
    for (const [store, type] of [
      ['server.jks', 'JKS'],
      ['server.p12', 'PKCS12'],
    ]) {
      keytool(
        `-genkeypair -keystore ${store} -storetype ${type} -keypass earlgrey -alias tomcat -keyalg RSA -dname CN=localhost -ext san=dns:localhost`,
      );
      keytool(`-exportcert -rfc -keystore ${store} -alias tomcat -file ${store}.crt`);
    }
    for (const name of ['ann', 'eve'])
      run(
        'openssl',
        `req -x509 -newkey rsa:2048 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt`.split(' '),
        keys,
      );
    for (const [store, type] of [
      ['trust.jks', 'JKS'],
      ['trust.p12', 'PKCS12'],
    ])
      keytool(`-importcert -keystore ${store} -storetype ${type} -alias ann -file ann.crt`);
  });
  afterAll(() => rmSync(keys, { recursive: true }));

  const https = (store: string, more = {}) => ({
    port: 0,
    scheme: 'https',
    keystoreFile: inKeys(store),
    keystorePass: 'earlgrey',
    ...more,
  });
  const curl = async (port: number, target: string, ca: string, client?: string) => {
    const identity = client ? ['--cert', inKeys(`${client}.crt`), '--key', inKeys(`${client}.key`)] : [];
    const { status, stdout } = await startProgram('curl', [
      '-s',
      '--noproxy',
      '*',
      '--cacert',
      ca,
      ...identity,
      `https://localhost:${port}${target}`,
    ]).ended;
    return status === 0 ? stdout : 'refused';
  };

  test("is served to curl from keytool's JKS and PKCS#12 files, and from the home's own PEM", async () => {
    const connectors = [
      https('server.jks', { keyAlias: 'Tomcat' }),
      https('server.p12'),
      { port: 0, scheme: 'https' },
    ];
    const server = await startServer(containerConfig({ connectors }));
    await server.deploy(folderNamed('app', echoApp('app')));
    const certificates = [
      inKeys('server.jks.crt'),
      inKeys('server.p12.crt'),
      path.join(server.home, 'config/management/keystore'),
    ];
    for (const [index, ca] of certificates.entries())
      expect(JSON.parse(await curl(server.port(index), '/app/', ca)).headers).toMatchObject({
        'x-forwarded-proto': 'https',
        'x-forwarded-port': String(server.port(index)),
      });
  });

  test('with clientAuth admits only those in the truststore, and tells Node and Java applications who came', async () => {
    const connectors = [
      ...['trust.jks', 'trust.p12', 'ann.crt'].map((store) =>
        https('server.p12', { clientAuth: 'true', truststoreFile: inKeys(store) }),
      ),
      https('server.p12', { clientAuth: 'want', truststoreFile: inKeys('trust.jks') }),
    ];
    const server = await startServer(containerConfig({ connectors }));
    await server.deploy(folderNamed('app', echoApp('app')));
    const ca = inKeys('server.p12.crt');
    const seen = async (index: number, client?: string) => {
      const answer = await curl(server.port(index), '/app/', ca, client);
      return answer === 'refused' ? answer : JSON.parse(answer).headers['x-forwarded-client-cert'];
    };
    const ann = new X509Certificate(readFileSync(inKeys('ann.crt'))).raw.toString('base64');
    for (const index of [0, 1, 2])
      expect([await seen(index, 'ann'), await seen(index, 'eve'), await seen(index)]).toEqual([
        ann,
        'refused',
        'refused',
      ]);
    expect([await seen(3, 'ann'), await seen(3, 'eve'), await seen(3)]).toEqual([ann, undefined, undefined]);

    const subject =
      '((java.security.cert.X509Certificate[]) request.getAttribute("jakarta.servlet.request.X509Certificate"))[0].getSubjectX500Principal()';
    await server.deploy(
      folderNamed('who.war', {
        'index.jsp': `<%= request.isSecure() + " " + request.getRequestURL() + " " + ${subject} %>`,
      }),
    );
    expect(await curl(server.port(), '/who/', ca, 'ann')).toBe(
      `true https://localhost:${server.port()}/who/ CN=ann`,
    );
  });

  test('stays closed, and says why, with a wrong password, alias or file, or nobody to trust', async () => {
    const wrongs = [
      { keystorePass: 'assam' },
      { keyAlias: 'other' },
      { keystoreFile: 'absent' },
      { clientAuth: true },
    ];
    const server = await startServer(
      containerConfig({ connectors: [{ port: 0 }, ...wrongs.map((each) => https('server.jks', each))] }),
    );
    expect(server.server.info.connectors.map(({ problem }) => problem?.reason)).toEqual([
      undefined,
      ...['password is wrong', "no private key called 'other'", 'ENOENT', 'truststoreFile'].map((words) =>
        expect.stringContaining(words),
      ),
    ]);
  });
});
