import { EventEmitter, once } from 'node:events';
import type { Socket } from 'node:net';
import { createBirpc, type BirpcReturn } from 'birpc';
import type { TraceLevel, TraceLevels } from '../../api/log';
import type { MBeanEvent } from '../../api/mbeans';
import { message, type Message } from '../../api/message';
import { stackOf, type Activity, type HostedAppInfo, type ThreadStack, type Usage } from '../../api/regions';
import type { SessionFunctions } from '../../api/sessions';
import { waitAtMost, within } from '../../support/waiting';
import { jsonLinesOver } from '../json-lines';
import type { ObservedProcess, ObservedEvents } from '../region-directory';
import type { OutputListener, SupervisedProcess } from '../supervised-process';
import { parseWithFault, withoutInternalFrames } from './faults';
import type { Java } from './find-java';
import type {
  Authenticate,
  BridgedBeans,
  CoreFunctions,
  ExclusiveUse,
  HostFunctions,
  JvmState,
  OwnedStack,
} from './protocol';

const ANSWER_MS = 4000;
const SNAPSHOT_MS = 60_000;
/** How long to wait for the lines that the JVM wrote just before it ended. */
const FINAL_OUTPUT_MS = 500;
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
  /** The lasting working directory. */
  readonly folder: string;
  readonly scratch: string;
  readonly child: SupervisedProcess;
  readonly channel: Socket;
  readonly inspectorUrl?: string;
  /** Receives the output that belongs to no application. */
  readonly tracer: Tracer;
  readonly authenticate: Authenticate;
  readonly beans: BridgedBeans;
  readonly sessions: SessionFunctions;
}

/** The core's end of one JVM. Emits `change` of its state or applications, and MBean `notification`s. */
export class JvmProcess
  extends EventEmitter<ObservedEvents & { notification: [MBeanEvent] }>
  implements ObservedProcess
{
  readonly java: Java;
  readonly runtime: string;
  readonly folder: string;
  readonly scratch: string;
  readonly child: SupervisedProcess;
  readonly inspectorUrl?: string;
  readonly host: BirpcReturn<HostFunctions, CoreFunctions>;
  /** Settles once the JVM has ended and all its messages have been read. */
  readonly gone: Promise<unknown>;
  state = EMPTY;
  /** The hosted applications, by owner id. */
  readonly apps = new Map<string, HostedApp>();
  private exit?: { readonly stack: OwnedStack; readonly app?: HostedApp };
  private readonly endListeners = new Map<string, (problem: Message) => void>();

  constructor({
    java,
    runtime,
    folder,
    scratch,
    child,
    channel,
    inspectorUrl,
    tracer,
    authenticate,
    beans,
    sessions,
  }: JvmSpec) {
    super();
    // Each bundle that is starting listens for its waits.
    this.setMaxListeners(0);
    this.runtime = runtime;
    [this.java, this.folder, this.scratch, this.child, this.inspectorUrl] = [
      java,
      folder,
      scratch,
      child,
      inspectorUrl,
    ];
    const tracerOf = (owner: string | null): Tracer => this.apps.get(owner ?? '')?.tracer ?? tracer;
    const functions: CoreFunctions = {
      ...beans,
      ...sessions,
      authenticate,
      print: (owner, stream, line) => tracerOf(owner).print(line.replace(/\r$/, ''), stream),
      log: (owner, ...record) => tracerOf(owner).log(...record),
      update: (state) => this.setState(state),
      notify: (event) => void this.emit('notification', event),
      exiting: (stack) => void (this.exit ??= { stack, app: this.apps.get(stack.owner ?? '') }),
    };
    this.host = createBirpc<HostFunctions, CoreFunctions>(functions, {
      ...jsonLinesOver(channel),
      deserialize: parseWithFault,
    });
    const closed = once(channel, 'close').catch(() => undefined);
    this.gone = child.ended.then(async ({ status }) => {
      await waitAtMost(closed, FINAL_OUTPUT_MS);
      channel.destroy();
      this.state = EMPTY;
      for (const [owner, app] of this.apps) this.endListeners.get(owner)?.(this.whyItEnded(app, status));
      this.host.$close();
    });
  }

  get guests(): HostedAppInfo[] {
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

  private named({ name, state, lock, lockHolder, frames, owner = '' }: OwnedStack): ThreadStack {
    return { name, state, lock, lockHolder, frames, application: this.apps.get(owner)?.name };
  }

  private whyItEnded(app: HostedApp, status: string): Message {
    const { exit, child } = this;
    const application = app.name;
    const detail = exit
      ? stackOf({ state: 'busy', frames: withoutInternalFrames(exit.stack.frames) })
      : child.output;
    if (exit?.app === app) return message('SPDE3086E', { application, status }, { detail });
    if (exit?.app) return message('SPDE3087E', { application, culprit: exit.app.name });
    const shortage = /Terminating due to java\.lang\.OutOfMemoryError: (.*)/.exec(child.output)?.[1];
    if (shortage)
      return message(
        'SPDE3035E',
        { application },
        { reason: `The JVM that it shares ran out of ${shortage}; its limits are set in JAVA_OPTS.` },
      );
    const reason = exit ? 'Shared code called System.exit.' : 'The JVM that it shares has ended.';
    return message('SPDE3032E', { application, status }, { reason, detail });
  }
}
