/** The thread that watches a region. It has its own channel to the core, and works while the app loops. */
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { platform } from '../../../support/platform';
import { signalGroup } from '../../../support/process-group';
import { jsonLinesOver } from '../../json-lines';
import { MainThread } from './main-thread';
import {
  OVER_THE_LIMIT,
  WATCHDOG_CHANNEL,
  type GroupReport,
  type WatchdogSettings,
  type MainThreadFunctions,
  type StallListener,
  type WatchdogFunctions,
} from './protocol';

const STANDARD_ERROR = 2;

const { corePid, memoryLimitMb = Infinity, stuckSeconds = 0 } = workerData as WatchdogSettings;
/** Each check wakes two threads in each of perhaps 100 idle regions, so only a memory limit speeds it up. */
const checkMs = memoryLimitMb === Infinity ? 1000 : 250;
const detached = new Set<number>();

function noteGroup({ pid, isRunning }: GroupReport): void {
  if (isRunning) detached.add(pid);
  else detached.delete(pid);
}

const app = createBirpc<MainThreadFunctions>(
  { noteGroup },
  {
    post: (data) => parentPort?.postMessage(data),
    on: (receive) => parentPort?.on('message', receive),
    timeout: -1,
  },
);
const mainThread = new MainThread(app);

const functions: WatchdogFunctions = {
  inspect: () => mainThread.inspect(),
  snapshotHeap: (file) => mainThread.snapshotHeap(file),
  measure() {
    const { user, system } = process.cpuUsage();
    return { memoryBytes: process.memoryUsage.rss(), cpuSeconds: (user + system) / 1e6 };
  },
};
const core = createBirpc<StallListener, WatchdogFunctions>(functions, {
  ...jsonLinesOver(new Socket({ fd: WATCHDOG_CHANNEL })),
  eventNames: ['stuck', 'unstuck'],
});

function endWithTheCore(): void {
  // On Windows the core's job object ends its children, and a process keeps its parent's id.
  if (!platform.hasProcessGroups || process.ppid === corePid) return;
  for (const leader of [...detached, process.pid]) signalGroup(leader, 'SIGKILL');
}

function endIfOverTheLimit(): void {
  if (memoryLimitMb === Infinity || process.memoryUsage.rss() <= memoryLimitMb * 2 ** 20) return;
  try {
    writeSync(STANDARD_ERROR, `\n${OVER_THE_LIMIT} of ${memoryLimitMb} MB.\n`);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

/** The main thread's unanswered ping. Checks are counted, not time, so a laptop's sleep is no stall. */
let unanswered: { checks: number; isReported: boolean } | undefined;

async function checkForStall(): Promise<void> {
  if (!unanswered) {
    const ping = (unanswered = { checks: 0, isReported: false as boolean });
    await app.ping();
    unanswered = undefined;
    if (ping.isReported) await core.unstuck();
    return;
  }
  const ping = unanswered;
  if (++ping.checks !== Math.ceil((stuckSeconds * 1000) / checkMs)) return;
  const activity = await mainThread.inspect();
  if (activity.state === 'paused') ping.checks = 0;
  else if (ping === unanswered) {
    ping.isReported = true;
    await core.stuck(activity);
  }
}

setInterval(() => {
  endWithTheCore();
  endIfOverTheLimit();
  if (stuckSeconds > 0) checkForStall().catch(() => undefined);
}, checkMs);
