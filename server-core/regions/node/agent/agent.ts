/** Preloaded with --require, so Node itself loads the app and it can't tell that it is hosted. */
import cluster from 'node:cluster';
import path from 'node:path';
import { isMainThread, Worker } from 'node:worker_threads';
import { captureListen } from './capture-listen';
import { SETTINGS_VARIABLE, type AgentReport, type AgentSettings } from './protocol';

/** A worker gives no sign that it is ready, so it counts as started once it has lived this long. */
const WORKER_SETTLE_MS = 500;

function superviseApplication(socketPath: string | undefined, corePid: number): void {
  const send = process.send?.bind(process);
  // Some libraries take `process.send` to mean that a process manager is driving them.
  process.send = undefined;
  const report = (message: AgentReport): void => void send?.(message, () => undefined);
  const reportReady = (isTls: boolean): void => report({ dmStudio: 'ready', isTls });

  process.on('uncaughtExceptionMonitor', (error: unknown) => {
    if (process.listenerCount('uncaughtException') > 0) return;
    report({ dmStudio: 'threw', reason: String(error).split('\n', 1).join() });
  });

  if (socketPath === undefined) {
    setImmediate(() => setTimeout(reportReady, WORKER_SETTLE_MS, false).unref());
  } else {
    captureListen(socketPath, reportReady);
    cluster.on('listening', (_worker, { address }) => address === socketPath && reportReady(false));
  }

  new Worker(path.join(__dirname, 'watchdog.cjs'), { workerData: corePid, execArgv: [], env: {} }).unref();
}

const settings = JSON.parse(process.env[SETTINGS_VARIABLE] ?? 'null') as AgentSettings | null;
if (settings && isMainThread) {
  const { socketPath, corePid } = settings;
  // The app's own forks inherit this preload. Without the core's id, they know that they are not the region.
  process.env[SETTINGS_VARIABLE] = JSON.stringify({ socketPath } satisfies AgentSettings);
  if (corePid !== undefined) superviseApplication(socketPath, corePid);
  else if (cluster.isWorker && socketPath) captureListen(socketPath, () => undefined);
}
