import cluster from 'node:cluster';
import { captureListen } from './capture-listen';
import {
  listeningPathOf,
  POSSIBLE_LISTENERS,
  type AgentReport,
  type CaptureSettings,
  type Listener,
} from './protocol';
import { hearWorkers } from './worker-ports';

/** A worker gives no sign that it is ready, so it counts as started once it has lived this long. */
const WORKER_SETTLE_MS = 500;

/** Reports when the app, which is about to be loaded, is ready, and again if a better server of its own listens. */
export function awaitApplication(
  capture: CaptureSettings | undefined,
  report: (message: AgentReport) => void,
): void {
  if (capture === undefined) {
    setImmediate(() => setTimeout(() => report({ dmStudio: 'ready' }), WORKER_SETTLE_MS).unref());
    return;
  }
  captureListen(capture, (listener) => report({ dmStudio: 'ready', listener }));
  let bestRank = 0;
  const offer = (listener: Listener | undefined): void => {
    // Each worker opens all its servers, so a lesser one may come after the best.
    if (!listener || listener.rank < bestRank) return;
    bestRank = listener.rank;
    report({ dmStudio: 'ready', listener });
  };
  if (capture.workersUsePort) return hearWorkers(offer);
  cluster.on('listening', (_worker, { address }) =>
    offer(POSSIBLE_LISTENERS.find((each) => address === listeningPathOf(capture.socketPath, each))),
  );
}
