import { failure } from '../../api/failure';
import type { LogEntry, TraceLevel } from '../../api/log';
import type { RunSettings } from '../../api/run-settings';
import type { BundleRegion } from '../../regions/node/bundle-region';
import type { NodeRegions } from '../../regions/node/node-region';
import type { Log } from '../../serviceability/log';
import { isTraced } from '../../serviceability/trace-levels';
import { never, unlessAborted } from '../../support/waiting';
import type { InstalledBundle } from '../install/installed-bundle';
import type { Exchange } from './exchange';

export interface ActivatorOptions {
  readonly regions: NodeRegions;
  readonly exchange: Exchange;
  readonly bundlesRoot: string;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  readonly traceLevels: Readonly<Record<string, TraceLevel>>;
  readonly log: Log;
}

export interface Starting {
  readonly done: Promise<void>;
  /** Settles only if it waits for a service, which a bundle that starts later may provide. */
  readonly blocked: Promise<void>;
}

export function hasActivator({ bundle }: InstalledBundle): boolean {
  return bundle.runtime === 'node' && bundle.activator !== undefined;
}

/** Opens regions, and starts and stops activators in them. */
export class Activators {
  constructor(private readonly options: ActivatorOptions) {}

  newSocketPath(): string {
    return this.options.regions.newSocketPath();
  }

  openRegion(name: string, cwd: string, settings: RunSettings): Promise<BundleRegion> {
    const { regions, exchange, bundlesRoot, traceLevels, log } = this.options;
    return regions.startBundleRegion({
      name,
      cwd,
      settings,
      bundlesRoot,
      callService: exchange.callService,
      onOutput: (text, stream) => log.appendOutput(name, text, stream),
      log(logger, level, written) {
        if (!isTraced(traceLevels, logger, level)) return;
        const [text = '', ...more] = written.split('\n');
        log.append({
          thread: name,
          severity: severityOf(level),
          logger: { name: logger, level },
          text,
          detail: more.join('\n') || undefined,
        });
      },
    });
  }

  start(
    region: BundleRegion,
    { id, bundle, content }: InstalledBundle,
    socketPath: string | undefined,
  ): Starting {
    const { startTimeoutSeconds: seconds } = this.options;
    const { name: symbolicName, version, scope, activator = '' } = bundle;
    const over = new AbortController();
    const timeOut = (): void => {
      const awaited = [...new Set(region.state.waits.map(({ service }) => `'${service}'`))].join(', ');
      const reason = `It had ${seconds} seconds.${awaited && ` Nothing has registered the service ${awaited}.`}`;
      over.abort(failure('SPDE0040E', { module: symbolicName }, { reason }));
    };
    const timer = seconds > 0 ? setTimeout(timeOut, seconds * 1000) : undefined;
    const started = region.startBundle({
      id,
      symbolicName,
      version: version.toString(),
      scope,
      root: content,
      activator,
      socketPath,
    });
    const done = unlessAborted(started, over.signal).finally(() => {
      clearTimeout(timer);
      over.abort();
    });
    return { done, blocked: region.untilBlocked(id, over.signal).catch(never) };
  }

  async stop(region: BundleRegion, { id }: InstalledBundle, hurry?: AbortSignal): Promise<void> {
    const problem = await region.stopBundle(id, hurry);
    if (problem) this.options.log.as('deployer').report(problem);
  }
}

function severityOf(level: TraceLevel): LogEntry['severity'] {
  return level === 'error' ? 'error' : level === 'warn' ? 'warning' : 'info';
}
