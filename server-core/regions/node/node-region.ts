import { platform } from '../../support/platform';
import { newSocketPath } from '../../support/sockets';
import { unlessAborted } from '../../support/waiting';
import { RegionDirectory, type RegionLabel } from '../region-directory';
import type { ExitResult } from '../supervised-process';
import type { SessionSettings } from './agent/protocol';
import { AppRegion, type RegionSpec } from './app-region';
import { BundleRegion, type BundleRegionSpec } from './bundle-region';
import { findNodeExecutable, type NodeExecutable } from './executable';
import { RegionProcess, type RegionProcessSpec } from './region-process';
import { SpareRegion } from './spare-region';

export interface NodeRegionOptions {
  readonly agent: string;
  readonly bundleHost: string;
  readonly toolWrapper: string;
  readonly shellHost: string;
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

interface ToolSpec extends Pick<RegionProcessSpec, 'cwd' | 'env' | 'onOutput'> {
  readonly signal: AbortSignal;
}

export interface RunResult extends ExitResult {
  /** The last lines that the program printed. */
  readonly output: string;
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

  /**
   * Runs a program, such as npm, to its end. Throws only if it is cancelled. The program ends with the core, as a
   * region does.
   */
  async runTool(commandLine: readonly string[], { signal, ...spec }: ToolSpec): Promise<RunResult> {
    const args = [this.options.toolWrapper, ...commandLine];
    const { child } = new RegionProcess(await this.findExecutable(), { ...spec, args });
    try {
      return { ...(await unlessAborted(child.ended, signal)), output: child.output };
    } finally {
      await child.stop(0);
    }
  }

  newSocketPath(): string {
    return newSocketPath(this.options.socketFolder);
  }

  /** Returns once the app is ready. If it throws, no process is left. */
  async start(spec: RegionSpec, signal: AbortSignal): Promise<AppRegion> {
    const { startTimeoutSeconds, shellHost } = this.options;
    const { node, script = shellHost, nodeOptions, args } = spec;
    const spawn = await this.spawnerFor(spec, node);
    const capture = spec.ports && {
      socketPath: this.newSocketPath(),
      sparePort: spec.ports.spare,
      workersUsePort: !platform.sharesLocalSockets,
    };
    const region = new AppRegion(spec, capture, (processSpec) =>
      spawn(
        { ...processSpec, args: [...this.agentOptions, ...nodeOptions, script, ...args] },
        nodeOptions.length === 0,
      ),
    );
    await region.untilReady(startTimeoutSeconds, signal);
    return region;
  }

  /** The Node that runs all that asks for no other. */
  findExecutable(): Promise<NodeExecutable> {
    return (this.executable ??= findNodeExecutable());
  }

  private get agentOptions(): string[] {
    return ['--require', this.options.agent];
  }

  private async spawnerFor(
    label: RegionLabel,
    node?: NodeExecutable,
  ): Promise<(spec: RegionProcessSpec, mayBeSpare?: boolean) => RegionProcess> {
    const { stuckSeconds, opensInspector, sessionSocket } = this.options;
    const sessions = { ...sessionSocket, application: label.name };
    const usual = await this.findExecutable();
    const executable = node ?? usual;
    return (spec, mayBeSpare = false) => {
      const fullSpec = { ...spec, stuckSeconds, opensInspector, sessions };
      const spare = mayBeSpare && executable === usual ? this.spare.take(spec) : undefined;
      const region =
        spare?.assign(fullSpec, this.agentOptions.length) ?? new RegionProcess(executable, fullSpec);
      this.directory.add(region, label);
      return region;
    };
  }
}
