import { EventEmitter, once } from 'node:events';
import type { Socket } from 'node:net';
import { createBirpc, type BirpcReturn } from 'birpc';
import type { Activity, ThreadStack } from '../../api/activity';
import type { TraceLevel, TraceLevels } from '../../api/log';
import type { MBeanEvent } from '../../api/mbeans';
import type { Message } from '../../api/message';
import type { HostedAppInfo, Usage } from '../../api/regions';
import { waitAtMost, within } from '../../support/waiting';
import { jsonLinesOver } from '../json-lines';
import type { ObservedProcess, ObservedEvents } from '../region-directory';
import type { OutputListener, SupervisedProcess } from '../supervised-process';
import { whyOwnJvmEnded, whySharedJvmEnded, type JvmExit } from './exit-reasons';
import { parseWithFault, withoutInternalFrames } from './faults';
import type { Java } from './find-java';
import type {
  CoreFunctions,
  ExclusiveUse,
  HostFunctions,
  JarFunctions,
  JvmState,
  OwnedStack,
} from './protocol';

/** How long the core waits for an answer from a JVM, which a debugger may have suspended. */
export const ANSWER_MS = 4000;
const SNAPSHOT_MS = 60_000;
/** How long to wait for the lines that the JVM wrote just before it ended. */
const FINAL_OUTPUT_MS = 500;
/** A JVM that is running out of memory collects garbage at least this often. */
const RECENT_ALLOCATION_MS = 10_000;
const EMPTY: JvmState = { mbeans: [], services: [], waits: [], deadlocked: [] };

export interface Tracer {
  readonly print: OutputListener;
  readonly log: (logger: string, level: TraceLevel, text: string) => void;
}

/** A single run of an application in the JVM. */
export interface HostedApp {
  readonly name: string;
  readonly version: string;
  readonly revision: string;
  readonly levels?: TraceLevels;
  readonly tracer: Tracer;
}

export interface JvmSpec {
  readonly java: Java;
  /** The folder of the JVM's jars. */
  readonly runtime: string;
  readonly child: SupervisedProcess;
  readonly channel: Socket;
  readonly inspectorUrl?: string;
  /** Receives the output that belongs to no application. */
  readonly tracer: Tracer;
  /** Present for a JVM that runs one application. */
  readonly own?: OwnJvmInfo;
  readonly functions: Omit<CoreFunctions, 'print' | 'log' | 'update' | 'notify' | 'allocating' | 'exiting'>;
}

export interface OwnJvmInfo {
  readonly name: string;
  readonly memoryLimitMb?: number;
}

