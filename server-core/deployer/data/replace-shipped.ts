import { lstat, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { rename } from '../../support/rename';
import { writeAtomically } from '../../support/write-atomically';
import { topAreaOf, writeFileList, type Area } from './file-list';
import { shippedEntryOf } from './list-files';
import type { RevisionFiles } from './revision-files';
import { statsOf } from './walk';

export interface Replacement {
  /** The path in the revision's top folder, with `/`. */
  readonly entry: string;
  /** The new version. */
  readonly source: string;
  /** The size of the source's last version. If the revision's copy has another, a build has rewritten it. */
  readonly formerSize: number;
}

/**
 * Gives a running revision new versions of files that it came with, and lists them as shipped. Returns false at a file
 * that the application or a build has changed, since only a redeploy deals with those.
 */
export async function replaceShippedFiles(
  { folder, list }: RevisionFiles,
  replacements: readonly Replacement[],
): Promise<boolean> {
  const top = topAreaOf(list);
  if (!top || !replacements.every((each) => isAsShipped(top, each))) return false;
  // The draft lies outside the folder that is served, where its source could be read.
  const draft = path.join(folder, 'replacement');
  try {
    for (const replacement of replacements) {
      await writeAtomically(draft, await readFile(replacement.source));
      const { entry } = replacement;
      const shipped = await shippedEntryOf({ entry, file: draft, stats: await lstat(draft) }, true);
      // The application may have written the file meanwhile.
      if (!shipped || !isAsShipped(top, replacement)) return false;
      await rename(draft, path.join(top.folder, entry));
      top.entries.set(entry, shipped);
    }
    return true;
  } finally {
    // The list comes last. If a kill left it ahead of a file, that old file would pass for the application's, and stay.
    await writeFileList(folder, list);
    await rm(draft, { force: true });
  }
}

function isAsShipped({ folder, entries }: Area, { entry, formerSize }: Replacement): boolean {
  const [shipped, stats] = [entries.get(entry), statsOf(path.join(folder, entry))];
  if (shipped?.kind !== 'file' || shipped.isUncertain || !stats?.isFile()) return false;
  return shipped.size === formerSize && stats.size === shipped.size && stats.mtimeMs === shipped.mtimeMs;
}
