import { ChildProcess } from 'node:child_process';
import inspector from 'node:inspector';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { followExclusiveUse } from './exclusive-use';
import {
  SETTINGS_VARIABLE,
  type AgentReport,
  type AgentSettings,
  type GroupReport,
  type WatchdogSettings,
  type MainThreadFunctions,
} from './protocol';
import { reportUncaughtErrors } from './uncaught-errors';

/**
 * Reads the settings and removes the watchdog's from the variable. The app's forks inherit the rest, and so
 * know that they are not the region.
 */
export function takeSettings(): AgentSettings {
  const settings = JSON.parse(process.env[SETTINGS_VARIABLE] ?? '{}') as AgentSettings;
  process.env[SETTINGS_VARIABLE] = JSON.stringify({
    capture: settings.capture,
    sessions: settings.sessions,
  } satisfies AgentSettings);
  return settings;
}

/** Makes this process end with the core, and takes over the IPC channel. Returns its send function. */
export function superviseRegion(watchdogSettings: WatchdogSettings | undefined): (message: object) => void {
  const send = process.send?.bind(process);
  const post = (message: object): void => void send?.(message, () => undefined);
  // Some libraries take `process.send` to mean that a process manager is driving them.
  process.send = undefined;
  // Should a full channel lose this report, the core finds the error in what Node prints as it exits.
  reportUncaughtErrors((reason) => post({ dmStudio: 'threw', reason } satisfies AgentReport));
  followExclusiveUse((sentence) => post({ dmStudio: 'exclusive', sentence } satisfies AgentReport));
  const watchdog = new Worker(path.join(__dirname, 'watchdog.cjs'), {
    workerData: watchdogSettings,
    execArgv: [],
    env: {},
  });
  const functions: MainThreadFunctions = {
    ping: () => undefined,
    listResources: () => process.getActiveResourcesInfo(),
  };
  const { noteGroup } = createBirpc<{ noteGroup: (report: GroupReport) => void }, MainThreadFunctions>(
    functions,
    {
      post: (data) => watchdog.postMessage(data),
      on: (receive) => watchdog.on('message', receive),
      eventNames: ['noteGroup'],
    },
  );
  watchdog.unref();
  waitAtFullPipes();
  // A start script's own --inspect may have opened the inspector already.
  if (watchdogSettings?.opensInspector && !inspector.url()) inspector.open(0, '127.0.0.1');
  const url = inspector.url();
  if (url) post({ dmStudio: 'inspector', url } satisfies AgentReport);
  let hasSpawned = false;
  followChildren((child, isDetached) => {
    if (!hasSpawned) post({ dmStudio: 'spawned' } satisfies AgentReport);
    hasSpawned = true;
    const { pid } = child;
    // A detached child leaves the region's process group, so whoever ends the region must be told of it.
    if (!isDetached || pid === undefined) return;
    const report = (isRunning: boolean): void => {
      const change: GroupReport = { dmStudio: 'group', pid, isRunning };
      post(change);
      void noteGroup(change);
    };
    report(true);
    child.once('exit', () => report(false));
  });
  return post;
}

/** Makes output block, since Node queues it for a full pipe without limit and loses the queue on exit. */
export function waitAtFullPipes(): void {
  for (const stream of [process.stdout, process.stderr])
    (stream as { _handle?: { setBlocking?: (isBlocking: boolean) => void } })._handle?.setBlocking?.(true);
}

function followChildren(onSpawn: (child: ChildProcess, isDetached: boolean) => void): void {
  type Spawn = (this: ChildProcess, options: { detached?: boolean }) => unknown;
  const prototype = ChildProcess.prototype as ChildProcess & { spawn: Spawn };
  const { spawn } = prototype;
  prototype.spawn = function (options): unknown {
    const result = spawn.call(this, options);
    onSpawn(this, options.detached ?? false);
    return result;
  };
}
