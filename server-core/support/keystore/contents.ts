import type { KeyObject, X509Certificate } from 'node:crypto';

/** The keys and certificates in a keystore, whatever its format. */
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
  /** The key's own certificate comes first. The chain is empty if the key has no certificate. */
  readonly chain: readonly X509Certificate[];
}

/** An error whose message, unlike a parser's, is fit to show to the user. */
export class UnusableKeystore extends Error {}
