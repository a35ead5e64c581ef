import { EventEmitter, once } from 'node:events';
import { createBirpc, type BirpcReturn } from 'birpc';
import type { Activity } from '../../api/activity';
import { Failure, failure } from '../../api/failure';
import type { MBeanEvent } from '../../api/mbeans';
import { message, type Evidence, type Message } from '../../api/message';
import { isOutOfMemory } from '../../api/problem-checks';
import type { RunSettings } from '../../api/run-settings';
import { removeSocket } from '../../support/sockets';
import { waitAtMost } from '../../support/waiting';
import type { OutputListener, SupervisedProcess } from '../supervised-process';
import { inheritedEnvironment } from './executable';
import type {
  CoreFunctions,
  Fault,
  HostedBundle,
  HostFunctions,
  MBeanReply,
  RegionState,
  ServiceCall,
  ServiceReply,
  SharedState,
} from './host/protocol';
import type { RegionProcess, RegionProcessSpec } from './region-process';
import { tidyBundleOutput } from './tidy-output';

const STOP_SECONDS = 5;
/** The region's bundles have stopped by now, so only a stray signal handler can delay its exit. */
const EXIT_GRACE_MS = 1000;
const EMPTY: RegionState = { services: [], registered: [], mbeans: [], serving: [], waits: [], uses: [] };

export interface BundleRegionSpec extends Pick<CoreFunctions, 'callService' | 'log'> {
  readonly name: string;
  readonly version: string;
  readonly cwd: string;
  /** Holds a folder for each installed bundle. */
  readonly bundlesRoot: string;
  readonly settings: RunSettings;
  readonly onOutput: OutputListener;
}

/** The core's end of a process that runs bundles. Emits `change` of state, and MBean `notification`s. */
export class BundleRegion extends EventEmitter<{ change: []; notification: [MBeanEvent] }> {
  readonly name: string;
  readonly inspect: () => Promise<Activity>;
  state = EMPTY;
  /** Resolves with the reason once the process has ended. */
  readonly ended: Promise<Message>;
  private readonly region: RegionProcess;
  private readonly child: SupervisedProcess;
  private readonly host: BirpcReturn<HostFunctions, CoreFunctions>;
  private readonly bundles = new Map<string, HostedBundle>();

  constructor(
    spawn: (spec: RegionProcessSpec) => RegionProcess,
    program: string,
    private readonly spec: BundleRegionSpec,
  ) {
    super();
    this.setMaxListeners(0);
    const { name, cwd, bundlesRoot, settings, onOutput, callService, log } = spec;
    let receive: (data: unknown) => unknown;
    const functions: CoreFunctions = {
      callService,
      log,
      update: (state) => this.setState(state),
      notify: (event) => void this.emit('notification', event),
    };
    this.host = createBirpc<HostFunctions, CoreFunctions>(functions, {
      post: (data: object) => this.child.send(data),
      on: (listener) => (receive = listener),
      eventNames: ['update'],
      timeout: -1,
    });
    const region = spawn({
      args: ['--enable-source-maps', program, bundlesRoot],
      cwd,
      env: { ...inheritedEnvironment(), ...settings.env },
      memoryLimitMb: settings.memoryLimitMb,
      tidy: (text) => tidyBundleOutput(text, bundlesRoot),
      onOutput,
      onMessage: (data) => void Promise.resolve(receive(data)).catch(() => undefined),
    });
    this.name = name;
    this.inspect = () => region.inspect();
    this.region = region;
    this.child = region.child;
    this.ended = this.child.ended.then(({ status }) => {
      this.host.$close();
      this.setState(EMPTY);
      const evidence = this.evidenceOf({ reason: region.lastWords, detail: this.child.output });
      return (
        region.memoryProblem(name, evidence) ?? message('SPDE3032E', { application: name, status }, evidence)
      );
    });
  }

  /** Set while a bundle holds a fixed port or a socket path of its own. */
  get exclusiveUse(): string | undefined {
    return this.region.exclusiveUse;
  }

  /** Returns once the bundle's activator has finished `start`. */
  async startBundle(bundle: HostedBundle): Promise<void> {
    this.bundles.set(bundle.id, bundle);
    const fault = await this.host.start(bundle).catch(async () => {
      const problem = await this.ended;
      if (isOutOfMemory(problem)) throw new Failure(problem);
      const { reason, detail, inserts } = problem;
      const ending = this.region.thrown ? undefined : `Its process ended with ${inserts.status ?? ''}.`;
      return { reason: [ending, reason].filter(Boolean).join(' '), detail };
    });
    if (fault) throw failure('SPDE0029E', { module: bundle.symbolicName }, this.evidenceOf(fault));
  }

  /** Settles when the bundle waits for a service, which a bundle that starts later may provide. */
  async untilBlocked(bundleId: string, signal: AbortSignal): Promise<void> {
    while (!this.state.waits.some((wait) => wait.bundleId === bundleId))
      await once(this, 'change', { signal });
  }

  /** Returns the problem if the bundle failed to stop in time or threw. */
  async stopBundle(bundleId: string, forceStop?: AbortSignal): Promise<Message | undefined> {
    const bundle = this.bundles.get(bundleId);
    if (!bundle || forceStop?.aborted) return undefined;
    const outcome: { fault?: Fault } = { fault: { reason: `It had ${STOP_SECONDS} seconds.` } };
    const stopped = this.host
      .stop(bundleId)
      .catch(() => undefined)
      .then((fault) => (outcome.fault = fault));
    await waitAtMost(stopped, STOP_SECONDS * 1000, forceStop);
    if (!outcome.fault || forceStop?.aborted) return undefined;
    return message('SPDE0030E', { module: bundle.symbolicName }, this.evidenceOf(outcome.fault));
  }

  update(sharedState: SharedState): void {
    this.host.update(sharedState).catch(() => undefined);
  }

  callService(call: ServiceCall): Promise<ServiceReply> {
    return this.host
      .callService(call)
      .catch(() => ({ lost: `'${this.spec.name}' stopped before its service answered.` }));
  }

  askMBean(...request: Parameters<HostFunctions['askMBean']>): Promise<MBeanReply> {
    return this.host
      .askMBean(...request)
      .catch(() => ({ fault: { reason: `'${this.spec.name}' has stopped.` } }));
  }

  async close(forceStop?: AbortSignal): Promise<void> {
    await this.child.stop(EXIT_GRACE_MS, forceStop);
    for (const { socketPath } of this.bundles.values()) if (socketPath) await removeSocket(socketPath);
  }

  private setState(state: RegionState): void {
    this.state = state;
    this.emit('change');
  }

  private evidenceOf({ reason, detail }: Partial<Fault>): Evidence {
    const tidy = (text: string | undefined): string | undefined =>
      text && tidyBundleOutput(text, this.spec.bundlesRoot);
    return { reason: tidy(reason), detail: tidy(detail) };
  }
}
