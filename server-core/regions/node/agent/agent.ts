/** Preloaded with --require, so Node itself loads the app and the app can't tell that it is hosted. */
import cluster from 'node:cluster';
import { isMainThread } from 'node:worker_threads';
import { captureListen } from './capture-listen';
import { awaitApplication } from './readiness';
import { provideSessions } from './sessions';
import { superviseRegion, takeSettings, waitAtFullPipes } from './supervision';
import { tellPrimary } from './worker-ports';

if (isMainThread) {
  const { capture, watchdogSettings, sessions } = takeSettings();
  if (sessions) provideSessions(sessions);
  if (watchdogSettings) awaitApplication(capture, superviseRegion(watchdogSettings));
  else if (cluster.isWorker) {
    waitAtFullPipes();
    if (capture) captureListen(capture, capture.workersUsePort ? tellPrimary : () => undefined);
  }
}
