import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../../api/failure';
import { isInside } from '../../support/files';
import type { ReadContext } from '../limits';
import { TreeWriter } from '../unpack/tree-writer';

/**
 * Gives a jar's work copy the jars that its Class-Path names beside the original. Java passes over an entry that is
 * missing, and so does this. A folder is left out, since an entry such as `.` may be all of the user's downloads.
 */
export async function copyClassPath(
  entries: readonly string[],
  from: string,
  to: string,
  context: ReadContext,
): Promise<void> {
  const jars = new Set(
    entries
      .filter((entry) => /\.jar$/i.test(entry) && isInside(from, path.join(from, entry)))
      .map((entry) => path.posix.normalize(entry))
      .filter((entry) => !existsSync(path.join(to, entry))),
  );
  await TreeWriter.fill(to, context, async (tree) => {
    for (const entry of jars) {
      const file = path.join(from, entry);
      const stats = await stat(file).catch(() => undefined);
      if (stats?.isFile()) await tree.addCopy(entry, stats, file, false);
    }
  }).catch((error: unknown) => {
    context.signal.throwIfAborted();
    throw failure('SPDE0047E', { location: context.location }, { reason: reasonOf(error) });
  });
}
