import { execFile } from 'node:child_process';
import { platform } from './platform';

const TASKKILL_MS = 3000;

/**
 * Signals a process and all that it has started. Windows has no signals, so there they are ended at once, and if
 * `taskkill` fails or hangs, `killLeader` ends at least the process itself. A parent should pass its child's own `kill`,
 * which can't hit a later process with the same id.
 */
export function signalGroup(
  leader: number,
  signal: NodeJS.Signals,
  killLeader: () => void = () => signalIfThere(leader, 'SIGKILL'),
): void {
  if (platform.hasProcessGroups) return signalIfThere(-leader, signal);
  const options = { windowsHide: true, timeout: TASKKILL_MS };
  execFile('taskkill', ['/pid', String(leader), '/t', '/f'], options, (error) => {
    if (error) killLeader();
  });
}

function signalIfThere(target: number, signal: NodeJS.Signals): void {
  try {
    process.kill(target, signal);
  } catch {
    // The process has ended, or the group is already empty.
  }
}
