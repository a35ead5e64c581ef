import type { BundleActivator } from '../../../api/bundle';
import { loadActivator } from './activator';
import { Configurations } from './configurations';
import { ContextOwner, type ContextDependencies } from './context';
import { faultOf } from './faults';
import { MBeans } from './mbeans';
import type { CoreFunctions, Fault, HostedBundle, HostFunctions, RegionState } from './protocol';
import { ServiceLookup } from './service-lookup';
import { ServiceRegistry } from './service-registry';

interface Running {
  readonly owner: ContextOwner;
  /** Set once the activator's `start` has returned. */
  activator?: BundleActivator;
}

/** Runs the bundles of one region. The core decides their order. */
export class Host {
  readonly functions: HostFunctions;
  private readonly bundles = new Map<string, Running>();
  private readonly dependencies: ContextDependencies;
  private pendingReport?: NodeJS.Immediate;

  constructor(private readonly core: CoreFunctions) {
    const registry = new ServiceRegistry();
    const configurations = new Configurations();
    const mbeans = new MBeans();
    const lookup = new ServiceLookup(registry, core.callService);
    const onChange = (): void => void (this.pendingReport ??= setImmediate(() => this.report()));
    this.dependencies = {
      registry,
      lookup,
      configurations,
      mbeans,
      log: core.log,
      notify: core.notify,
      onChange,
    };
    this.functions = {
      start: (bundle) => this.start(bundle).finally(() => this.report()),
      stop: (bundleId) => this.stop(bundleId).finally(() => this.report()),
      update(sharedState) {
        configurations.update(sharedState.configurations);
        registry.setRemote(sharedState.services);
      },
      callService: (call) => registry.answer(call),
      askMBean: (objectName, request) => mbeans.ask(objectName, request),
    };
  }

  private async start(bundle: HostedBundle): Promise<Fault | undefined> {
    const running: Running = { owner: new ContextOwner(bundle, this.dependencies) };
    this.bundles.set(bundle.id, running);
    try {
      const activator = await loadActivator(bundle);
      await activator.start(running.owner.context);
      await running.owner.endpoint?.listening;
      running.activator = activator;
      return undefined;
    } catch (error) {
      await this.stop(bundle.id);
      return faultOf(error);
    }
  }

  private async stop(bundleId: string): Promise<Fault | undefined> {
    const running = this.bundles.get(bundleId);
    try {
      await running?.activator?.stop?.(running.owner.context);
      return undefined;
    } catch (error) {
      return faultOf(error);
    } finally {
      running?.owner.close();
      this.bundles.delete(bundleId);
    }
  }

  private report(): void {
    clearImmediate(this.pendingReport);
    this.pendingReport = undefined;
    const owners = [...this.bundles].map(([bundleId, { owner }]) => ({ bundleId, owner }));
    const state: RegionState = {
      services: this.dependencies.registry.exported,
      registered: owners.flatMap(({ bundleId, owner }) =>
        [...owner.services].map((service) => ({ bundleId, ...service })),
      ),
      uses: owners.flatMap(({ bundleId, owner }) => [...owner.uses].map((name) => ({ bundleId, name }))),
      mbeans: this.dependencies.mbeans.names,
      serving: owners.filter(({ owner }) => owner.endpoint?.handler).map(({ bundleId }) => bundleId),
      waits: owners.flatMap(({ bundleId, owner }) => [...owner.waits].map((wait) => ({ bundleId, ...wait }))),
    };
    this.core.update(state);
  }
}
