/** Preloaded with --require, so Node itself loads the app and it can't tell that it is hosted. */
import cluster from 'node:cluster';
import { isMainThread } from 'node:worker_threads';
import { captureListen } from './capture-listen';
import type { AgentReport, Leash } from './protocol';
import { provideSessions } from './sessions';
import { superviseRegion, takeSettings, waitAtFullPipes } from './supervision';

/** A worker gives no sign that it is ready, so it counts as started once it has lived this long. */
const WORKER_SETTLE_MS = 500;

function superviseApplication(socketPath: string | undefined, leash: Leash): void {
  const report: (message: AgentReport) => void = superviseRegion(leash);
  const reportReady = (isTls: boolean): void => report({ dmStudio: 'ready', isTls });

  if (socketPath === undefined) {
    setImmediate(() => setTimeout(reportReady, WORKER_SETTLE_MS, false).unref());
  } else {
    captureListen(socketPath, reportReady);
    cluster.on('listening', (_worker, { address }) => address === socketPath && reportReady(false));
  }
}

if (isMainThread) {
  const { socketPath, leash, sessions } = takeSettings();
  if (sessions) provideSessions(sessions);
  if (leash) superviseApplication(socketPath, leash);
  else if (cluster.isWorker) {
    waitAtFullPipes();
    if (socketPath) captureListen(socketPath, () => undefined);
  }
}
