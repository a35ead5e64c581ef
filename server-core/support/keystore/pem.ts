import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { decodeText, wideEncodingOf } from '../text';
import type { Contents, Credentials } from './contents';

const BLOCK = /-----BEGIN ([\w ]+)-----(?:(?!-----BEGIN).)*?-----END \1-----/gs;

export function pemTextOf(bytes: Buffer): string {
  return wideEncodingOf(bytes) ? decodeText(bytes) : bytes.toString().replace(/\r\n?/g, '\n');
}

/** The blocks may come in any order. */
export function readPem(text: string): Contents {
  const blocks = [...text.matchAll(BLOCK)];
  if (blocks.length !== text.split('-----BEGIN ').length - 1) throw new Error('a block has no end');
  const blocksOf = (kind: string): string[] =>
    blocks.flatMap(([block, label = '']) => (label.endsWith(kind) ? block : []));
  const certificates = blocksOf('CERTIFICATE').map((block) => new X509Certificate(block));
  const open = (block: string, passphrase: string): Credentials => {
    const key = keyIn(block, passphrase);
    const own = certificates.find((each) => each.checkPrivateKey(key));
    return { key, chain: own ? [own, ...certificates.filter((each) => each !== own)] : [] };
  };
  return {
    keys: blocksOf('PRIVATE KEY').map((block) => ({ open: (password) => open(block, password) })),
    certificates,
  };
}

function keyIn(block: string, passphrase: string): KeyObject {
  try {
    return createPrivateKey({ key: block, passphrase });
  } catch (cause) {
    // A wrong password gets past the padding one time in 256, and OpenSSL then blames the key.
    throw block.includes('ENCRYPTED') ? new Error('wrong password', { cause }) : cause;
  }
}
