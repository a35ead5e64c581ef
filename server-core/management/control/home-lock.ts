import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile, realpath, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { failure } from '../../api/failure';
import { ifPresent, isInside, makeFolder, removeTree } from '../../support/files';
import { isListening, SOCKET_FOLDER_PREFIX } from '../../support/sockets';
import { writeAtomically } from '../../support/write-atomically';

const ATTEMPTS = 5;

const lockSchema = z.object({
  pid: z.number(),
  socketFolder: z.string(),
  socketPath: z.string(),
  token: z.string(),
  configDirectory: z.string(),
  workDirectory: z.string(),
  jmxPort: z.number(),
  /** The home that the lock was written in. Version 0.1 does not record it. */
  origin: z.object({ home: z.string(), folderId: z.string() }).optional(),
});

/**
 * A running server's lock file in its home, readable by the owner alone. The lock holds while the server's
 * control socket answers.
 */
export type HomeLock = z.output<typeof lockSchema>;

interface LockFile {
  readonly file: string;
  readonly lock: HomeLock;
  readonly isLive: boolean;
  /** The file came with a copy of the home, and its server belongs to the original. */
  readonly isCopy: boolean;
}

const folderOf = (home: string): string => path.join(home, '.control');

/**
 * Makes this the only server on its configuration and work directory, and returns a function that releases
 * the lock. Each server writes its lock file before it looks for others, so two can't both miss each other;
 * if they conflict, both release and try again. A process id is never trusted, since it may have been reused.
 */
export async function lockHome(home: string, lock: HomeLock): Promise<() => Promise<void>> {
  await makeFolder(folderOf(home), 0o700);
  const file = path.join(folderOf(home), `${randomUUID()}.json`);
  const release = (): Promise<void> => rm(file, { force: true });
  const origin = { home: await realpath(home), folderId: await idOf(folderOf(home)) };
  for (let attempt = 1; ; attempt++) {
    await writeAtomically(file, JSON.stringify({ ...lock, origin }), { mode: 0o600, fsync: false });
    const others = (await readLocks(home)).filter((found) => found.file !== file);
    const conflicts = others.filter((other) => conflictsWith(other, lock));
    const stale = others.filter((other) => !other.isLive || (other.isCopy && !conflicts.includes(other)));
    await Promise.all(stale.map(removeStaleLock));
    const [conflicting] = conflicts;
    if (!conflicting) return release;
    await release();
    if (attempt === ATTEMPTS) throw failure('SPKB3000E', { home, pid: conflicting.lock.pid });
    await sleep(Math.random() * 100);
  }
}

export async function findRunningServers(home: string): Promise<HomeLock[]> {
  return (await readLocks(home)).filter(({ isLive, isCopy }) => isLive && !isCopy).map(({ lock }) => lock);
}

/** Even a copy clashes with its original if the config names one work folder for both. */
function conflictsWith({ lock, isLive, isCopy }: LockFile, own: HomeLock): boolean {
  const sharesConfig = !isCopy && lock.configDirectory === own.configDirectory;
  return isLive && (sharesConfig || lock.workDirectory === own.workDirectory);
}

async function readLocks(home: string): Promise<LockFile[]> {
  const names = (await ifPresent(readdir(folderOf(home)))) ?? [];
  const found: LockFile[] = [];
  for (const name of names.filter((each) => each.endsWith('.json'))) {
    const file = path.join(folderOf(home), name);
    const lock = await readLock(file);
    if (!lock) continue;
    const realHome = await realpath(home);
    const isCopy = await wasCopied(lock, realHome, name);
    const isLive = await isListening(lock.socketPath);
    found.push({ file, lock: isCopy ? lock : movedTo(realHome, lock), isLive, isCopy });
  }
  return found;
}

/** A move keeps a folder's id, and some file systems change the id of a folder that stays, so either match will do. */
async function wasCopied(lock: HomeLock, home: string, fileName: string): Promise<boolean> {
  const { origin, configDirectory, workDirectory } = lock;
  const folderId = await idOf(folderOf(home));
  if (origin) return origin.home !== home && origin.folderId !== folderId;
  // Without an origin, the lock is a copy if the home around its server's folders is another, and has the same file.
  for (const original of [configDirectory, workDirectory].map((each) => folderOf(path.dirname(each))))
    if (existsSync(path.join(original, fileName))) return (await idOf(original)) !== folderId;
  return false;
}

async function idOf(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `${dev}:${ino}`;
}

/** Gives the lock's folders the paths that they have now, in case the home has moved. */
function movedTo(home: string, lock: HomeLock): HomeLock {
  const from = lock.origin?.home ?? home;
  const moved = (folder: string): string =>
    isInside(from, folder) ? path.join(home, path.relative(from, folder)) : folder;
  return { ...lock, configDirectory: moved(lock.configDirectory), workDirectory: moved(lock.workDirectory) };
}

/** Returns `undefined` for a lock file that was released just now, or left empty by a power cut. */
async function readLock(file: string): Promise<HomeLock | undefined> {
  const text = await ifPresent(readFile(file, 'utf8'));
  try {
    return lockSchema.parse(JSON.parse(text ?? ''));
  } catch {
    return undefined;
  }
}

async function removeStaleLock({ file, lock, isCopy }: LockFile): Promise<void> {
  await rm(file, { force: true });
  if (!isCopy && path.basename(lock.socketFolder).startsWith(SOCKET_FOLDER_PREFIX))
    await removeTree(lock.socketFolder);
}
