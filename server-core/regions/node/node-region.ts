import path from 'node:path';
import type { Identity } from '../../api/application';
import { Failure, failure } from '../../api/failure';
import { message, type Evidence, type Message } from '../../api/message';
import type { RunSettings } from '../../api/run-settings';
import { newSocketPath, removeSocket } from '../../support/sockets';
import { unlessAborted } from '../../support/waiting';
import { RegionDirectory, type RegionLabel } from '../region-directory';
import { setStartDeadline } from '../start-deadline';
import type { OutputListener, SupervisedProcess } from '../supervised-process';
import { listeningPathOf, type SessionSettings } from './agent/protocol';
import { BundleRegion, type BundleRegionSpec } from './bundle-region';
import { findNodeExecutable, inheritedEnvironment, type NodeExecutable } from './executable';
import { RegionProcess, type RegionProcessSpec } from './region-process';
import { SpareRegion } from './spare-region';
import { tidyOutput } from './tidy-output';

const STOP_GRACE_MS = 5000;

export interface RegionSpec extends Pick<Identity, 'name' | 'version'> {
  readonly root: string;
  readonly dataDirectory: string;
  readonly script: string;
  readonly args: readonly string[];
  readonly nodeOptions: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly settings: RunSettings;
  readonly servesHttp: boolean;
  readonly onOutput: OutputListener;
}

export interface Endpoint {
  readonly socketPath: string;
  readonly isTls: boolean;
}

export interface Region {
  /** Absent for a worker. */
  readonly endpoint?: Endpoint;
  /** Resolves with the reason once the process has ended. */
  readonly ended: Promise<Message>;
  /** Set while the app holds a fixed port or a socket path of its own. */
  readonly exclusiveUse?: string;
  stop(forceStop?: AbortSignal): Promise<void>;
}

export interface NodeRegionOptions {
  readonly agent: string;
  readonly bundleHost: string;
  readonly toolWrapper: string;
  readonly spareRegion: string;
  readonly socketFolder: string;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  /** 0 turns detection off. */
  readonly stuckSeconds: number;
  /** Each region opens an inspector port. */
  readonly opensInspector: boolean;
  readonly sessionSocket: Omit<SessionSettings, 'application'>;
}

/** Starts applications, each in a process of its own. */
export class NodeRegions {
  readonly directory: RegionDirectory;
  readonly spare: SpareRegion;
  private executable?: Promise<NodeExecutable>;

  constructor(private readonly options: NodeRegionOptions) {
    const { spareRegion: script, stuckSeconds, opensInspector } = options;
    this.directory = new RegionDirectory(stuckSeconds);
    this.spare = new SpareRegion({
      script,
      stuckSeconds,
      opensInspector,
      findExecutable: () => this.findExecutable(),
    });
  }

  async startBundleRegion(spec: BundleRegionSpec): Promise<BundleRegion> {
    return new BundleRegion(await this.spawnerFor(spec), this.options.bundleHost, spec);
  }

  /** Runs a program, such as npm, for an application. The program ends with the core, as a region does. */
  async startTool(
    commandLine: readonly string[],
    cwd: string,
    env: NodeJS.ProcessEnv,
    onOutput?: OutputListener,
  ): Promise<SupervisedProcess> {
    const executable = await this.findExecutable();
    return new RegionProcess(executable, {
      args: [this.options.toolWrapper, ...commandLine],
      cwd,
      env,
      onOutput,
    }).child;
  }

  newSocketPath(): string {
    return newSocketPath(this.options.socketFolder);
  }

