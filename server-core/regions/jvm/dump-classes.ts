/** Makes a class-data archive in processes of its own, so that no application's JVM is slowed or stopped for it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmod, open } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { classPathOf } from './compile';
import { pathForJava } from './java-paths';
import { OPTION_VARIABLES } from './launch';
import type { Toolchain } from './toolchains';

/** The files of a dump's folder. The JVM that is archived writes the listing. */
export const DUMP_FILES = { listing: 'loaded.txt', classList: 'classes.txt', archive: 'classes.draft' };

/** Throws if Java can't make the archive. Once this settles, nothing writes in the folder. */
export async function dumpClasses(
  folder: string,
  layoutOptions: readonly string[],
  { java, runtime }: Toolchain,
  signal: AbortSignal,
): Promise<void> {
  const { listing, classList, archive } = DUMP_FILES;
  const run = (...args: string[]): Promise<void> =>
    runInBackground(path.join(java.home, 'bin', 'java'), args, folder, signal);
  const host = classPathOf(pathForJava(runtime, folder), 'host').join(path.delimiter);
  await run('-XX:TieredStopAtLevel=1', '-cp', host, 'dmstudio.host.ArchiveInput', listing, classList);
  await run(
    '-Xshare:dump',
    ...layoutOptions,
    `-XX:ExtraSharedClassListFile=${classList}`,
    `-XX:SharedArchiveFile=${archive}`,
  );
  await sync(path.join(folder, archive));
}

async function runInBackground(
  command: string,
  args: readonly string[],
  cwd: string,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted();
  // A user's agent must not run here, and a class path would tie the archive to itself.
  const unset = Object.fromEntries([...OPTION_VARIABLES, 'CLASSPATH'].map((name) => [name, undefined]));
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...unset },
    stdio: 'ignore',
    windowsHide: true,
  });
  const kill = (): void => void child.kill('SIGKILL');
  signal.addEventListener('abort', kill);
  try {
    if (child.pid !== undefined) os.setPriority(child.pid, os.constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The program runs just as well at the usual priority.
  }
  const [status] = (await once(child, 'exit').finally(() => signal.removeEventListener('abort', kill))) as [
    number | null,
  ];
  if (status !== 0) throw new Error(`'java ${args.join(' ')}' ended with ${status ?? 'a signal'}.`);
}

/** Java leaves the archive read-only, and Windows syncs only a file that is open for writing. */
async function sync(file: string): Promise<void> {
  await chmod(file, 0o600);
  const handle = await open(file, 'r+');
  await handle.sync().finally(() => handle.close());
}
