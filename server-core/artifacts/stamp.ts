import { createHash, type Hash } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { lstat, stat } from 'node:fs/promises';
import path from 'node:path';
import { isMissing } from '../support/files';
import { contentNamesOf } from './folder-names';

/**
 * A value that changes whenever the file, or anything in the folder, does. It includes the change time,
 * because copying tools put the modification time back. `undefined` if nothing is there. What can't be read
 * still gets a stamp, so that the copy is tried and says why it failed.
 */
export async function stampOf(location: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    const facts = await stat(location, { bigint: true });
    if (facts.isDirectory()) await addFolder(hash, location);
    else hash.update(fileStampOf(facts));
  } catch (error) {
    if (isMissing(error)) return undefined;
  }
  return hash.digest('base64url');
}

async function addFolder(hash: Hash, folder: string): Promise<void> {
  const names = (await contentNamesOf(folder).catch(() => [])).sort();
  const children = await Promise.all(
    names.map(async (name) => ({
      name,
      facts: await lstat(path.join(folder, name), { bigint: true }).catch(() => undefined),
    })),
  );
  for (const { name, facts } of children) {
    hash.update(`${name}\0`);
    if (facts?.isDirectory()) await addFolder(hash, path.join(folder, name));
    else if (facts) hash.update(fileStampOf(facts));
  }
  hash.update('/');
}

export function fileStampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [ino, size, mtimeNs, ctimeNs, ''].join(':');
}
