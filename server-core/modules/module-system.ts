import type { Identity } from '../api/application';
import type { BundleInfo, Services } from '../api/bundles';
import { Failure, failure, reasonOf } from '../api/failure';
import type { HostedMBean } from '../api/mbeans';
import type { Message } from '../api/message';
import type { Limits } from '../artifacts/limits';
import type { Choice } from '../artifacts/modular/model';
import type { FindMember } from '../artifacts/modular/module-collector';
import { labelOf } from '../osgi/bundle';
import type { Repository } from '../repository/repository';
import type { RepositorySnapshot } from '../repository/snapshot';
import { unlessAborted } from '../support/waiting';
import { inventoryOf } from './inspect/inventory';
import { BundleStore } from './install/bundle-store';
import { JavaSystem, type JavaOptions } from './java/java-system';
import { PendingArtifacts } from './provision/pending-artifacts';
import { Provisioner, type ProvisionRequest } from './provision/provisioner';
import { RetryTracker } from './provision/retry-tracker';
import { RevisionWiring } from './provision/revision-wiring';
import { readWiring, writeWiring } from './provision/wiring-file';
import { WiringRegistry } from './provision/wiring-registry';
import { Activators, type ActivatorOptions } from './run/activators';
import { RunningApplication, type RunDependencies, type RunRequest } from './run/running-application';
import { ServiceBroker } from './run/service-broker';
import { SharedBundles } from './run/shared-bundles';
import type { StaticWars } from './static-wars';

export interface ModuleOptions extends Omit<ActivatorOptions, 'broker' | 'bundlesRoot'>, JavaOptions {
  readonly bundlesFolder: string;
  readonly workDirectory: string;
  readonly limits: Limits & { readonly resolverSteps: number };
  readonly repository: Repository;
  readonly staticWars: StaticWars;
}

export interface RevisionFolders {
  readonly id: string;
  readonly folder: string;
  readonly content: string;
}

/** Takes bundles, PARs, plans and configurations from resolving to running, one revision at a time. */
export class ModuleSystem {
  readonly pendingArtifacts = new PendingArtifacts();
  readonly broker = new ServiceBroker();
  readonly java: JavaSystem;
  private readonly wiringRegistry = new WiringRegistry();
  private readonly retries: RetryTracker;
  private readonly provisioner: Provisioner;
  private readonly runDependencies: RunDependencies;
  /** Why a revision could not be restored. */
  private readonly damage = new Map<string, string>();

  private constructor(
    private readonly options: ModuleOptions,
    private readonly store: BundleStore,
  ) {
    const { wiringRegistry, pendingArtifacts, broker } = this;
    const { repository, limits } = options;
    this.retries = new RetryTracker([repository, wiringRegistry]);
    this.provisioner = new Provisioner({
      wiringRegistry,
      pendingArtifacts,
      store,
      repository,
      retries: this.retries,
      resolverSteps: limits.resolverSteps,
      platform: options.jvm,
    });
    this.java = new JavaSystem(options);
    const activators = new Activators({ ...options, broker, bundlesRoot: store.root });
    this.runDependencies = {
      activators,
      broker,
      java: this.java,
      staticWars: options.staticWars,
      limits,
      shared: new SharedBundles(activators, broker),
    };
  }

  /** Brings back the wiring of the revisions that were current, or kept for a rollback, when the server last ran. */
  static async open(
    options: ModuleOptions,
    current: readonly RevisionFolders[],
    kept: readonly RevisionFolders[],
  ): Promise<ModuleSystem> {
    const store = await BundleStore.open({ ...options, folder: options.bundlesFolder });
    const system = new ModuleSystem(options, store);
    for (const { id, folder } of [...current, ...kept]) {
      await readWiring(folder, store).then(
        (content) =>
          system.wiringRegistry.add(Object.assign(new RevisionWiring(id, content), { isCommitted: true })),
        (error: unknown) => system.damage.set(id, reasonOf(error)),
      );
    }
    for (const { id } of kept) system.withdraw(id);
    // What a damaged revision runs on is unknown, and it may hold an application's data.
    if (system.damage.size === 0) await store.removeUnrestored();
    return system;
  }

  /** Where the bundles that applications run on came from. */
  get originsInUse(): string[] {
    const bundles = this.wiringRegistry.available.flatMap((wiring) => wiring.bundles);
    return bundles.flatMap(({ parts }) => parts.map(({ bundle }) => bundle.origin));
  }

  get mbeans(): HostedMBean[] {
    return [...this.broker.mbeans, ...this.java.mbeans];
  }

  get services(): Services {
    const scopes = new Map(
      [...this.wiringRegistry.installed.values()].map(({ id, bundle }) => [id, bundle.scope]),
    );
    const [node, java] = [this.broker.services, this.java.services((id) => scopes.get(id))];
    return {
      ...node,
      registered: [...node.registered, ...java.registered],
      used: [...node.used, ...java.used],
    };
  }

