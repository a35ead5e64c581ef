import path from 'node:path';
import { ifPresent } from '../../support/files';
import type { Area, Entry, FileList } from './file-list';
import { isJar, isNeverData, PACKAGES } from './file-roles';
import { entryOf } from './list-files';
import { hashOf, statsOf, walk } from './walk';

/** A file that differs from the revision's file list. */
export interface FileChange {
  readonly area: string;
  readonly entry: string;
  /** Where the application's version is, or was. */
  readonly file: string;
  /** Absent if the application made the file. */
  readonly shipped?: Entry;
  /** Absent if the application deleted the file. */
  readonly written?: Entry;
  /** The file is unchanged since its list was guessed, and the application may have written it before that. */
  readonly isUncertain?: boolean;
}

export function keyOf({ area, entry }: Pick<FileChange, 'area' | 'entry'>): string {
  return path.posix.join(area, entry);
}

/** An empty folder and an uncertain file are carried over, but neither shows that the application writes. */
export function isWrite({ shipped, written, isUncertain }: FileChange): boolean {
  return !isUncertain && (written ?? shipped)?.kind !== 'folder';
}

/** The change has a file or a link to save. A deletion and a folder have none. */
export function hasContent({ written }: FileChange): boolean {
  return written !== undefined && written.kind !== 'folder';
}

/** The file is no longer as it was when the change was found. */
export function hasChangedSince({ file, written }: FileChange): boolean {
  const stats = statsOf(file);
  return written?.kind === 'file' && (stats?.size !== written.size || stats.mtimeMs !== written.mtimeMs);
}

/** Such as `'db.json' and 2 more files`. */
export function describeFiles(keys: readonly string[]): string {
  const [first = '', ...others] = keys;
  return others.length === 0
    ? `'${first}'`
    : `'${first}' and ${others.length} more file${others.length > 1 ? 's' : ''}`;
}

/** Each folder comes before its content. */
export async function findChanges(list: FileList): Promise<FileChange[]> {
  const changes: FileChange[] = [];
  for (const area of list.areas) for await (const change of changesIn(area)) changes.push(change);
  return changes;
}

async function* changesIn({ name: area, folder, entries }: Area): AsyncGenerator<FileChange> {
  // Packages in a folder that the application made are its own, as are those that Node-RED installs for its user.
  const isPackages = (entry: string): boolean => {
    const { dir, base } = path.posix.parse(entry);
    return base === PACKAGES && (dir === '' || entries.has(dir));
  };
  const seen = new Set<string>();
  for await (const found of walk(folder, (entry) => isNeverData(entry) || isPackages(entry))) {
    const { entry, file } = found;
    const [shipped, written] = [entries.get(entry), entryOf(found)];
    seen.add(entry);
    if (!written) continue;
    if (!shipped || !(await isUnchanged(shipped, written, file)))
      yield { area, entry, file, shipped, written };
    else if (shipped.kind === 'file' && shipped.isUncertain)
      yield { area, entry, file, written, isUncertain: true };
  }
  for (const [entry, shipped] of entries)
    if (!seen.has(entry) && !isPackages(entry))
      yield { area, entry, file: path.join(folder, entry), shipped };
}

async function isUnchanged(shipped: Entry, now: Entry, file: string): Promise<boolean> {
  if (shipped.kind !== 'file' || now.kind !== 'file') return areSame(shipped, now);
  if (shipped.size !== now.size) return false;
  if (shipped.mtimeMs === now.mtimeMs) return true;
  // A copy of the home may have rounded the times, or set new ones.
  if (shipped.hash === undefined)
    return isJar(file) || Math.floor(shipped.mtimeMs / 1000) * 1000 === now.mtimeMs;
  return shipped.hash === (await ifPresent(hashOf(file, now.size)));
}

/** Compares the entries of two file lists. */
export function areSame(one: Entry, other: Entry | undefined): boolean {
  if (one.kind === 'file')
    return other?.kind === 'file' && one.size === other.size && one.hash === other.hash;
  if (one.kind === 'link') return other?.kind === 'link' && one.target === other.target;
  return other?.kind === 'folder';
}
