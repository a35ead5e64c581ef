import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import tls from 'node:tls';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { makeTemporaryFolder, writeFiles } from '../support/files';
import { containerConfig } from '../support/home';
import { lacksProgram } from '../support/machine';
import { run } from '../support/registry';
import { startServer } from '../support/test-server';

const PASSWORD = 'earlgrey';

describe.skipIf(['keytool', 'openssl'].some(lacksProgram))('keystores as people make them', () => {
  let folder: string;
  const read = (...names: string[]) =>
    names.map((name) => readFileSync(path.join(folder, name), 'utf8')).join('');

  beforeAll(() => {
    folder = makeTemporaryFolder();
    const openssl = (words: string) => run('openssl', words.split(' '), folder);
    const keytool = (words: string) =>
      run(
        'keytool',
        `-J-XX:TieredStopAtLevel=1 ${words} -storepass ${PASSWORD} -noprompt`.split(' '),
        folder,
      );
    const issue = (name: string, key: string, issuer?: string) =>
      openssl(
        `req -x509 ${key} -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt${issuer ? ` -CA ${issuer}.crt -CAkey ${issuer}.key` : ''}`,
      );
    const pack = (file: string, options: string) =>
      openssl(`pkcs12 -export ${options} -out ${file} -passout pass:${PASSWORD}`);
    issue('root', '-newkey ec -pkeyopt ec_paramgen_curve:P-256');
    issue('middle', '-newkey rsa:2048', 'root');
    issue('localhost', '-newkey rsa:2048', 'middle');
    issue('earlier', '-key localhost.key');
    const leaf = '-in localhost.crt -inkey localhost.key -certfile middle.crt';
    pack('openssl.p12', `${leaf} -name Tomcat`);
    pack('legacy.p12', `${leaf} -legacy`);
    pack('trust.p12', '-nokeys -in root.crt');
    openssl('x509 -in root.crt -outform DER -out root.der');
    openssl('pkcs8 -topk8 -in localhost.key -out locked.key -passout pass:assam');
    const adopt = `-importkeystore -srckeystore openssl.p12 -srcstorepass ${PASSWORD} -srcalias tomcat`;
    keytool('-importcert -keystore keytool.p12 -alias earlier -file earlier.crt');
    keytool('-genkeypair -keystore keytool.p12 -alias other -keyalg RSASSA-PSS -dname CN=other');
    keytool(`${adopt} -destkeystore keytool.p12`);
    keytool(`${adopt} -destkeystore keytool.jks -deststoretype JKS -destkeypass darjeeling`);
    keytool(
      `-genkeypair -keystore keytool.jks -alias other -keypass ${PASSWORD} -keyalg Ed25519 -dname CN=other`,
    );
    writeFiles(folder, {
      'jumbled.pem': read('middle.crt', 'locked.key', 'localhost.crt'),
      'mismatched.pem': read('localhost.crt', 'middle.key'),
      'cut.pem': read('localhost.key', 'localhost.crt', 'middle.crt').slice(0, -100),
      'cut.p12': readFileSync(path.join(folder, 'openssl.p12')).subarray(0, 900),
    });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  type Settings = { keystoreFile: string; truststoreFile?: string } & Record<string, unknown>;

  /** Why the port stays closed, or whether a client that knows only the root is answered. */
  async function outcomeOf({ keystoreFile, truststoreFile, ...more }: Settings) {
    const files = {
      keystoreFile: path.join(folder, keystoreFile),
      ...(truststoreFile && { truststoreFile: path.join(folder, truststoreFile), clientAuth: true }),
    };
    const connector = { port: 0, scheme: 'https', keystorePass: PASSWORD, ...files, ...more };
    const { server, port } = await startServer(containerConfig({ connectors: [connector] }));
    const { problem } = server.info.connectors[0]!;
    if (problem) return problem.reason;
    const own = { key: read('localhost.key'), cert: read('localhost.crt', 'middle.crt') };
    const socket = tls.connect({ port: port(), servername: 'localhost', ca: read('root.crt'), ...own });
    await once(socket.end('GET / HTTP/1.0\r\n\r\n'), 'data').finally(() => socket.destroy());
    return 'answered';
  }

  test.for<Settings>([
    { keystoreFile: 'openssl.p12' },
    { keystoreFile: 'openssl.p12', keyAlias: 'tomcat' },
    { keystoreFile: 'legacy.p12' },
    { keystoreFile: 'keytool.p12', keyAlias: 'tomcat' },
    { keystoreFile: 'keytool.jks', keyAlias: 'tomcat', keyPass: 'darjeeling' },
    { keystoreFile: 'jumbled.pem', keyPass: 'assam' },
    { keystoreFile: 'openssl.p12', truststoreFile: 'trust.p12' },
    { keystoreFile: 'openssl.p12', truststoreFile: 'root.der' },
  ])('%j serves its whole chain', async (settings) => {
    expect(await outcomeOf(settings)).toBe('answered');
  });

  test.for<[Settings, string]>([
    [{ keystoreFile: 'keytool.jks', keyAlias: 'tomcat' }, "The private key's password is wrong."],
    [{ keystoreFile: 'jumbled.pem' }, "The private key's password is wrong."],
    [{ keystoreFile: 'openssl.p12', keystorePass: 'assam' }, 'The password is wrong.'],
    [{ keystoreFile: 'keytool.jks', keyAlias: 'other' }, 'of type ed25519; convert it'],
    [{ keystoreFile: 'keytool.p12', keyAlias: 'other' }, 'An RSA-PSS key can be used only as the first'],
    [{ keystoreFile: 'openssl.p12', keyAlias: 'jetty' }, "no private key called 'jetty', only 'Tomcat'."],
    [{ keystoreFile: 'localhost.crt' }, 'It has no private key.'],
    [{ keystoreFile: 'root.der' }, 'It has no private key.'],
    [{ keystoreFile: 'trust.p12' }, 'It has no private key.'],
    [{ keystoreFile: 'mismatched.pem' }, 'It has no certificate for its private key.'],
    [{ keystoreFile: 'cut.pem' }, 'cut short'],
    [{ keystoreFile: 'cut.p12' }, 'cut short'],
    [{ keystoreFile: 'openssl.p12', truststoreFile: 'cut.p12' }, 'cut short'],
    [{ keystoreFile: 'openssl.p12', truststoreFile: 'root.key' }, 'It has no certificate.'],
  ])('%j is refused: %s', async ([settings, words]) => {
    expect(await outcomeOf(settings)).toContain(words);
  });
});
