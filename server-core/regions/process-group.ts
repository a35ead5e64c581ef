import { execFile } from 'node:child_process';

/** Signals a process and all that it has started. Windows has no signals, so there they are ended at once. */
export function signalGroup(leader: number, signal: NodeJS.Signals): void {
  if (process.platform === 'win32') {
    execFile('taskkill', ['/pid', String(leader), '/t', '/f'], { windowsHide: true }, () => undefined);
    return;
  }
  try {
    process.kill(-leader, signal);
  } catch {
    // The group is already empty.
  }
}
