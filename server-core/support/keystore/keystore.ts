/**
 * Reads keys and certificates from JKS, PKCS#12 and PEM files. Each function throws an error that says what
 * is wrong.
 */
import { X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { reasonOf } from '../../api/failure';
import { readBytes } from '../text';
import { UnusableKeystore, type Contents, type Credentials, type StoredKey } from './contents';
import { pemTextOf, readPem } from './pem';
import { createKeystoreIfMissing } from './self-signed';

const WRONG_PASSWORD = /password|recover key/i;

type Format = 'jks' | 'pkcs12' | 'pem' | 'certificate';

export interface Keystore {
  readonly file: string;
  readonly password: string;
  /** The key's password, if it differs from the store's. */
  readonly keyPassword?: string;
  readonly alias?: string;
  /** True for the home's own keystore, which is generated when it is first needed. */
  readonly isDefault: boolean;
}

export async function openKeystore(keystore: Keystore, hostName: string): Promise<SecureContextOptions> {
  const { file, password, keyPassword = password, alias, isDefault } = keystore;
  if (isDefault) await createKeystoreIfMissing(file, hostName);
  const bytes = await readBytes(file);
  const format = formatOf(bytes);
  if (format === 'pkcs12' && alias === undefined) {
    try {
      return usable({ pfx: bytes, passphrase: password });
    } catch {
      // Fall back on our own reader. OpenSSL knows more kinds of key, but not the RC2 of older keytools, and
      // its errors are vague.
    }
  }
  const { keys } = await readContents(bytes, format, password);
  const { key, chain } = openKey(chooseKey(keys, format === 'pem' ? undefined : alias), keyPassword);
  if (chain.length === 0) throw new UnusableKeystore('It has no certificate for its private key.');
  return usable({ key: key.export({ type: 'pkcs8', format: 'pem' }), cert: chain.join('') });
}

export async function readTruststore(file: string, password: string): Promise<string[]> {
  const bytes = await readBytes(file);
  const { certificates } = await readContents(bytes, formatOf(bytes), password);
  if (certificates.length === 0) throw new UnusableKeystore('It has no certificate.');
  return certificates.map(String);
}

function formatOf(bytes: Buffer): Format {
  if (bytes.length === 0) throw new UnusableKeystore('It is empty.');
  const start = bytes.toString('hex', 0, 9);
  if (start.startsWith('feedfeed')) return 'jks';
  if (start.startsWith('cececece'))
    throw new UnusableKeystore('It is a JCEKS file; convert it to PKCS#12 with keytool -importkeystore.');
  // Both formats are an ASN.1 sequence. A certificate starts with another sequence, and PKCS#12 with its
  // version.
  if (/^3082....30/.test(start)) return 'certificate';
  if (/^30(..){1,5}020103/.test(start)) return 'pkcs12';
  if (pemTextOf(bytes).includes('-----BEGIN ')) return 'pem';
  throw new UnusableKeystore('It is none of the three formats.');
}

/** The readers of Java's formats are loaded late, since few servers need them. */
async function readContents(bytes: Buffer, format: Format, password: string): Promise<Contents> {
  try {
    if (format === 'jks') return (await import('./jks')).readJks(bytes, password);
    if (format === 'pkcs12') return (await import('./pkcs12')).readPkcs12(bytes, password);
    if (format === 'pem') return readPem(pemTextOf(bytes));
    return { keys: [], certificates: [new X509Certificate(bytes)] };
  } catch (error) {
    throw asUnusableKeystore(error, 'The password is wrong.');
  }
}

/** Chooses the key with that alias, or the first if none is named. As in Java, an alias ignores case. */
function chooseKey(keys: readonly StoredKey[], wanted: string | undefined): StoredKey {
  const key = keys.find(({ alias }) => wanted === undefined || alias?.toLowerCase() === wanted.toLowerCase());
  if (key) return key;
  if (keys.length === 0) throw new UnusableKeystore('It has no private key.');
  const names = keys.map(({ alias }) => (alias === undefined ? 'one with no name' : `'${alias}'`));
  throw new UnusableKeystore(`It has no private key called '${wanted}', only ${names.join(', ')}.`);
}

function openKey(stored: StoredKey, password: string): Credentials {
  try {
    return stored.open(password);
  } catch (error) {
    throw asUnusableKeystore(error, "The private key's password is wrong.");
  }
}

function asUnusableKeystore(cause: unknown, onWrongPassword: string): UnusableKeystore {
  if (cause instanceof UnusableKeystore) return cause;
  const reason = reasonOf(cause);
  return new UnusableKeystore(
    WRONG_PASSWORD.test(reason)
      ? onWrongPassword
      : `It is damaged, cut short or of an unknown kind (${reason}).`,
    { cause },
  );
}

function usable(keys: SecureContextOptions): SecureContextOptions {
  // A server has no use for Node's list of authorities, which takes 25 ms to read.
  const options = { ...keys, ca: [] };
  createSecureContext(options);
  return options;
}
