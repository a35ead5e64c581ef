import { readFileSync } from 'node:fs';
import which from 'which';

/** The reason to skip a suite, or a failure where .ci/run has promised that nothing is missing. */
export function skipBecause(reason: string) {
  if (process.env.DM_STUDIO_NO_SKIPS) throw new Error(`A test would be skipped: ${reason}`);
  console.warn(`Skipping: ${reason}`);
  return reason;
}

export function findProgram(...names: string[]) {
  return names.map((name) => which.sync(name, { nothrow: true })).find((found) => found !== null);
}

export function lacksProgram(name: string) {
  return !findProgram(name) && Boolean(skipBecause(`${name} is not on the PATH`));
}

/** An orphan that has ended but that nobody has reaped yet does not count. */
export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
