import { z } from 'zod';
import { ConfigurationFeed } from '../../modules/java/configurations';
import type { ModuleSystem } from '../../modules/module-system';
import { ownBundlesOf, type RevisionWiring } from '../../modules/provision/revision-wiring';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { ApplicationJvms } from '../common/application-jvms';
import type { StaticWars } from '../common/static-wars';
import type {
  RunningRevision,
  Runtime,
  RuntimeCapabilities,
  StartContext,
  WritableFolders,
} from '../runtime';
import type { Activators } from './activators';
import { EquinoxBundles } from './equinox-bundles';
import { JavaBundles, type Framework } from './java-bundles';
import { RunningApplication, type RunDependencies } from './running-application';
import type { ServiceDeadlocks } from './service-deadlocks';
import { SharedBundles } from './shared-bundles';

/** The bundles and their wires are not in the spec: the module system stores them with the revision. */
const specSchema = z.object({
  runtime: z.literal('osgi'),
  /** False for an application that is only configurations. */
  hasBundles: z.boolean(),
  /** Some member is a bundle with no Java in it, and so may have a Node region. */
  hasNodeBundles: z.boolean(),
});

export type OsgiSpec = z.output<typeof specSchema>;

/** Runs the bundles that the module system has installed for a revision, in a Node region and in Equinox. */
export class OsgiRuntime implements Runtime<OsgiSpec> {
  readonly name = 'osgi';
  readonly specSchema = specSchema;
  /** The parts of the JVM that last ran bundles. */
  private framework?: Framework & { readonly process: JvmProcess };
  private readonly runDependencies: RunDependencies;

  constructor(
    private readonly modules: ModuleSystem,
    activators: Activators,
    private readonly jvms: ApplicationJvms,
    staticWars: StaticWars,
    private readonly deadlocks: ServiceDeadlocks,
  ) {
    const { broker } = modules;
    this.runDependencies = {
      activators,
      broker,
      staticWars,
      shared: new SharedBundles(activators, broker),
      openJavaBundles: (wiring, context) => this.openJavaBundles(wiring, context),
      flushConfigurations: async () => this.framework?.configurations.flush(),
    };
  }

  capabilities({ hasBundles, hasNodeBundles }: OsgiSpec): RuntimeCapabilities {
    return { takesSettings: hasNodeBundles, hasWiring: hasBundles };
  }

  /** A region's working directory is the revision's content, and `__dirname` or `getRealPath` leads to a bundle's copy. */
  writableFolders(_spec: OsgiSpec, { id, content }: StartContext['revision']): WritableFolders {
    const modules = new Map<string, string>();
    const wiring = this.modules.wirings.of(id);
    for (const installed of wiring ? ownBundlesOf(wiring) : []) {
      const { name, version } = installed.bundle;
      modules.set(modules.has(name) ? `${name}-${version.toString()}` : name, installed.content);
    }
    return { top: content, modules };
  }

  async start(_spec: OsgiSpec, context: StartContext): Promise<RunningRevision> {
    const { modules } = this;
    const wiring = modules.wiringOf(context.revision.id, context.application.name);
    try {
      await modules.untilProvidersStart(wiring, context.signal);
      return await RunningApplication.start(wiring, context, this.runDependencies);
    } catch (error) {
      // Dependants look for another provider once they hear of the failure, so this one must be gone by then.
      await context.resources.dispose();
      modules.onStartFailed(wiring);
      throw error;
    }
  }

  private async openJavaBundles(wiring: RevisionWiring, context: StartContext): Promise<JavaBundles> {
    const application = await this.jvms.openShared(context, wiring.content.traceLevels);
    const { process } = application.handle;
    if (this.framework?.process !== process)
      this.framework = {
        process,
        equinox: new EquinoxBundles(process),
        configurations: new ConfigurationFeed(process, this.modules.broker),
        deadlocks: this.deadlocks,
      };
    return new JavaBundles(application, this.framework, wiring);
  }
}
