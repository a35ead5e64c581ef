import path from 'node:path';
import writeFileAtomic, { type Options } from 'write-file-atomic';
import { makeFolder } from './files';
import { retryWhileLocked } from './rename';

/** Replaces a file, so that a reader finds either the old content or the new. */
export function writeAtomically(file: string, content: string | Buffer, options?: Options): Promise<void> {
  return retryWhileLocked(() => writeFileAtomic(file, content, options));
}

/** Writes a cache as JSON. A cache only saves time, so a failure is ignored. */
export async function writeCache(file: string, content: unknown): Promise<void> {
  await makeFolder(path.dirname(file))
    .then(() => writeAtomically(file, JSON.stringify(content), { fsync: false }))
    .catch(() => undefined);
}
