import path from 'node:path';
import type { WatchdogSettings } from './agent/protocol';
import { inheritedEnvironment, type NodeExecutable } from './executable';
import { RegionProcess, type RegionProcessSpec } from './region-process';

/** The wait before starting a spare, so that it takes no CPU from the start or deployment just before. */
const DELAY_MS = 1000;
/** Variables that can be set after the start. Node and the system read some others only at the start. */
const SETTABLE_LATER = /^(PATH|PORT|HOST|NODE_ENV|DM_DATA_DIR|npm_package_(name|version))$/i;

export interface SpareOptions extends Pick<WatchdogSettings, 'stuckSeconds' | 'opensInspector'> {
  readonly script: string;
  readonly findExecutable: () => Promise<NodeExecutable>;
}

/** Keeps one process started, so that a deployment need not wait for Node and the watchdog to start. */
export class SpareRegion {
  private waiting?: { readonly region: RegionProcess; readonly env: NodeJS.ProcessEnv };
  private timer?: NodeJS.Timeout;
  private isWanted = false;

  constructor(private readonly options: SpareOptions) {}

  open(): void {
    // A debugger or a preloaded module would meet the process before it knows its app.
    this.isWanted = !this.options.opensInspector && !process.env.NODE_OPTIONS?.trim();
    this.replenish();
  }

  /** Takes the spare, unless there is none or the app needs settings that only a new process can get. */
  take({ env, memoryLimitMb }: Pick<RegionProcessSpec, 'env' | 'memoryLimitMb'>): RegionProcess | undefined {
    const { waiting } = this;
    const fits =
      waiting &&
      memoryLimitMb === undefined &&
      Object.keys({ ...waiting.env, ...env }).every(
        (name) => env[name] === waiting.env[name] || SETTABLE_LATER.test(name),
      );
    if (fits) this.waiting = undefined;
    this.replenish();
    return fits ? waiting.region : undefined;
  }

  async close(): Promise<void> {
    this.isWanted = false;
    clearTimeout(this.timer);
    await this.waiting?.region.child.stop(0);
  }

  private replenish(): void {
    clearTimeout(this.timer);
    if (this.isWanted && !this.waiting) this.timer = setTimeout(() => void this.start(), DELAY_MS);
  }

  private async start(): Promise<void> {
    const { script, findExecutable, stuckSeconds } = this.options;
    const executable = await findExecutable();
    if (!this.isWanted || this.waiting) return;
    const env = inheritedEnvironment();
    const region = new RegionProcess(executable, {
      args: [script],
      cwd: path.dirname(script),
      env,
      stuckSeconds,
    });
    this.waiting = { region, env };
    // If the spare dies, the next deployment starts another. Starting one at once could loop for ever.
    void region.child.ended.then(() => {
      if (this.waiting?.region === region) this.waiting = undefined;
    });
  }
}
