import { createHash, timingSafeEqual } from 'node:crypto';

/** Compares in constant time, so that timing does not reveal where the two differ. */
export function isSameSecret(offered: string, expected: string): boolean {
  const digest = (secret: string): Buffer => createHash('sha256').update(secret).digest();
  return timingSafeEqual(digest(offered), digest(expected));
}
