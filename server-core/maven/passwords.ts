/** Reads the passwords that `mvn --encrypt-password` writes. */
import { createDecipheriv, createHash } from 'node:crypto';

/** Maven encrypts the master password with this fixed one. */
const MASTER_KEY = 'settings.security';
const SALT_BYTES = 8;
const KEY_BYTES = 16;
/** Text may stand around the braces, as a note. */
const ENCRYPTED = /(?<![\\$])\{([A-Za-z\d+/=\s]+)\}/;

export function isEncrypted(password: string): boolean {
  return ENCRYPTED.test(password);
}

/** `master` is as settings-security.xml has it. Gives nothing if either text does not decrypt. */
export function decryptPassword(password: string, master: string): string | undefined {
  const key = decrypt(master, MASTER_KEY);
  return key === undefined ? undefined : decrypt(password, key);
}

/** The bytes are a salt, a count of filler bytes, the AES cipher text, and the filler. */
function decrypt(text: string, key: string): string | undefined {
  const bytes = Buffer.from(ENCRYPTED.exec(text)?.[1] ?? '', 'base64');
  const digest = createHash('sha256').update(key).update(bytes.subarray(0, SALT_BYTES)).digest();
  try {
    const cipher = createDecipheriv('aes-128-cbc', digest.subarray(0, KEY_BYTES), digest.subarray(KEY_BYTES));
    const encrypted = bytes.subarray(SALT_BYTES + 1, bytes.length - bytes.readUInt8(SALT_BYTES));
    return Buffer.concat([cipher.update(encrypted), cipher.final()]).toString();
  } catch {
    return undefined;
  }
}
