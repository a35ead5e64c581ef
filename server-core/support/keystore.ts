import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import writeFileAtomic from 'write-file-atomic';
import { reasonOf } from '../api/failure';
import { errorCode, makeFolder } from './files';
import { decodeText, readBytes, wideEncodingOf } from './text';

const JKS = 'feedfeed';
const JCEKS = 'cececece';
const VALID_YEARS = 10;
const [DNS_NAME, IP_ADDRESS] = [2, 7] as const;

export interface Keystore {
  readonly file: string;
  readonly password: string;
  readonly alias?: string;
  /** It is the home's own, which is made when it is first needed. */
  readonly isDefault: boolean;
}

export async function openKeystore(
  { file, password, alias, isDefault }: Keystore,
  hostName: string,
): Promise<SecureContextOptions> {
  if (isDefault) await createKeystoreIfMissing(file, hostName);
  return readKeystore(file, password, alias);
}

/** A key and its certificates, from a JKS, PKCS#12 or PEM file. Throws an error that says what is wrong. */
async function readKeystore(file: string, password: string, alias?: string): Promise<SecureContextOptions> {
  const bytes = await readBytes(file);
  const magic = bytes.toString('hex', 0, 4);
  if (magic === JCEKS)
    throw new Error('It is a JCEKS file; convert it to PKCS#12 with keytool -importkeystore.');
  try {
    const isDer = magic.startsWith('30');
    if (magic === JKS || (isDer && alias)) return usable(await readWithJavaRules(bytes, password, alias));
    const text = pemTextOf(bytes);
    if (text.includes('-----BEGIN ')) return usable(fromPem(text, password));
    if (!isDer) throw new Error('It is none of the three formats.');
    return await fromPkcs12(bytes, password);
  } catch (error) {
    if (error instanceof RangeError) throw new Error('It is damaged, or cut short.', { cause: error });
    const isWrongPassword = /password|mac verify|bad decrypt|recover key/i.test(reasonOf(error));
    throw isWrongPassword ? new Error('The password is wrong.', { cause: error }) : error;
  }
}

/** The certificates to trust, from a file in any of the three formats. */
export async function readTruststore(file: string, password: string): Promise<string[]> {
  const bytes = await readBytes(file);
  let text = pemTextOf(bytes);
  if (!text.includes('-----BEGIN ')) {
    const { toPem } = (await import('jks-js')).default;
    text = Object.values(toPem(bytes, password))
      .flatMap(({ ca, cert }) => ca ?? cert ?? [])
      .join('\n');
  }
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  if (!certificates) throw new Error('It has no certificate.');
  return certificates;
}

/** Makes a self-signed PEM file for this machine's names, unless there is a file. */
async function createKeystoreIfMissing(file: string, hostName: string): Promise<void> {
  if (existsSync(file)) return;
  // Loaded late, since only a home's first start needs it.
  const { generate } = await import('selfsigned');
  const names = [...new Set(['localhost', hostName, os.hostname()])].filter((name) => /^[\w.-]+$/.test(name));
  const altNames = [
    ...names.map((value) => ({ type: DNS_NAME, value })),
    ...['127.0.0.1', '::1'].map((ip) => ({ type: IP_ADDRESS, ip })),
  ];
  const notAfterDate = new Date(new Date().setFullYear(new Date().getFullYear() + VALID_YEARS));
  const pems = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notAfterDate,
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  await makeFolder(path.dirname(file));
  await writeFileAtomic(file, `${pems.cert.trim()}\n${pems.private.trim()}\n`, { mode: 0o600 });
}

function pemTextOf(bytes: Buffer): string {
  return bytes[0] !== 0x30 && wideEncodingOf(bytes)
    ? decodeText(bytes)
    : bytes.toString().replace(/\r\n?/g, '\n');
}

function fromPem(text: string, passphrase: string): SecureContextOptions {
  for (const part of ['PRIVATE KEY', 'CERTIFICATE'])
    if (!text.includes(`${part}-----`)) throw new Error(`It has no ${part.toLowerCase()}.`);
  return { key: text, cert: text, passphrase };
}

async function fromPkcs12(pfx: Buffer, passphrase: string): Promise<SecureContextOptions> {
  try {
    return usable({ pfx, passphrase });
  } catch (error) {
    // Older keytools encrypt with RC2, which OpenSSL 3 has dropped.
    if (!/unsupported/i.test(`${errorCode(error) ?? ''} ${reasonOf(error)}`)) throw error;
    return usable(await readWithJavaRules(pfx, passphrase));
  }
}

async function readWithJavaRules(
  bytes: Buffer,
  password: string,
  alias?: string,
): Promise<SecureContextOptions> {
  const { toPem } = (await import('jks-js')).default;
  const [, entry] =
    Object.entries(toPem(bytes, password)).find(
      ([name, { key }]) => key !== undefined && name === (alias?.toLowerCase() ?? name),
    ) ?? [];
  if (!entry) throw new Error(`It has no private key${alias ? ` called '${alias}'` : ''}.`);
  return { key: entry.key, cert: entry.cert };
}

function usable(keys: SecureContextOptions): SecureContextOptions {
  // A server has no use for Node's list of authorities, which takes 25 ms to read.
  const options = { ...keys, ca: [] };
  createSecureContext(options);
  return options;
}
