import { randomUUID } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { failure } from '../../api/failure';
import { ifPresent, makeFolder, removeTree } from '../../support/files';
import { isListening, SOCKET_FOLDER_PREFIX } from '../../support/sockets';

const ATTEMPTS = 5;

const lockSchema = z.object({
  pid: z.number(),
  socketFolder: z.string(),
  socketPath: z.string(),
  token: z.string(),
  configDirectory: z.string(),
  workDirectory: z.string(),
  jmxPort: z.number(),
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
  for (let attempt = 1; ; attempt++) {
    await writeFileAtomic(file, JSON.stringify(lock), { mode: 0o600, fsync: false });
    const others = (await readLocks(home)).filter((found) => found.file !== file);
    await Promise.all(others.filter(({ isLive }) => !isLive).map(removeStaleLock));
    const conflicting = others.find((other) => other.isLive && overlap(other.lock, lock));
    if (!conflicting) return release;
    await release();
    if (attempt === ATTEMPTS) throw failure('SPKB3000E', { home, pid: conflicting.lock.pid });
    await sleep(Math.random() * 100);
  }
}

export async function findRunningServers(home: string): Promise<HomeLock[]> {
  return (await readLocks(home)).filter(({ isLive }) => isLive).map(({ lock }) => lock);
}

function overlap(one: HomeLock, other: HomeLock): boolean {
  return one.configDirectory === other.configDirectory || one.workDirectory === other.workDirectory;
}

async function readLocks(home: string): Promise<LockFile[]> {
  const names = (await ifPresent(readdir(folderOf(home)))) ?? [];
  const found: LockFile[] = [];
  for (const name of names.filter((each) => each.endsWith('.json'))) {
    const file = path.join(folderOf(home), name);
    const lock = await readLock(file);
    if (lock) found.push({ file, lock, isLive: await isListening(lock.socketPath) });
  }
  return found;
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

async function removeStaleLock({ file, lock }: LockFile): Promise<void> {
  await rm(file, { force: true });
  if (path.basename(lock.socketFolder).startsWith(SOCKET_FOLDER_PREFIX)) await removeTree(lock.socketFolder);
}
