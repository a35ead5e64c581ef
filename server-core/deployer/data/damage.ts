/**
 * A revision's files are not synced, so a power cut just after a deployment may leave some missing or empty. An
 * application may delete or empty its own files too, so the server notes which those are whenever it knows.
 */
import { closeSync, openSync, readSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../support/write-atomically';
import { keyOf, type FileChange } from './file-changes';
import { readJson, type FileList } from './file-list';
import { looksLikeCode, PACKAGES } from './file-roles';
import { hashOf, statsOf, walk } from './walk';

/** Operating systems have written their caches to the disk after this long. */
export const FLUSH_MS = 60_000;
const SAMPLE_BYTES = 512;

const checkpointSchema = z.object({
  at: z.number(),
  /** The revision had no process, so nothing should have changed since. */
  isStopped: z.boolean(),
  /** The keys of the files that the application had deleted or emptied. */
  removed: z.array(z.string()),
});
const packagesSchema = z.array(z.tuple([z.string(), z.number()]));

export type Checkpoint = z.output<typeof checkpointSchema>;

const checkpointIn = (revisionFolder: string): string => path.join(revisionFolder, 'checkpoint.json');
const packageSizesIn = (revisionFolder: string): string => path.join(revisionFolder, 'package-sizes.json');

export function readCheckpoint(revisionFolder: string): Promise<Checkpoint | undefined> {
  return readJson(checkpointIn(revisionFolder), checkpointSchema);
}

/** Never fails. On a full disk the old checkpoint goes, since it could pass the application's changes off as damage. */
export async function writeCheckpoint(revisionFolder: string, checkpoint: Checkpoint): Promise<void> {
  const file = checkpointIn(revisionFolder);
  await writeFile(file, JSON.stringify(checkpoint))
    .catch(() => rm(file, { force: true }))
    .catch(() => undefined);
}

/** Notes the size of each installed package's files, which the file list leaves out. */
export async function listPackages(revisionFolder: string, { areas }: FileList): Promise<void> {
  const sizes: z.output<typeof packagesSchema> = [];
  for (const { folder, entries } of areas)
    for (const top of [...entries.keys()].filter((entry) => path.posix.basename(entry) === PACKAGES))
      for await (const { file, stats } of walk(path.join(folder, top), (entry) => entry.startsWith('.')))
        if (stats.isFile()) sizes.push([path.relative(revisionFolder, file), stats.size]);
  if (sizes.length > 0) await writeAtomically(packageSizesIn(revisionFolder), JSON.stringify(sizes));
}

/** The keys of the shipped files that are missing, empty or cut short, whatever made them so. */
export function findRemoved(changes: readonly FileChange[]): string[] {
  return changes.filter(isRemoved).map(keyOf);
}

/** The keys of the files that something other than the application has removed. */
export async function findDamage(
  revisionFolder: string,
  list: FileList,
  changes: readonly FileChange[],
): Promise<string[]> {
  const checkpoint = await readCheckpoint(revisionFolder);
  const known = new Set(checkpoint?.removed);
  const isFlushed = checkpoint !== undefined && checkpoint.at - list.madeAt >= FLUSH_MS;
  const hasRebooted = Date.now() - os.uptime() * 1000 > list.madeAt;
  const suspectsAll = !list.isWritable || checkpoint?.isStopped === true || (hasRebooted && !isFlushed);
  const damaged = findRemoved(
    changes.filter((change) => suspectsAll || hasKeptItsTime(change) || isBlankCode(change)),
  ).filter((key) => !known.has(key));
  if (isFlushed) return damaged;
  return [...damaged, ...(await findUnwrittenFiles(list)), ...(await findDamagedPackages(revisionFolder))];
}

/** Some file systems keep the size and time of a file whose blocks were never written, and read zeros from it. */
async function findUnwrittenFiles({ areas }: FileList): Promise<string[]> {
  const unwritten: string[] = [];
  for (const { name: area, folder, entries } of areas)
    for (const [entry, shipped] of entries) {
      const file = path.join(folder, entry);
      if (shipped.kind !== 'file' || statsOf(file)?.mtimeMs !== shipped.mtimeMs || !beginsWithZeros(file))
        continue;
      const { hash, size } = shipped;
      if (hash === undefined ? looksLikeCode(entry) : hash !== (await hashOf(file, size)))
        unwritten.push(keyOf({ area, entry }));
    }
  return unwritten;
}

async function findDamagedPackages(revisionFolder: string): Promise<string[]> {
  const sizes = (await readJson(packageSizesIn(revisionFolder), packagesSchema)) ?? [];
  return sizes
    .filter(([file, size]) => size > 0 && !statsOf(path.join(revisionFolder, file))?.size)
    .map(([file]) => file.slice(file.indexOf(PACKAGES)).split(path.sep).join('/'));
}

/** Any write by the application gives the file a new time. */
function hasKeptItsTime({ shipped, written }: FileChange): boolean {
  return shipped?.kind === 'file' && written?.kind === 'file' && shipped.mtimeMs === written.mtimeMs;
}

function isRemoved(change: FileChange): boolean {
  const { shipped, written, entry } = change;
  if (shipped?.kind !== 'file' || shipped.isUncertain) return false;
  if (written?.kind !== 'file') return written === undefined;
  const isShorter = written.size < shipped.size;
  return (
    isBlankCode(change) ||
    (isShorter && (written.size === 0 || hasKeptItsTime(change) || looksLikeCode(entry)))
  );
}

/** An application may delete a page or rewrite it, but has no reason to leave its own code blank. */
function isBlankCode({ entry, file, written }: FileChange): boolean {
  return written?.kind === 'file' && looksLikeCode(entry) && (written.size === 0 || beginsWithZeros(file));
}

function beginsWithZeros(file: string): boolean {
  const sample = Buffer.alloc(SAMPLE_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    const size = readSync(descriptor, sample);
    return size > 0 && sample.subarray(0, size).every((byte) => byte === 0);
  } finally {
    closeSync(descriptor);
  }
}
