import { ChildProcess } from 'node:child_process';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  SETTINGS_VARIABLE,
  type AgentReport,
  type AgentSettings,
  type GroupReport,
  type Leash,
} from './protocol';

/** The app's own forks inherit the variable. Without the leash, they know that they are not the region. */
export function takeSettings(): AgentSettings {
  const settings = JSON.parse(process.env[SETTINGS_VARIABLE] ?? '{}') as AgentSettings;
  process.env[SETTINGS_VARIABLE] = JSON.stringify({
    socketPath: settings.socketPath,
  } satisfies AgentSettings);
  return settings;
}

/** Ties this process's life to the core's, and takes the channel to it. Returns how to send on that channel. */
export function superviseRegion(leash: Leash | undefined): (message: object) => void {
  const send = process.send?.bind(process);
  const post = (message: object): void => void send?.(message, () => undefined);
  // Some libraries take `process.send` to mean that a process manager is driving them.
  process.send = undefined;
  process.on('uncaughtExceptionMonitor', (error: unknown) => {
    if (process.listenerCount('uncaughtException') === 0)
      post({ dmStudio: 'threw', reason: String(error).split('\n', 1).join() } satisfies AgentReport);
  });
  const watchdog = new Worker(path.join(__dirname, 'watchdog.cjs'), {
    workerData: leash,
    execArgv: [],
    env: {},
  });
  watchdog.unref();
  followDetachedChildren((report) => {
    post(report);
    watchdog.postMessage(report);
  });
  return post;
}

/** A detached child leaves the region's process group, so whoever ends the region must be told of it. */
function followDetachedChildren(report: (change: GroupReport) => void): void {
  type Spawn = (this: ChildProcess, options: { detached?: boolean }) => unknown;
  const prototype = ChildProcess.prototype as ChildProcess & { spawn: Spawn };
  const { spawn } = prototype;
  prototype.spawn = function (options): unknown {
    const result = spawn.call(this, options);
    const { pid } = this;
    if (options.detached && pid !== undefined) {
      report({ dmStudio: 'group', pid, isRunning: true });
      this.once('exit', () => report({ dmStudio: 'group', pid, isRunning: false }));
    }
    return result;
  };
}
