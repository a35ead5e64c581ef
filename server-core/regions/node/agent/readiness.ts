import cluster from 'node:cluster';
import { captureListen } from './capture-listen';
import { listeningPathOf, type AgentReport } from './protocol';

/** A worker gives no sign that it is ready, so it counts as started once it has lived this long. */
const WORKER_SETTLE_MS = 500;

/** Reports when the app, which is about to be loaded, is ready. An app with no socket is a worker. */
export function awaitApplication(
  socketPath: string | undefined,
  report: (message: AgentReport) => void,
): void {
  const reportReady = (isTls: boolean): void => report({ dmStudio: 'ready', isTls });
  if (socketPath === undefined) {
    setImmediate(() => setTimeout(reportReady, WORKER_SETTLE_MS, false).unref());
  } else {
    captureListen(socketPath, reportReady);
    cluster.on('listening', (_worker, { address }) => {
      for (const isTls of [false, true])
        if (address === listeningPathOf(socketPath, isTls)) reportReady(isTls);
    });
  }
}
