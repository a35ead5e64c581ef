/** Stored passwords, in the forms that Tomcat's credential handlers write. */
import { createHash, pbkdf2, randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { isSameSecret } from '../support/secrets';

const derive = promisify(pbkdf2);
const DIGESTS_BY_BYTES = new Map([
  [16, 'md5'],
  [20, 'sha1'],
  [32, 'sha256'],
  [48, 'sha384'],
  [64, 'sha512'],
]);
const SALTED = /^((?:[\da-f]{2})*)\$([1-9]\d{0,6})\$((?:[\da-f]{2})+)$/i;
const LDAP = /^\{(MD5|SHA|SSHA)\}(.+)$/;
const ITERATIONS = 210_000;

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(32);
  return [
    salt.toString('hex'),
    ITERATIONS,
    (await derive(password, salt, ITERATIONS, 64, 'sha512')).toString('hex'),
  ].join('$');
}

/**
 * A stored hash is never accepted as the password itself. As in Tomcat, bare hexadecimal digits count as a
 * hash only if `areDigests` is set.
 */
export async function isPassword(offered: string, stored: string, areDigests: boolean): Promise<boolean> {
  const [, scheme, encoded = ''] = LDAP.exec(stored) ?? [];
  if (scheme) {
    const bytes = Buffer.from(encoded, 'base64');
    const salt = scheme === 'SSHA' ? bytes.subarray(20) : Buffer.alloc(0);
    const digest = createHash(scheme === 'MD5' ? 'md5' : 'sha1')
      .update(offered)
      .update(salt)
      .digest();
    return isSameSecret(Buffer.concat([digest, salt]).toString('hex'), bytes.toString('hex'));
  }
  const [, salt, iterations, hash] = SALTED.exec(stored) ?? (areDigests ? ['', '', '1', stored] : []);
  if (hash === undefined) return isSameSecret(offered, stored);
  for await (const candidate of hashesOf(
    offered,
    Buffer.from(salt ?? '', 'hex'),
    Number(iterations),
    hash.length / 2,
  ))
    if (isSameSecret(candidate.toString('hex'), hash.toLowerCase())) return true;
  return false;
}

/**
 * A stored hash does not name its algorithm, so each is tried. Plain digests are iterated on this thread, so
 * their number of iterations is capped.
 */
async function* hashesOf(
  password: string,
  salt: Buffer,
  iterations: number,
  bytes: number,
): AsyncGenerator<Buffer> {
  if (salt.length > 0 && Number.isInteger(bytes))
    for (const algorithm of ['sha512', 'sha256', 'sha1'])
      yield await derive(password, salt, iterations, bytes, algorithm);
  const algorithm = DIGESTS_BY_BYTES.get(bytes);
  if (!algorithm || iterations > 20_000) return;
  let digest = Buffer.concat([salt, Buffer.from(password)]);
  for (let round = 0; round < iterations; round++) digest = createHash(algorithm).update(digest).digest();
  yield digest;
}
