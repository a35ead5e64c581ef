import { failure } from '../../api/failure';
import type { RunSettings } from '../../api/run-settings';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import type { ServiceBroker } from '../../modules/service-broker';
import { shortVersion } from '../../osgi/version';
import type { BundleRegion } from '../../regions/node/bundle-region';
import type { NodeRegions } from '../../regions/node/node-region';
import { setStartDeadline } from '../../regions/start-deadline';
import type { Log } from '../../serviceability/log';
import type { Trace, TracedApplication } from '../../serviceability/trace';
import { never, unlessAborted } from '../../support/waiting';
import { servicesRegisteredIn } from './node-services';
import type { ServiceDeadlocks } from './service-deadlocks';
import { describeMissingServices } from './service-waits';
import type { Starting } from './start-sequence';

export interface ActivatorOptions {
  readonly regions: NodeRegions;
  readonly broker: ServiceBroker;
  readonly bundlesRoot: string;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  readonly deadlocks: ServiceDeadlocks;
  readonly trace: Trace;
  readonly log: Log;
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

  openRegion(application: TracedApplication, cwd: string, settings: RunSettings): Promise<BundleRegion> {
    const { regions, broker, bundlesRoot, trace } = this.options;
    const { name, version } = application;
    const { print: onOutput, log } = trace.of({ ...application, version: shortVersion(version) });
    const { callService } = broker;
    return regions.startBundleRegion({
      name,
      version,
      cwd,
      settings,
      bundlesRoot,
      callService,
      onOutput,
      log,
    });
  }

  start(region: BundleRegion, installed: InstalledBundle, socketPath: string | undefined): Starting {
    const { id, bundle, content } = installed;
    const { name: symbolicName, version, scope, activator = '' } = bundle;
    const over = new AbortController();
    const stopWatching = this.options.deadlocks.watch({
      bundle,
      awaited: () => region.state.waits.filter(({ bundleId }) => bundleId === id).map(({ name }) => name),
      provided: () => servicesRegisteredIn(content),
    });
    const clearDeadline = setStartDeadline(this.options.startTimeoutSeconds, region, ({ reason, detail }) => {
      const missing = describeMissingServices(region.state.waits);
      over.abort(
        failure(
          'SPDE0040E',
          { module: symbolicName },
          { reason: missing ? `${reason} ${missing}` : reason, detail },
        ),
      );
    });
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
      clearDeadline();
      stopWatching();
      over.abort();
    });
    return { done, blocked: region.untilBlocked(id, over.signal).catch(never) };
  }

  async stop(region: BundleRegion, { id }: InstalledBundle, forceStop?: AbortSignal): Promise<void> {
    const problem = await region.stopBundle(id, forceStop);
    if (problem) this.options.log.as('deployer').report(problem);
  }
}