/** The core's end of one JVM. Emits `change` of its state or applications, and MBean `notification`s. */
export class JvmProcess
  extends EventEmitter<ObservedEvents & { notification: [MBeanEvent] }>
  implements ObservedProcess
{
  readonly java: Java;
  readonly runtime: string;
  readonly child: SupervisedProcess;
  readonly inspectorUrl?: string;
  readonly own?: OwnJvmInfo;
  readonly host: BirpcReturn<HostFunctions & JarFunctions, CoreFunctions>;
  /** Settles once the JVM has ended and all its messages have been read. */
  readonly gone: Promise<unknown>;
  state = EMPTY;
  /** The hosted applications, by owner id. */
  readonly apps = new Map<string, HostedApp>();
  /** The owner ids of the applications that are in a step of their start. */
  readonly starting = new Set<string>();
  private exit?: JvmExit<HostedApp>;
  private allocator?: { readonly owner: string; readonly time: number };
  private readonly endListeners = new Map<string, (problem: Message) => void>();

  constructor({ java, runtime, child, channel, inspectorUrl, tracer, own, functions }: JvmSpec) {
    super();
    // Each bundle that is starting listens for its waits.
    this.setMaxListeners(0);
    this.java = java;
    this.runtime = runtime;
    this.child = child;
    this.inspectorUrl = inspectorUrl;
    this.own = own;
    const tracerOf = (owner: string | null): Tracer => this.apps.get(owner ?? '')?.tracer ?? tracer;
    this.host = createBirpc<HostFunctions & JarFunctions, CoreFunctions>(
      {
        ...functions,
        print: (owner, stream, line) => tracerOf(owner).print(line.replace(/\r$/, ''), stream),
        log: (owner, ...record) => tracerOf(owner).log(...record),
        update: (state) => this.setState(state),
        notify: (event) => void this.emit('notification', event),
        allocating: (owner) => void (this.allocator = { owner, time: performance.now() }),
        exiting: (stack) => void (this.exit ??= { stack, app: this.apps.get(stack.owner ?? '') }),
      },
      { ...jsonLinesOver(channel), deserialize: parseWithFault },
    );
    const closed = once(channel, 'close').catch(() => undefined);
    this.gone = child.ended.then(async ({ status }) => {
      await waitAtMost(closed, FINAL_OUTPUT_MS);
      channel.destroy();
      this.state = EMPTY;
      const end = { status, output: child.output, exit: this.exit, heapUser: this.findHeapUser() };
      for (const [owner, app] of this.apps)
        this.endListeners.get(owner)?.(own ? whyOwnJvmEnded(own, end) : whySharedJvmEnded(app, end));
      this.host.$close();
    });
  }

  get guests(): HostedAppInfo[] | undefined {
    if (this.own) return undefined;
    return [...this.apps].map(([id, { name, version }]) => ({
      name,
      version,
      isStuck: this.state.deadlocked.some(({ owner }) => owner === id),
    }));
  }

  /** Resolves with the reason if the JVM ends before `removeApp` is called. */
  addApp(owner: string, app: HostedApp): Promise<Message> {
    this.apps.set(owner, app);
    this.emit('change');
    return new Promise((resolve) => this.endListeners.set(owner, resolve));
  }

  /** The owner ids of the hosted runs of those revisions. */
  ownersOf(revisions: readonly string[]): string[] {
    return [...this.apps].filter(([, { revision }]) => revisions.includes(revision)).map(([owner]) => owner);
  }

  /** `bundles` are the ids of the repository's bundles that only this owner needs. */
  async findExclusiveUse(owner: string, bundles: readonly string[]): Promise<ExclusiveUse | undefined> {
    const answer = await within(
      ANSWER_MS,
      this.host.findExclusiveUse(owner, bundles).then((use) => ({ use })),
    );
    if (answer) return answer.use ?? undefined;
    return this.host.$closed ? undefined : { kind: 'unknown', subject: '' };
  }

  removeApp(owner: string): void {
    this.apps.delete(owner);
    this.endListeners.delete(owner);
    this.emit('change');
  }

  async inspect(): Promise<Activity> {
    const threads = await within(ANSWER_MS, this.host.listThreads());
    return threads
      ? { state: 'threads', threads: threads.map((each) => this.named(each)) }
      : { state: 'unreachable' };
  }

  /** A debugger that has suspended the whole JVM keeps it from answering. */
  async inspectTask(task: string): Promise<Activity> {
    const threads = await within(ANSWER_MS, this.host.listThreads());
    const thread = threads?.find(({ name }) => name === task);
    if (thread)
      return { state: thread.isPaused ? 'paused' : 'busy', frames: withoutInternalFrames(thread.frames) };
    return this.inspectorUrl && !threads ? { state: 'paused', frames: [] } : { state: 'unreachable' };
  }

  measure(): Promise<Usage | undefined> {
    return within(ANSWER_MS, this.host.measure());
  }

  async snapshotHeap(stem: string): Promise<void> {
    await within(SNAPSHOT_MS, this.host.dumpHeap(`${stem}.hprof`));
  }

  private setState(state: JvmState): void {
    const known = new Set(this.state.deadlocked.map(({ name }) => name));
    this.state = state;
    if (state.deadlocked.some(({ name }) => !known.has(name)))
      this.emit('stuck', { state: 'deadlocked', threads: state.deadlocked.map((each) => this.named(each)) });
    else if (known.size > 0 && state.deadlocked.length === 0) this.emit('unstuck');
    this.emit('change');
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- `isPaused` is named only to leave it out
  private named({ owner = '', isPaused, ...stack }: OwnedStack): ThreadStack {
    return { ...stack, application: this.apps.get(owner)?.name };
  }

  /** Which application used up the heap can only be guessed: the one that was allocating, else one that was starting. */
  private findHeapUser(): HostedApp | undefined {
    const { allocator, apps } = this;
    const isRecent = allocator && performance.now() - allocator.time < RECENT_ALLOCATION_MS;
    const suspects = apps.size === 1 ? [...apps.keys()] : isRecent ? [allocator.owner] : [...this.starting];
    return suspects.length === 1 ? apps.get(suspects.join()) : undefined;
  }
}
