import { createPrivateKey, X509Certificate } from 'node:crypto';
import jks, { type KeyEntry } from 'jks-js';
import { UnusableKeystore, type Contents, type Credentials, type StoredKey } from './contents';

/** jks-js garbles keys of other types. */
const READABLE_KEY_TYPES = ['rsa', 'ec'];

export function readJks(bytes: Buffer, password: string): Contents {
  const certificates: X509Certificate[] = [];
  const keys: StoredKey[] = [];
  for (const entry of jks.parseJks(bytes, password)) {
    const chain = ('chain' in entry ? entry.chain : [entry.cert]).map(
      ({ value }) => new X509Certificate(value),
    );
    certificates.push(...chain);
    if ('chain' in entry)
      keys.push({ alias: entry.alias, open: (keyPassword) => open(entry, chain, keyPassword) });
  }
  return { keys, certificates };
}

function open({ protectedPrivateKey }: KeyEntry, chain: X509Certificate[], password: string): Credentials {
  const type = chain[0]?.publicKey.asymmetricKeyType;
  if (type && !READABLE_KEY_TYPES.includes(type))
    throw new UnusableKeystore(
      `Its key is of type ${type}; convert it to PKCS#12 with keytool -importkeystore.`,
    );
  return { key: createPrivateKey(jks.decrypt(protectedPrivateKey, password)), chain };
}