  listBundles(applications: readonly (Identity & { readonly revision: string })[]): BundleInfo[] {
    return inventoryOf(
      applications.flatMap(({ name, version, type, revision }) => {
        const wiring = this.wiringRegistry.of(revision);
        return wiring ? { wiring, owner: { name, version, type } } : [];
      }),
    );
  }

  traitsOf(revision: string): { isAtomic: boolean; isScoped: boolean } {
    const { isAtomic = false, members = [] } = this.wiringRegistry.of(revision)?.content ?? {};
    return { isAtomic, isScoped: members.some(({ installed }) => installed.bundle.scope !== undefined) };
  }

  /** Those of the revisions that have resolved, and are starting or have just failed to. */
  listArrivingBundles(): BundleInfo[] {
    return inventoryOf(this.wiringRegistry.uncommitted.map((wiring) => ({ wiring })));
  }

  /** For one deployment, which sees the repository as it is when it first looks. */
  memberFinder(): FindMember {
    const { retries, options } = this;
    let looked: Promise<[RepositorySnapshot, changeCount: number]> | undefined;
    return async (reference, plan) => {
      const [snapshot, changeCount] = await (looked ??= options.repository
        .current()
        .then((each) => [each, retries.changeCount]));
      try {
        return snapshot.findMember(reference, plan);
      } catch (error) {
        throw error instanceof Failure ? retries.note(error, changeCount) : error;
      }
    };
  }

  /** It failed for want of something. */
  isMissingDependency(problem: Message): boolean {
    return this.retries.has(problem);
  }

  /** It failed for want of something, and since then the repository or the applications have changed. */
  isWorthRetrying(problem: Message): boolean {
    return this.retries.isWorthRetrying(problem);
  }

  /** Resolves it and installs its bundles. Whatever the outcome, `discard` follows when the revision goes. */
  async provide({ id, folder }: RevisionFolders, request: Omit<ProvisionRequest, 'revision'>): Promise<void> {
    const { bundles, content } = await this.provisioner.provide({ ...request, revision: id });
    await unlessAborted(Promise.all(bundles.map(({ ready }) => ready)), request.signal);
    await writeWiring(folder, content).catch((error: unknown) => {
      throw failure('SPDE0047E', { location: request.location }, { reason: reasonOf(error) });
    });
  }

  /** What the references of a revision's plans came to. */
  choicesOf(revision: string): readonly Choice[] {
    return this.wiringRegistry.of(revision)?.content.choices ?? [];
  }

  preview(...batch: Parameters<Provisioner['preview']>): ReturnType<Provisioner['preview']> {
    return this.provisioner.preview(...batch);
  }

  async start({ id, content }: RevisionFolders, request: RunRequest): Promise<RunningApplication> {
    const { wiringRegistry } = this;
    const wiring = wiringRegistry.of(id);
    if (!wiring) throw failure('SPDE3069E', { application: request.name }, { reason: this.damage.get(id) });
    try {
      await unlessAborted(
        Promise.all(wiringRegistry.providersOf(wiring).map(({ startedOrWaiting }) => startedOrWaiting)),
        request.signal,
      );
      return await RunningApplication.start(request, wiring, content, this.runDependencies);
    } catch (error) {
      if (wiring.isCommitted) wiring.settleStart(true);
      else wiringRegistry.withdraw(wiring);
      throw error;
    }
  }

  /** Others may be wired to the revision, whether it runs or is stopped. */
  commit(revision: string): void {
    const wiring = this.wiringRegistry.of(revision);
    if (wiring) this.wiringRegistry.commit(wiring);
  }

  /** Nothing new is wired to the revision from now on. */
  withdraw(revision: string): void {
    const wiring = this.wiringRegistry.of(revision);
    if (wiring) this.wiringRegistry.withdraw(wiring);
  }

  /** The revisions that it is wired to, and that should outlive it. */
  providersOf(revision: string): string[] {
    const wiring = this.wiringRegistry.of(revision);
    return wiring ? this.wiringRegistry.providersOf(wiring).map((provider) => provider.revision) : [];
  }

  /** As `providersOf`, but with those that lead back to it. */
  wiredTo(revision: string): string[] {
    const wiring = this.wiringRegistry.of(revision);
    return wiring ? this.wiringRegistry.wiredTo(wiring).map((provider) => provider.revision) : [];
  }

  /** The bundles that it runs on although they are no longer deployed. */
  formerProvidersOf(revision: string): string[] {
    const wiring = this.wiringRegistry.of(revision);
    return wiring ? this.wiringRegistry.formerProvidersOf(wiring).map(({ bundle }) => labelOf(bundle)) : [];
  }

  close(): Promise<void> {
    return this.store.close();
  }

  /** Removes the bundles that only this revision ran on. */
  discard(revision: string): Promise<void> {
    return this.provisioner.discard(revision);
  }
}
