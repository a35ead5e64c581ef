/** Preloaded with --require, so Node itself loads the app and it can't tell that it is hosted. */
import cluster from 'node:cluster';
import { isMainThread } from 'node:worker_threads';
import { captureListen } from './capture-listen';
import { SETTINGS_VARIABLE, type AgentReport, type AgentSettings } from './protocol';
import { superviseRegion } from './supervision';

/** A worker gives no sign that it is ready, so it counts as started once it has lived this long. */
const WORKER_SETTLE_MS = 500;

function superviseApplication(socketPath: string | undefined, corePid: number): void {
  const report: (message: AgentReport) => void = superviseRegion(corePid, (reason) =>
    report({ dmStudio: 'threw', reason }),
  );
  const reportReady = (isTls: boolean): void => report({ dmStudio: 'ready', isTls });

  if (socketPath === undefined) {
    setImmediate(() => setTimeout(reportReady, WORKER_SETTLE_MS, false).unref());
  } else {
    captureListen(socketPath, reportReady);
    cluster.on('listening', (_worker, { address }) => address === socketPath && reportReady(false));
  }
}

const settings = JSON.parse(process.env[SETTINGS_VARIABLE] ?? 'null') as AgentSettings | null;
if (settings && isMainThread) {
  const { socketPath, corePid } = settings;
  // The app's own forks inherit this preload. Without the core's id, they know that they are not the region.
  process.env[SETTINGS_VARIABLE] = JSON.stringify({ socketPath } satisfies AgentSettings);
  if (corePid !== undefined) superviseApplication(socketPath, corePid);
  else if (cluster.isWorker && socketPath) captureListen(socketPath, () => undefined);
}
