import writeFileAtomic, { type Options } from 'write-file-atomic';
import { retryWhileLocked } from './rename';

/** Replaces a file, so that a reader finds either the old content or the new. */
export function writeAtomically(file: string, content: string | Buffer, options?: Options): Promise<void> {
  return retryWhileLocked(() => writeFileAtomic(file, content, options));
}
