import type { KeyObject, X509Certificate } from 'node:crypto';

/** What a keystore holds, whatever its format. */
export interface Contents {
  readonly keys: readonly StoredKey[];
  readonly certificates: readonly X509Certificate[];
}

export interface StoredKey {
  readonly alias?: string;
  /** Each key may have a password of its own, so only the one that is wanted is opened. */
  open(password: string): Credentials;
}

export interface Credentials {
  readonly key: KeyObject;
  /** The key's own certificate comes first. Empty if it has none. */
  readonly chain: readonly X509Certificate[];
}

/** Its message is for the user, which that of a parser's error is not. */
export class UnusableKeystore extends Error {}
