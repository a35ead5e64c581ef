import type { NameAndVersion } from '../../api/application';
import { Failure, failure } from '../../api/failure';
import { message, type Evidence, type Message } from '../../api/message';
import { removeSocket } from '../../support/sockets';
import { unlessAborted } from '../../support/waiting';
import { setStartDeadline } from '../start-deadline';
import type { OutputListener } from '../supervised-process';
import {
  listeningPathOf,
  POSSIBLE_LISTENERS,
  RANKS,
  SHARED_PORT,
  type CaptureSettings,
} from './agent/protocol';
import { portsOfChildren, searchChildServers } from './child-servers';
import type { NodeExecutable } from './executable';
import type { RegionProcess, RegionProcessSpec } from './region-process';
import { isCaptured, ServerChoice, type Endpoint } from './server-choice';
import { tidyOutput } from './tidy-output';

const STOP_GRACE_MS = 5000;

export interface RegionSpec extends NameAndVersion {
  readonly root: string;
  /** Without this, the usual Node runs the app. */
  readonly node?: NodeExecutable;
  /** Without this, the only argument is a command line for a shell. */
  readonly script?: string;
  readonly args: readonly string[];
  readonly nodeOptions: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly memoryLimitMb?: number;
  /** Two free ports: the one that PORT names unless the app sets that itself, and another. Absent for a worker. */
  readonly ports?: { readonly given: number; readonly spare: number };
  /** Says if the app looks as though it will listen on PORT. */
  readonly expectsPort: () => Promise<boolean>;
  readonly onOutput: OutputListener;
}

/** The process of one Node app, from its start to its end. */
export class AppRegion {
  /** Resolves with the reason once the process has ended. */
  readonly ended: Promise<Message>;
  private readonly process: RegionProcess;
  private readonly choice: ServerChoice;
  private readonly ready: Promise<void>;
  /** Aborts when the start is over, one way or the other. */
  private readonly starting = new AbortController();

  constructor(
    private readonly spec: RegionSpec,
    private readonly capture: CaptureSettings | undefined,
    spawn: (spec: Omit<RegionProcessSpec, 'args'>) => RegionProcess,
  ) {
    const { root, env, memoryLimitMb, onOutput } = spec;
    let markWorkerReady: () => void;
    this.choice = new ServerChoice(spec.expectsPort);
    this.ready = capture ? this.choice.settled : new Promise((resolve) => (markWorkerReady = resolve));
    this.process = spawn({
      cwd: root,
      env,
      memoryLimitMb,
      capture,
      tidy: (text) => tidyOutput(text, root),
      onOutput,
      onReady: (listener) => {
        if (!capture) return markWorkerReady();
        if (!listener) return;
        const { port, isTls, rank } = listener;
        const socketPath = listeningPathOf(capture.socketPath, listener);
        this.choice.offer(
          port ? { host: SHARED_PORT.host, port, isTls, isOfCluster: true } : { socketPath, isTls },
          rank,
        );
      },
      onSpawn: () => this.searchChildren(),
    });
    this.ended = this.process.child.ended.then(({ status }) => this.whyItEnded('SPDE3032E', status));
  }

  /** Where the requests go now. Absent for a worker. */
  get endpoint(): Endpoint | undefined {
    return this.choice.endpoint;
  }

  /** If this throws, no process is left. */
  async untilReady(timeoutSeconds: number, signal: AbortSignal): Promise<void> {
    const { process, spec, starting } = this;
    void process.child.ended.then(({ status }) =>
      starting.abort(
        new Failure(this.whyItEnded(process.thrown === undefined ? 'SPDE3031E' : 'SPDE3030E', status)),
      ),
    );
    const clearDeadline = setStartDeadline(timeoutSeconds, process, ({ reason, detail: stack }) => {
      const detail = [this.evidence.detail, stack].filter(Boolean).join('\n');
      starting.abort(failure('SPDE0040E', { module: spec.name }, { reason, detail }));
    });
    try {
      await unlessAborted(unlessAborted(this.ready, starting.signal), signal);
    } catch (error) {
      await this.end(0);
      throw error;
    } finally {
      clearDeadline();
      starting.abort();
    }
  }

  /** Says why a second process of the app could not run beside this one. */
  async findExclusiveUse(): Promise<string | undefined> {
    const { endpoint, process, spec } = this;
    const { pid } = process.child;
    // A child of an app that serves by itself is a helper, whose ports are most often left to chance.
    const isInChild = spec.script === undefined || (endpoint !== undefined && !isCaptured(endpoint));
    const ports = isInChild && pid ? await portsOfChildren(pid, new AbortController().signal) : [];
    const fixed = ports.find((port) => port !== spec.ports?.given);
    return process.exclusiveUse ?? (fixed === undefined ? undefined : `It listens on port ${fixed}.`);
  }

  stop(forceStop?: AbortSignal): Promise<void> {
    return this.end(STOP_GRACE_MS, forceStop);
  }

  private async end(graceMs: number, forceStop?: AbortSignal): Promise<void> {
    const { capture } = this;
    await this.process.child.stop(graceMs, forceStop);
    if (capture)
      await Promise.all(
        POSSIBLE_LISTENERS.map((each) => removeSocket(listeningPathOf(capture.socketPath, each))),
      );
  }

  private searchChildren(): void {
    const { pid } = this.process.child;
    if (!this.capture || pid === undefined) return;
    searchChildServers(pid, this.starting.signal, (server) =>
      this.choice.offer(server, server.port === Number(this.spec.env.PORT) ? RANKS.onPort : RANKS.ofChild),
    ).catch(() => undefined);
  }

  private get evidence(): Evidence {
    const { process, spec } = this;
    return { reason: process.lastWords, detail: tidyOutput(process.child.output, spec.root) };
  }

  private whyItEnded(code: 'SPDE3030E' | 'SPDE3031E' | 'SPDE3032E', status: string): Message {
    const { evidence, spec } = this;
    const application = spec.name;
    return (
      this.process.memoryProblem(application, evidence) ?? message(code, { application, status }, evidence)
    );
  }
}
