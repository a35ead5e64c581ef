import type { ModuleSystem } from '../modules/module-system';
import type { NodeRegions } from '../regions/node/node-region';
import type { Log } from '../serviceability/log';
import type { Trace } from '../serviceability/trace';
import type { SharedJvm } from './common/shared-jvm';
import type { StaticWars } from './common/static-wars';
import { NodeRuntime } from './node/node-runtime';
import { Activators } from './osgi/activators';
import { OsgiRuntime } from './osgi/osgi-runtime';
import { ServiceDeadlocks } from './osgi/service-deadlocks';
import type { Runtime } from './runtime';
import { ServletRuntime } from './servlet/servlet-runtime';
import { StaticRuntime } from './static/static-runtime';

export interface RuntimeServices {
  readonly regions: NodeRegions;
  readonly sharedJvm: SharedJvm;
  readonly staticWars: StaticWars;
  readonly modules: ModuleSystem;
  readonly trace: Trace;
  readonly log: Log;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  /** 0 turns the search for deadlocks off. */
  readonly stuckSeconds: number;
}

/** Every way to run a revision. The order does not matter. */
export function createRuntimes(services: RuntimeServices): Runtime[] {
  const { regions, sharedJvm, staticWars, modules, trace, log, startTimeoutSeconds, stuckSeconds } = services;
  const { broker, bundlesRoot } = modules;
  const deadlocks = new ServiceDeadlocks(stuckSeconds, log.as('watchdog'));
  const activators = new Activators({
    regions,
    broker,
    bundlesRoot,
    startTimeoutSeconds,
    deadlocks,
    trace,
    log,
  });
  return [
    new StaticRuntime(),
    new NodeRuntime(regions, trace),
    new ServletRuntime(sharedJvm, staticWars),
    new OsgiRuntime(modules, activators, sharedJvm, staticWars, deadlocks),
  ];
}
