import type { Identity } from '../api/application';
import type { BundleInfo, Services } from '../api/bundles';
import { Failure, failure, reasonOf } from '../api/failure';
import type { HostedMBean } from '../api/mbeans';
import type { Message } from '../api/message';
import type { Limits } from '../artifacts/limits';
import type { FindMember } from '../artifacts/modular/composer';
import type { Choice } from '../artifacts/modular/model';
import { labelOf } from '../osgi/bundle';
import type { Repository } from '../repository/repository';
import type { Shelf } from '../repository/shelf';
import { unlessAborted } from '../support/waiting';
import { inventoryOf } from './inspect/inventory';
import { BundleStore } from './install/bundle-store';
import { JavaSystem, type JavaOptions } from './java/java-system';
import { Arrivals } from './provision/arrivals';
import { Provision } from './provision/provision';
import { readProvision, writeProvision } from './provision/provision-file';
import { Provisioner, type ProvisionRequest } from './provision/provisioner';
import { Provisions } from './provision/provisions';
import { Setbacks } from './provision/setbacks';
import { Activators, type ActivatorOptions } from './run/activators';
import { Exchange } from './run/exchange';
import { RunningApplication, type RunDependencies, type RunRequest } from './run/running-application';
import { SharedBundles } from './run/shared-bundles';
import type { StaticWars } from './static-wars';

export interface ModuleOptions extends Omit<ActivatorOptions, 'exchange' | 'bundlesRoot'>, JavaOptions {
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
  readonly arrivals = new Arrivals();
  readonly exchange = new Exchange();
  readonly java: JavaSystem;
  private readonly provisions = new Provisions();
  private readonly setbacks: Setbacks;
  private readonly provisioner: Provisioner;
  private readonly runDependencies: RunDependencies;
  /** Why a revision could not be restored. */
  private readonly damage = new Map<string, string>();

