import { constants } from 'node:fs';
import { copyFile, link, open, rm, stat, symlink, utimes } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { makeFolder } from '../../support/files';
import { rename } from '../../support/rename';
import { syncFolder } from '../storage/durable-file';
import type { FileChange } from './file-changes';
import { PARTIAL_SUFFIX } from './file-roles';
import { statsOf } from './walk';

const AT_ONCE = 16;

export interface Placement {
  readonly change: FileChange;
  readonly destination: string;
  /** Make a hard link where the disk allows, which takes no time or space whatever the file's size. */
  readonly isShared: boolean;
}

/** Puts written files in other places. Each arrives whole or not at all, and all are on the disk once this returns. */
export async function placeFiles(placements: readonly Placement[]): Promise<void> {
  const folders = new Set(
    placements.map(({ change, destination }) =>
      change.written?.kind === 'folder' ? destination : path.dirname(destination),
    ),
  );
  for (const folder of folders) await makeFolder(folder);
  const limit = pLimit(AT_ONCE);
  // No write may still be under way when the caller cleans up after a failure.
  const outcomes = await Promise.allSettled(placements.map((each) => limit(() => place(each))));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  await Promise.all([...folders].map((folder) => limit(() => syncFolder(folder))));
}

async function place({ change: { file, written }, destination, isShared }: Placement): Promise<void> {
  if (!written || written.kind === 'folder') return;
  const partial = destination + PARTIAL_SUFFIX;
  try {
    await rm(partial, { force: true });
    if (written.kind === 'link') await copyLink(file, written.target, partial);
    else if (!isShared || !(await tryToLink(file, partial)))
      await copyDurably(file, partial, written.mtimeMs);
    await rename(partial, destination);
  } catch (error) {
    // During an overlap the application may have deleted the file since it was found.
    if (statsOf(file)) throw error;
  } finally {
    // A rename between two links to one file succeeds, and leaves both.
    await rm(partial, { force: true }).catch(() => undefined);
  }
}

function tryToLink(file: string, destination: string): Promise<boolean> {
  return link(file, destination).then(
    () => true,
    () => false,
  );
}

async function copyDurably(file: string, destination: string, mtimeMs: number): Promise<void> {
  await copyFile(file, destination, constants.COPYFILE_FICLONE);
  await utimes(destination, new Date(), mtimeMs / 1000);
  // Windows syncs only a file that is open for writing, and the application may have made this one read-only.
  const handle = await open(destination, 'r+').catch(() => open(destination, 'r'));
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function copyLink(file: string, target: string, destination: string): Promise<void> {
  const isFolder = (await stat(file).catch(() => undefined))?.isDirectory();
  await symlink(target, destination, isFolder ? 'junction' : 'file');
}
