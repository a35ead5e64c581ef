import path from 'node:path';
import { Worker } from 'node:worker_threads';

/** Ties this process's life to the core's, and takes the channel to it. Returns how to send on that channel. */
export function superviseRegion(
  corePid: number,
  onUncaught: (reason: string) => void,
): (message: object) => void {
  const send = process.send?.bind(process);
  // Some libraries take `process.send` to mean that a process manager is driving them.
  process.send = undefined;
  process.on('uncaughtExceptionMonitor', (error: unknown) => {
    if (process.listenerCount('uncaughtException') === 0) onUncaught(String(error).split('\n', 1).join());
  });
  new Worker(path.join(__dirname, 'watchdog.cjs'), { workerData: corePid, execArgv: [], env: {} }).unref();
  return (message) => void send?.(message, () => undefined);
}