  /** Returns once the app is ready. If it throws, no process is left. */
  async start(spec: RegionSpec, signal: AbortSignal): Promise<Region> {
    const { startTimeoutSeconds } = this.options;
    const spawn = await this.spawnerFor(spec);
    const application = spec.name;
    const socketPath = spec.servesHttp ? this.newSocketPath() : undefined;
    let markReady: (isTls: boolean) => void;
    let markFailed: (error: Failure) => void;
    const ready = new Promise<boolean>((resolve, reject) => ([markReady, markFailed] = [resolve, reject]));

    const region = spawn(
      {
        args: [...this.agentOptions, ...spec.nodeOptions, spec.script, ...spec.args],
        cwd: spec.root,
        env: environmentOf(spec),
        memoryLimitMb: spec.settings.memoryLimitMb,
        socketPath,
        tidy: (text) => tidyOutput(text, spec.root),
        onOutput: spec.onOutput,
        onReady: (isTls) => markReady(isTls),
      },
      spec.nodeOptions.length === 0,
    );
    const { child } = region;
    const stop = async (graceMs: number, forceStop?: AbortSignal): Promise<void> => {
      await child.stop(graceMs, forceStop);
      for (const isTls of [false, true])
        if (socketPath) await removeSocket(listeningPathOf(socketPath, isTls));
    };

    const evidence = (): Evidence => ({
      reason: region.lastWords,
      detail: tidyOutput(child.output, spec.root),
    });
    const whyItEnded = (code: 'SPDE3030E' | 'SPDE3031E' | 'SPDE3032E', status: string): Message =>
      region.memoryProblem(application, evidence()) ?? message(code, { application, status }, evidence());
    void child.ended.then(({ status }) =>
      markFailed(new Failure(whyItEnded(region.thrown === undefined ? 'SPDE3031E' : 'SPDE3030E', status))),
    );
    const clearDeadline = setStartDeadline(startTimeoutSeconds, region, ({ reason, detail: stack }) => {
      const detail = [evidence().detail, stack].filter(Boolean).join('\n');
      markFailed(failure('SPDE0040E', { module: application }, { reason, detail }));
    });
    try {
      const isTls = await unlessAborted(ready, signal);
      return {
        endpoint:
          socketPath === undefined ? undefined : { socketPath: listeningPathOf(socketPath, isTls), isTls },
        ended: child.ended.then(({ status }) => whyItEnded('SPDE3032E', status)),
        get exclusiveUse(): string | undefined {
          return region.exclusiveUse;
        },
        stop: (forceStop) => stop(STOP_GRACE_MS, forceStop),
      };
    } catch (error) {
      await stop(0);
      throw error;
    } finally {
      clearDeadline();
    }
  }

  private get agentOptions(): string[] {
    return ['--require', this.options.agent];
  }

  private findExecutable(): Promise<NodeExecutable> {
    return (this.executable ??= findNodeExecutable());
  }

  private async spawnerFor(
    label: RegionLabel,
  ): Promise<(spec: RegionProcessSpec, mayBeSpare?: boolean) => RegionProcess> {
    const { stuckSeconds, opensInspector, sessionSocket } = this.options;
    const sessions = { ...sessionSocket, application: label.name };
    const executable = await this.findExecutable();
    return (spec, mayBeSpare = false) => {
      const fullSpec = { ...spec, stuckSeconds, opensInspector, sessions };
      const spare = mayBeSpare ? this.spare.take(spec) : undefined;
      const region =
        spare?.assign(fullSpec, this.agentOptions.length) ?? new RegionProcess(executable, fullSpec);
      this.directory.add(region, label);
      return region;
    };
  }
}

/** The environment that the app would get from `npm start`, and its data folder. */
function environmentOf({ name, version, root, dataDirectory, env, settings }: RegionSpec): NodeJS.ProcessEnv {
  const inherited = { ...inheritedEnvironment(), ...settings.env };
  const pathVariable = Object.keys(inherited).find((variable) => variable.toUpperCase() === 'PATH') ?? 'PATH';
  return {
    ...inherited,
    [pathVariable]: [path.join(root, 'node_modules', '.bin'), inherited[pathVariable] ?? []]
      .flat()
      .join(path.delimiter),
    npm_package_name: name,
    npm_package_version: version,
    ...env,
    DM_DATA_DIR: dataDirectory,
  };
}
