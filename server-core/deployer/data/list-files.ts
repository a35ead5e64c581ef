/** Makes the entries of a revision's file list. */
import { readlinkSync } from 'node:fs';
import path from 'node:path';
import type { Entry } from './file-list';
import { isJar, isNeverData, looksLikeCode, PACKAGES } from './file-roles';
import { hashOf, walk, type Found } from './walk';

/** Beyond this size, two files of one size count as the same, so that a big asset does not slow each deployment. */
const LARGEST_HASHED = 32 * 2 ** 20;
/** A work copy is written in one burst. An application needs longer than this to start and write its first file. */
const BURST_GAP_MS = 8;

/** For a revision that has not run yet. Installed packages are not data, and only their top folders are listed. */
export async function listShippedFiles(folder: string, isWritable: boolean): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  for await (const found of walkOwnFiles(folder)) {
    const entry = await shippedEntryOf(found, isWritable);
    if (entry) entries.set(found.entry, entry);
  }
  return entries;
}

export async function shippedEntryOf(found: Found, isWritable: boolean): Promise<Entry | undefined> {
  const entry = entryOf(found);
  const isHashed = isWritable && found.stats.size <= LARGEST_HASHED && !isJar(found.entry);
  if (entry?.kind === 'file' && isHashed) entry.hash = await hashOf(found.file, entry.size);
  return entry;
}

/**
 * For a revision that an earlier release left, which has no list. A file that is newer than the deployment was
 * written by the application, and is left out. A file from the first burst of writes came with the artifact. Any
 * other is uncertain, as all are if the home was copied without its files' times.
 */
export async function guessShippedFiles(folder: string, deployedAt: number): Promise<Map<string, Entry>> {
  const all: Found[] = [];
  for await (const found of walkOwnFiles(folder)) all.push(found);
  const times = all
    .flatMap(({ stats }) => (stats.isFile() ? stats.mtimeMs : []))
    .sort((one, other) => one - other);
  const keptItsTimes = (times[0] ?? 0) <= deployedAt;
  const areTimesExact = keptItsTimes && times.some((time) => time % 1000 !== 0);
  const burstEnd = times.find((time, index) => (times[index + 1] ?? Infinity) - time > BURST_GAP_MS) ?? 0;

  const entries = new Map<string, Entry>();
  for (const found of all) {
    const entry = entryOf(found);
    if (entry?.kind === 'file') {
      if (keptItsTimes && entry.mtimeMs > deployedAt) continue;
      const isShipped =
        (areTimesExact && entry.mtimeMs <= burstEnd) || (keptItsTimes && looksLikeCode(found.entry));
      entry.isUncertain = !isShipped || undefined;
    }
    if (entry) entries.set(found.entry, entry);
  }
  return entries;
}

/** `undefined` for a socket, a pipe or a device. */
export function entryOf({ file, stats }: Found): Entry | undefined {
  if (stats.isDirectory()) return { kind: 'folder' };
  if (stats.isSymbolicLink()) return { kind: 'link', target: readlinkSync(file) };
  return stats.isFile() ? { kind: 'file', size: stats.size, mtimeMs: stats.mtimeMs } : undefined;
}

function walkOwnFiles(folder: string): AsyncGenerator<Found> {
  return walk(
    folder,
    (entry) => isNeverData(entry) || path.posix.basename(path.posix.dirname(entry)) === PACKAGES,
  );
}
