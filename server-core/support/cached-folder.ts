import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdtemp } from 'node:fs/promises';
import path from 'node:path';
import { makeFolder, removeTree } from './files';
import { rename } from './rename';

/** A name for a cached folder, which changes with anything that the folder is made from. */
export function cacheKeyOf(...inputs: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16);
}

/** Makes a folder that several servers share, unless it is there. It appears whole or not at all. */
export async function makeCachedFolder(
  folder: string,
  fill: (draft: string) => Promise<void>,
): Promise<void> {
  if (existsSync(folder)) return;
  await makeFolder(path.dirname(folder));
  const draft = await mkdtemp(`${folder}.draft-`);
  try {
    await fill(draft);
    // A packaged copy is read by other users.
    await chmod(draft, 0o755);
    await rename(draft, folder);
  } catch (error) {
    // Another server may have finished first.
    if (!existsSync(folder)) throw error;
  } finally {
    await removeTree(draft);
  }
}
