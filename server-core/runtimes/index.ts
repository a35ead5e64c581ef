import type { ModuleSystem } from '../modules/module-system';
import type { Jvm } from '../regions/jvm/jvm';
import type { NodeRegions } from '../regions/node/node-region';
import type { Log } from '../serviceability/log';
import type { Trace } from '../serviceability/trace';
import type { ApplicationJvms } from './common/application-jvms';
import type { StaticWars } from './common/static-wars';
import { JarRuntime } from './jar/jar-runtime';
import { NodeRuntime } from './node/node-runtime';
import { Activators } from './osgi/activators';
import { OsgiRuntime } from './osgi/osgi-runtime';
import { ServiceDeadlocks } from './osgi/service-deadlocks';
import type { Runtime } from './runtime';
import { ServletRuntime } from './servlet/servlet-runtime';
import { StaticRuntime } from './static/static-runtime';

export interface RuntimeServices {
  readonly regions: NodeRegions;
  readonly applicationJvms: ApplicationJvms;
  readonly jvm: Jvm;
  /** The ports that the server itself listens on. */
  readonly serverPorts: () => readonly number[];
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
  const { regions, applicationJvms, staticWars, modules, trace, log, startTimeoutSeconds, stuckSeconds } =
    services;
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
    new NodeRuntime({ regions, trace, startTimeoutSeconds }),
    new ServletRuntime(applicationJvms, staticWars),
    new JarRuntime({
      jvm: services.jvm,
      serverPorts: services.serverPorts,
      findsDeadlocks: stuckSeconds > 0,
      startTimeoutSeconds,
      trace,
      log: log.as('deployer'),
    }),
    new OsgiRuntime(modules, activators, applicationJvms, staticWars, deadlocks),
  ];
}
