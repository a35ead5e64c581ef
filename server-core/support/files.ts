import { mkdir, mkdtemp, open, rm, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';

/** Below this size, a stream or a trip to another thread takes longer than the work. */
export const SMALL_BYTES = 64 * 1024;

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

export function isMissing(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** True if the machine is at fault, as with a full disk, and not the data that was being written. */
export function isDiskError(error: unknown): boolean {
  return /^E(NOSPC|DQUOT|FBIG|ROFS|ACCES|PERM|MFILE|NFILE|IO)$/.test(errorCode(error) ?? '');
}

/** Gives `undefined` where the file is not there; any other failure still throws. */
export async function ifPresent<Value>(access: Promise<Value>): Promise<Value | undefined> {
  try {
    return await access;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export async function isFile(file: string): Promise<boolean> {
  return (await ifPresent(stat(file)))?.isFile() ?? false;
}

/** A file's first bytes, with one character for each. */
export async function readHead(file: string, bytes: number): Promise<string> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(bytes), 0, bytes, 0);
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** True for the folder itself too. */
export function isInside(folder: string, candidate: string): boolean {
  const relative = path.relative(folder, candidate);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** A path from `folder`, with `/` on every system, as archives and stored files have it. */
export function portablePath(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join('/');
}

/** The start of an absolute path, as far as the first name in it that starts with a dot. */
export function firstDotFolderOf(file: string): string | undefined {
  return /^.*?[\\/]\.[^\\/]+/.exec(file)?.[0];
}

/** Retries because Windows holds files for a moment after their process ends. */
export function removeTree(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 5 });
}

/**
 * Creates a folder and its parents. Node's recursive mkdir reports a read-only or full disk as ENOENT, so the
 * plain mkdir is then called to get the real error.
 */
export async function makeFolder(folder: string, mode?: number): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || path.dirname(folder) === folder) throw error;
    await makeFolder(path.dirname(folder), mode);
    await mkdir(folder, { mode });
  }
}

/** Lends `use` a new folder in the system's temporary one, and then removes it. */
export async function withTemporaryFolder<Result>(
  prefix: string,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(path.join(os.tmpdir(), prefix));
  try {
    return await use(folder);
  } finally {
    await removeTree(folder);
  }
}
