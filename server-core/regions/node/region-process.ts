import { EventEmitter } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createBirpc, type BirpcReturn } from 'birpc';
import type { Activity } from '../../api/activity';
import { message, type Evidence, type Message } from '../../api/message';
import type { Usage } from '../../api/regions';
import { within } from '../../support/waiting';
import { jsonLinesOver } from '../json-lines';
import type { ObservedEvents, ObservedProcess } from '../region-directory';
import { SupervisedProcess, type OutputListener } from '../supervised-process';
import {
  isAgentReport,
  OVER_THE_LIMIT,
  SETTINGS_VARIABLE,
  type AgentSettings,
  type Assignment,
  type Listener,
  type WatchdogSettings,
  type StallListener,
  type WatchdogFunctions,
} from './agent/protocol';
import type { NodeExecutable } from './executable';
import { lastWordsOf } from './last-words';

/** The heap's share of the memory limit. Below 1, so garbage is collected before the watchdog counts it. */
const HEAP_SHARE = 0.75;
const HEAP_EXHAUSTED = /^FATAL ERROR: .*JavaScript heap out of memory/;
/** The watchdog has its own time limits, so only a completely frozen process takes this long to answer. */
const ANSWER_MS = 4000;
const SNAPSHOT_MS = 60_000;

export interface RegionProcessSpec
  extends Omit<WatchdogSettings, 'corePid'>, Pick<AgentSettings, 'sessions' | 'capture'> {
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Turns the paths in a text into those of the user's project. */
  readonly tidy?: (text: string) => string;
  readonly onOutput?: OutputListener;
  /** A worker has no listener. */
  readonly onReady?: (listener?: Listener) => void;
  /** The process has started its first child. */
  readonly onSpawn?: () => void;
  /** Receives the IPC messages that are not the agent's reports. */
  readonly onMessage?: (message: unknown) => void;
}

/** A Node process with the watchdog in it. */
export class RegionProcess extends EventEmitter<ObservedEvents> implements ObservedProcess {
  readonly child: SupervisedProcess;
  /** The first line of an uncaught error. */
  thrown?: string;
  /** Why a second process of the app could not run beside this one, such as "It listens on port 1935.". */
  exclusiveUse?: string;
  inspectorUrl?: string;
  private isOutOfMemory = false;
  private readonly watchdog: BirpcReturn<WatchdogFunctions, StallListener>;

  constructor(
    executable: NodeExecutable,
    private spec: RegionProcessSpec,
  ) {
    super();
    const { args, cwd, memoryLimitMb } = spec;
    const heap = memoryLimitMb === undefined ? [] : [heapOptionFor(memoryLimitMb)];
    this.child = new SupervisedProcess({
      command: executable.command,
      args: [...heap, ...args],
      cwd,
      env: { ...environmentOf(spec), ...executable.env },
      onOutput: (line, stream, asPrinted) => {
        if (stream === 'err' && (line.startsWith(OVER_THE_LIMIT) || HEAP_EXHAUSTED.test(line)))
          this.isOutOfMemory = true;
        this.spec.onOutput?.(line, stream, asPrinted);
      },
      onMessage: (received) => this.receive(received),
    });
    const listener: StallListener = {
      stuck: (activity) => void this.emit('stuck', this.tidied(activity)),
      unstuck: () => void this.emit('unstuck'),
    };
    this.watchdog = createBirpc<WatchdogFunctions, StallListener>(
      listener,
      jsonLinesOver(this.child.sideChannel),
    );
    void this.child.ended.then(() => this.watchdog.$close());
  }

  /** Tells a spare region to run `spec`, whose first `nodeOptionCount` arguments are Node's own options. */
  assign(spec: RegionProcessSpec, nodeOptionCount: number): this {
    const [execArgv, argv] = [spec.args.slice(0, nodeOptionCount), spec.args.slice(nodeOptionCount)];
    this.spec = spec;
    this.child.send({ cwd: spec.cwd, env: environmentOf(spec), execArgv, argv } satisfies Assignment);
    return this;
  }

  async inspect(): Promise<Activity> {
    return this.tidied((await within(ANSWER_MS, this.watchdog.inspect())) ?? { state: 'unreachable' });
  }

  measure(): Promise<Usage | undefined> {
    return within(ANSWER_MS, this.watchdog.measure());
  }

  /** Skipped for a process with a memory limit, since a snapshot about doubles its memory. */
  async snapshotHeap(stem: string): Promise<void> {
    if (this.spec.memoryLimitMb === undefined)
      await within(SNAPSHOT_MS, this.watchdog.snapshotHeap(`${stem}.heapsnapshot`));
  }

  /** Why the process ended, in its own words. */
  get lastWords(): string | undefined {
    return lastWordsOf({ thrown: this.thrown, printed: this.child.printed }, this.spec.tidy ?? String);
  }

  /** The out-of-memory message for a process that has ended; `undefined` if memory was not the cause. */
  memoryProblem(application: string, { detail }: Evidence): Message | undefined {
    const { memoryLimitMb } = this.spec;
    const reason = memoryLimitMb === undefined ? undefined : `Its limit is ${memoryLimitMb} MB.`;
    return this.isOutOfMemory ? message('SPDE3035E', { application }, { reason, detail }) : undefined;
  }

  private tidied(activity: Activity): Activity {
    if (!('frames' in activity)) return activity;
    const { tidy = String } = this.spec;
    const pathOf = (url: string): string => tidy(url.startsWith('file:///') ? fileURLToPath(url) : url);
    return { ...activity, frames: activity.frames.map((frame) => ({ ...frame, file: pathOf(frame.file) })) };
  }

  private receive(received: unknown): void {
    if (!isAgentReport(received)) return this.spec.onMessage?.(received);
    switch (received.dmStudio) {
      case 'ready':
        return this.spec.onReady?.(received.listener);
      case 'spawned':
        return this.spec.onSpawn?.();
      case 'threw':
        this.thrown = received.reason;
        return;
      case 'exclusive':
        this.exclusiveUse = received.sentence && (this.spec.tidy ?? String)(received.sentence);
        return;
      case 'inspector':
        this.inspectorUrl = received.url;
        return void this.emit('change');
      case 'group':
        return void this.child.detachedChildren[received.isRunning ? 'add' : 'delete'](received.pid);
    }
  }
}

function environmentOf(spec: RegionProcessSpec): NodeJS.ProcessEnv {
  const { cwd, env, memoryLimitMb, stuckSeconds, opensInspector, capture, sessions } = spec;
  const watchdogSettings = { corePid: process.pid, memoryLimitMb, stuckSeconds, opensInspector };
  const settings: AgentSettings = { capture, watchdogSettings, sessions };
  return { ...env, PWD: cwd, [SETTINGS_VARIABLE]: JSON.stringify(settings) };
}

export function heapOptionFor(memoryLimitMb: number): string {
  return `--max-old-space-size=${Math.round(memoryLimitMb * HEAP_SHARE)}`;
}
