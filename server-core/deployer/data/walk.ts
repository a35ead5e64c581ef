import { createHash } from 'node:crypto';
import { createReadStream, lstatSync, readdirSync, readFileSync, type Stats } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { isMissing } from '../../support/files';

/** A file up to this size is read in one call, which is quicker than a stream. */
const LARGEST_SYNC_READ = 1024 * 1024;

export interface Found {
  /** The path below the top of the walk, with `/`. */
  readonly entry: string;
  readonly file: string;
  readonly stats: Stats;
}

/**
 * Yields all that a folder holds, each folder before its content, and follows no link. A running application may
 * delete files meanwhile, so a file or folder that has gone is passed over. Any other error is thrown.
 */
export async function* walk(
  top: string,
  isSkipped: (entry: string) => boolean = () => false,
): AsyncGenerator<Found> {
  const yielder = new EventLoopYielder();
  // The list grows while it is walked.
  const folders = [''];
  for (const folder of folders) {
    for (const name of namesIn(path.join(top, folder))) {
      const entry = folder ? `${folder}/${name}` : name;
      const file = path.join(top, entry);
      const stats = isSkipped(entry) ? undefined : statsOf(file);
      await yielder.yieldIfDue();
      if (!stats) continue;
      if (stats.isDirectory()) folders.push(entry);
      yield { entry, file, stats };
    }
  }
}

/** Of the link itself, if the path is one. */
export function statsOf(file: string): Stats | undefined {
  try {
    return lstatSync(file);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export async function hashOf(file: string, size: number): Promise<string> {
  const hash = createHash('sha256');
  if (size <= LARGEST_SYNC_READ) hash.update(readFileSync(file));
  else await pipeline(createReadStream(file), hash, { end: false });
  return hash.digest('base64url');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (isMissing(error)) return [];
    throw error;
  }
}
