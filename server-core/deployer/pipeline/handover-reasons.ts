import type { Message } from '../../api/message';
import type { DataFolder } from '../data/data-folder';
import { describeFiles, isWrite, keyOf } from '../data/file-changes';
import type { RevisionFiles } from '../data/revision-files';

/** How Node, Java and the usual embedded databases say that something else has their port or their lock. */
const CLASH =
  /^.*(EADDRINUSE|BindException|already in use|OverlappingFileLock|SQLITE_BUSY|database is locked|file is locked|LEVEL_LOCKED|ELOCKED|LockObtainFailed|LockHeld|lock file is already|(obtain|acquire)\w* (a |the )?(\w+ )?lock|already booted the database).*$/im;
const LONGEST_QUOTE = 160;

/** Says why a start failed, if that reads as a clash with the revision beside it. */
export function describeClash({ reason = '', detail = '' }: Message): string | undefined {
  const line = CLASH.exec(`${reason}\n${detail}`)?.[0].trim().slice(0, LONGEST_QUOTE);
  return line === undefined ? undefined : `A start beside the old revision clashed with it (${line}).`;
}

/** Says what a revision has written, which a second one that ran beside it could lose or damage. */
export async function describeWrites(
  files: RevisionFiles | undefined,
  data: DataFolder,
): Promise<string | undefined> {
  const written = files ? (await files.readChanges()).changes.filter(isWrite) : [];
  if (written.length > 0) return `It has written ${describeFiles(written.map(keyOf))} in its own folder.`;
  const stored = await data.findOwnFile();
  if (stored !== undefined) return `It has written '${stored}' in its data folder.`;
  const link = files?.outsideLink;
  return link === undefined ? undefined : `It may write through its link '${link}'.`;
}
