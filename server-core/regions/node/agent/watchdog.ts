/** Ends the region when the core is gone or memory runs over. It is a thread, so it works while the app is in a loop. */
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { signalGroup } from '../../process-group';
import { OVER_THE_LIMIT, type GroupReport, type Leash } from './protocol';

const LOOK_MS = 250;
const STANDARD_ERROR = 2;

const { corePid, memoryLimitMb = Infinity } = workerData as Leash;
const detached = new Set<number>();

parentPort?.on('message', ({ pid, isRunning }: GroupReport) => {
  if (isRunning) detached.add(pid);
  else detached.delete(pid);
});

setInterval(() => {
  // On Windows the core's job object ends its children, and a process keeps its parent's id.
  if (process.platform !== 'win32' && process.ppid !== corePid)
    for (const leader of [...detached, process.pid]) signalGroup(leader, 'SIGKILL');
  if (memoryLimitMb === Infinity || process.memoryUsage.rss() <= memoryLimitMb * 2 ** 20) return;
  try {
    writeSync(STANDARD_ERROR, `\n${OVER_THE_LIMIT} of ${memoryLimitMb} MB.\n`);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}, LOOK_MS);
