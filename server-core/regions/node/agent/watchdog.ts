/** Ends the region when the core is gone. It is a thread of its own, so it works while the app is stuck in a loop. */
import { workerData } from 'node:worker_threads';

const corePid = workerData as number;

// On Windows the core's job object ends its children, and a process keeps its parent's id.
if (process.platform !== 'win32') {
  setInterval(() => {
    if (process.ppid !== corePid) process.kill(-process.pid, 'SIGKILL');
  }, 250);
}