  private constructor(
    private readonly options: ModuleOptions,
    private readonly store: BundleStore,
  ) {
    const { provisions, arrivals, exchange } = this;
    const { repository, limits } = options;
    this.setbacks = new Setbacks([repository, provisions]);
    this.provisioner = new Provisioner({
      provisions,
      arrivals,
      store,
      repository,
      setbacks: this.setbacks,
      resolverSteps: limits.resolverSteps,
      platform: options.jvm,
    });
    this.java = new JavaSystem(options);
    const activators = new Activators({ ...options, exchange, bundlesRoot: store.root });
    this.runDependencies = {
      activators,
      exchange,
      java: this.java,
      staticWars: options.staticWars,
      limits,
      shared: new SharedBundles(activators, exchange),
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
      await readProvision(folder, store).then(
        (content) => system.provisions.add(Object.assign(new Provision(id, content), { isCommitted: true })),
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
    const bundles = this.provisions.available.flatMap((provision) => provision.bundles);
    return bundles.flatMap(({ parts }) => parts.map(({ bundle }) => bundle.origin));
  }

  get mbeans(): HostedMBean[] {
    return [...this.exchange.mbeans, ...this.java.mbeans];
  }

  get services(): Services {
    const scopes = new Map(
      [...this.provisions.installed.values()].map(({ id, bundle }) => [id, bundle.scope]),
    );
    const [node, java] = [this.exchange.services, this.java.services((id) => scopes.get(id))];
    return {
      ...node,
      registered: [...node.registered, ...java.registered],
      used: [...node.used, ...java.used],
    };
  }

  listBundles(applications: readonly (Identity & { readonly revision: string })[]): BundleInfo[] {
    return inventoryOf(
      applications.flatMap(({ name, version, type, revision }) => {
        const provision = this.provisions.of(revision);
        return provision ? { provision, owner: { name, version, type } } : [];
      }),
    );
  }

  traitsOf(revision: string): { isAtomic: boolean; isScoped: boolean } {
    const { isAtomic = false, members = [] } = this.provisions.of(revision)?.content ?? {};
    return { isAtomic, isScoped: members.some(({ installed }) => installed.bundle.scope !== undefined) };
  }

  /** Those of the revisions that have resolved, and are starting or have just failed to. */
  listArrivingBundles(): BundleInfo[] {
    return inventoryOf(this.provisions.uncommitted.map((provision) => ({ provision })));
  }

  /** For one deployment, which sees the repository as it is when it first looks. */
  memberFinder(): FindMember {
    const { setbacks, options } = this;
    let looked: Promise<[Shelf, edition: number]> | undefined;
    return async (reference, plan) => {
      const [shelf, edition] = await (looked ??= options.repository
        .current()
        .then((each) => [each, setbacks.edition]));
      try {
        return shelf.findMember(reference, plan);
      } catch (error) {
        throw error instanceof Failure ? setbacks.note(error, edition) : error;
      }
    };
  }

  /** It failed for want of something. */
  isSetback(problem: Message): boolean {
    return this.setbacks.has(problem);
  }

  /** It failed for want of something, and since then the repository or the applications have changed. */
  isWorthRetrying(problem: Message): boolean {
    return this.setbacks.isWorthRetrying(problem);
  }

  /** Resolves it and installs its bundles. Whatever the outcome, `discard` follows when the revision goes. */
  async provide({ id, folder }: RevisionFolders, request: Omit<ProvisionRequest, 'revision'>): Promise<void> {
    const { bundles, content } = await this.provisioner.provide({ ...request, revision: id });
    await unlessAborted(Promise.all(bundles.map(({ ready }) => ready)), request.signal);
    await writeProvision(folder, content).catch((error: unknown) => {
      throw failure('SPDE0047E', { location: request.location }, { reason: reasonOf(error) });
    });
  }

  /** What the references of a revision's plans came to. */
  choicesOf(revision: string): readonly Choice[] {
    return this.provisions.of(revision)?.content.choices ?? [];
  }

  preview(...batch: Parameters<Provisioner['preview']>): ReturnType<Provisioner['preview']> {
    return this.provisioner.preview(...batch);
  }

  async start({ id, content }: RevisionFolders, request: RunRequest): Promise<RunningApplication> {
    const { provisions } = this;
    const provision = provisions.of(id);
    if (!provision)
      throw failure('SPDE3069E', { application: request.name }, { reason: this.damage.get(id) });
    try {
      await unlessAborted(
        Promise.all(provisions.providersOf(provision).map(({ headway }) => headway)),
        request.signal,
      );
      return await RunningApplication.start(request, provision, content, this.runDependencies);
    } catch (error) {
      if (provision.isCommitted) provision.settleHeadway(true);
      else provisions.withdraw(provision);
      throw error;
    }
  }

  /** Others may be wired to the revision, whether it runs or is stopped. */
  commit(revision: string): void {
    const provision = this.provisions.of(revision);
    if (provision) this.provisions.commit(provision);
  }

  /** Nothing new is wired to the revision from now on. */
  withdraw(revision: string): void {
    const provision = this.provisions.of(revision);
    if (provision) this.provisions.withdraw(provision);
  }

  /** The revisions that it is wired to, and that should outlive it. */
  providersOf(revision: string): string[] {
    const provision = this.provisions.of(revision);
    return provision ? this.provisions.providersOf(provision).map((provider) => provider.revision) : [];
  }

  /** As `providersOf`, but with those that lead back to it. */
  wiredTo(revision: string): string[] {
    const provision = this.provisions.of(revision);
    return provision ? this.provisions.wiredTo(provision).map((provider) => provider.revision) : [];
  }

  /** The bundles that it runs on although they are no longer deployed. */
  formerProvidersOf(revision: string): string[] {
    const provision = this.provisions.of(revision);
    return provision ? this.provisions.formerProvidersOf(provision).map(({ bundle }) => labelOf(bundle)) : [];
  }

  close(): Promise<void> {
    return this.store.close();
  }

  /** Removes the bundles that only this revision ran on. */
  discard(revision: string): Promise<void> {
    return this.provisioner.discard(revision);
  }
}
