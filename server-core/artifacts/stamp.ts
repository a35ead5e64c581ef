import { createHash, type Hash } from 'node:crypto';
import { lstatSync, type BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { EventLoopYielder } from '../support/event-loop-yielder';
import { isMissing } from '../support/files';
import { contentNamesOf } from './folder-names';

/**
 * A value that changes whenever the file, or anything in the folder, does; `undefined` if the path is
 * missing. The stamp includes the change time, because copying tools restore the modification time. An
 * unreadable path still gets a stamp, so that the copy is tried and says why it failed.
 */
export async function stampOf(location: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    const stats = await stat(location, { bigint: true });
    if (stats.isDirectory()) await addFolder(hash, location, new EventLoopYielder());
    else hash.update(fileStampOf(stats));
  } catch (error) {
    if (isMissing(error)) return undefined;
  }
  return hash.digest('base64url');
}

async function addFolder(hash: Hash, folder: string, yielder: EventLoopYielder): Promise<void> {
  for (const name of namesIn(folder)) {
    const stats = statsOf(path.join(folder, name));
    hash.update(`${name}\0`);
    if (stats?.isDirectory()) await addFolder(hash, path.join(folder, name), yielder);
    else if (stats) hash.update(fileStampOf(stats));
    await yielder.yieldIfDue();
  }
  hash.update('/');
}

/** The folder's names, sorted. An unreadable folder counts as empty here; the copy reports the error. */
export function namesIn(folder: string): string[] {
  try {
    return contentNamesOf(folder).sort();
  } catch {
    return [];
  }
}

export function statsOf(file: string): BigIntStats | undefined {
  try {
    return lstatSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

export function fileStampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [ino, size, mtimeNs, ctimeNs, ''].join(':');
}
