import type { Services } from '../api/bundles';
import { Failure, failure, reasonOf } from '../api/failure';
import type { HostedMBean } from '../api/mbeans';
import type { Message } from '../api/message';
import type { Limits } from '../artifacts/limits';
import type { FindMember } from '../artifacts/modular/module-collector';
import { labelOf, type Bundle, type Library } from '../osgi/bundle';
import type { MissingBundles } from '../proposals/missing-bundles';
import type { Jvm } from '../regions/jvm/jvm';
import type { NodeRegions } from '../regions/node/node-region';
import type { Repository } from '../repository/repository';
import type { RepositorySnapshot } from '../repository/snapshot';
import { cacheFolder } from '../support/user-folders';
import { unlessAborted } from '../support/waiting';
import { BundleStore } from './install/bundle-store';
import { ExtCache } from './install/ext-cache';
import { mbeansInJvms, servicesInJvm } from './java/jvm-contents';
import { withPinnedVersions, type PinnedVersions } from './pinned-versions';
import { findDeployedMember, type DeployedApplication } from './plan-members';
import { PendingArtifacts } from './provision/pending-artifacts';
import { Provisioner, type ProvisionRequest } from './provision/provisioner';
import { RetryTracker } from './provision/retry-tracker';
import { RevisionWiring } from './provision/revision-wiring';
import { readWiring, writeWiring } from './provision/wiring-file';
import { WiringRegistry } from './provision/wiring-registry';
import { ServiceBroker } from './service-broker';

export interface ModuleSystemDependencies {
  readonly bundlesFolder: string;
  readonly workDirectory: string;
  readonly limits: Limits & { readonly resolverSteps: number };
  readonly repository: Repository;
  readonly missingBundles: MissingBundles;
  readonly regions: NodeRegions;
  readonly jvm: Pick<Jvm, 'systemBundle' | 'process' | 'launcher' | 'compile'>;
  /** The folder of the server's own parts of the bundles in `ext`. */
  readonly extSources: string;
}

interface RevisionFolder {
  readonly id: string;
  readonly folder: string;
}

/** Resolves revisions, installs their bundles, and knows which revision is wired to which. */
export class ModuleSystem {
  readonly broker = new ServiceBroker();
  readonly wirings = new WiringRegistry();
  private readonly pendingArtifacts = new PendingArtifacts();
  private readonly retries: RetryTracker;
  private readonly provisioner: Provisioner;
  /** Why the wiring of a revision could not be restored. */
  private readonly damage = new Map<string, string>();

  private constructor(
    private readonly store: BundleStore,
    private readonly repository: Repository,
    private readonly jvm: ModuleSystemDependencies['jvm'],
    { limits, missingBundles }: Pick<ModuleSystemDependencies, 'limits' | 'missingBundles'>,
  ) {
    this.retries = new RetryTracker([repository, this.wirings]);
    this.provisioner = new Provisioner({
      wiringRegistry: this.wirings,
      pendingArtifacts: this.pendingArtifacts,
      store,
      repository,
      missingBundles,
      retries: this.retries,
      limits,
      platform: jvm,
    });
  }

  static async open(dependencies: ModuleSystemDependencies): Promise<ModuleSystem> {
    const { bundlesFolder: folder, workDirectory, limits, repository, regions, jvm } = dependencies;
    const ext = new ExtCache({ folder: cacheFolder('ext'), sources: dependencies.extSources, limits, jvm });
    const store = await BundleStore.open({ folder, workDirectory, limits, repository, regions, ext, jvm });
    return new ModuleSystem(store, repository, jvm, dependencies);
  }

  get bundlesRoot(): string {
    return this.store.root;
  }

  get mbeans(): HostedMBean[] {
    return [...this.broker.mbeans, ...mbeansInJvms(this.jvm.launcher.running)];
  }

  get services(): Services {
    const scopes = new Map([...this.wirings.installed.values()].map(({ id, bundle }) => [id, bundle.scope]));
    const node = this.broker.services;
    const java = servicesInJvm(this.jvm.process, (id) => scopes.get(id));
    return {
      awaited: [...node.awaited, ...java.awaited],
      registered: [...node.registered, ...java.registered],
      used: [...node.used, ...java.used],
    };
  }

  /** Brings back the wiring of the revisions that were current, or kept for a rollback, when the server last ran. */
  async restore(current: readonly RevisionFolder[], kept: readonly RevisionFolder[]): Promise<void> {
    for (const { id, folder } of [...current, ...kept]) {
      await readWiring(folder, this.store).then(
        (content) => this.wirings.add(Object.assign(new RevisionWiring(id, content), { isCommitted: true })),
        (error: unknown) => this.damage.set(id, reasonOf(error)),
      );
    }
    for (const { id } of kept) this.withdraw(id);
    // The bundles of a damaged revision are unknown, and they may hold an application's data.
    if (this.damage.size === 0) await this.store.removeUnrestored();
  }

  /**
   * Finds the members of one deployment's plans, in the repository as it is at the first search. The `deployed`
   * applications come after the repository's chain, and before `ext`.
   */
  memberFinder(deployed: () => readonly DeployedApplication[], pinned?: PinnedVersions): FindMember {
    const { retries, repository, wirings } = this;
    let first: Promise<RepositorySnapshot> | undefined;
    let changeCount = 0;
    const find: FindMember = async (reference, plan) => {
      first ??= repository.current().finally(() => (changeCount = retries.changeCount));
      return (await first).findMember(reference, plan);
    };
    const findStored = pinned
      ? withPinnedVersions(find, pinned, wirings.of(pinned.revision)?.content.choices)
      : find;
    return async (reference, plan) => {
      const stored = await findStored(reference, plan).catch((error: unknown) => {
        if (error instanceof Failure) return error;
        throw error;
      });
      if (!(stored instanceof Failure) && stored.kind === 'file') return stored;
      const found =
        findDeployedMember(
          reference,
          deployed().filter(({ name }) => name !== plan),
          wirings,
        ) ?? stored;
      if (found instanceof Failure) throw retries.note(found, changeCount);
      return found;
    };
  }

  /** Makes resolutions wait for an artifact that may be a provider. Call the result once it has been read. */
  expectArtifact(): () => void {
    return this.pendingArtifacts.expect();
  }

  /** True if a missing dependency caused this failure, so a retry may succeed. */
  isMissingDependency(problem: Message): boolean {
    return this.retries.has(problem);
  }

  /** True if a dependency was missing, and the repository or the applications have changed since. */
  isWorthRetrying(problem: Message): boolean {
    return this.retries.isWorthRetrying(problem);
  }

  /** Resolves a revision and installs its bundles. Whatever the outcome, `discard` follows when the revision goes. */
  async provide({ id, folder }: RevisionFolder, request: Omit<ProvisionRequest, 'revision'>): Promise<void> {
    const { bundles, content } = await this.provisioner.provide({ ...request, revision: id });
    await unlessAborted(Promise.all(bundles.map(({ ready }) => ready)), request.signal);
    await writeWiring(folder, content).catch((error: unknown) => {
      throw failure('SPDE0047E', { location: request.location }, { reason: reasonOf(error) });
    });
  }

  /** The repository's bundles that the requests would install, if they were deployed together. */
  async preview(
    [first, ...others]: readonly ProvisionRequest[],
    libraries: readonly Library[],
  ): Promise<Bundle[]> {
    return first ? this.provisioner.preview([first, ...others], libraries) : [];
  }

  /** Throws if the revision's wiring could not be restored. */
  wiringOf(revision: string, application: string): RevisionWiring {
    const wiring = this.wirings.of(revision);
    if (!wiring) throw failure('SPDE3069E', { application }, { reason: this.damage.get(revision) });
    return wiring;
  }

  async untilProvidersStart(wiring: RevisionWiring, signal: AbortSignal): Promise<void> {
    const providers = this.wirings.providersOf(wiring);
    await unlessAborted(Promise.all(providers.map(({ startedOrWaiting }) => startedOrWaiting)), signal);
  }

  /** A revision in the journal still offers its packages; one that never got there offers nothing. */
  onStartFailed(wiring: RevisionWiring): void {
    if (wiring.isCommitted) wiring.settleStart(true);
    else this.wirings.withdraw(wiring);
  }

  /** Others may be wired to the revision from now on, whether it runs or is stopped. */
  commit(revision: string): void {
    const wiring = this.wirings.of(revision);
    if (wiring) this.wirings.commit(wiring);
  }

  /** Nothing new is wired to the revision from now on. */
  withdraw(revision: string): void {
    const wiring = this.wirings.of(revision);
    if (wiring) this.wirings.withdraw(wiring);
  }

  /** The revisions that this one is wired to, and that should outlive it. */
  providersOf(revision: string): string[] {
    const wiring = this.wirings.of(revision);
    return wiring ? this.wirings.providersOf(wiring).map((provider) => provider.revision) : [];
  }

  /** As `providersOf`, but with the revisions that lead back to this one. */
  wiredTo(revision: string): string[] {
    const wiring = this.wirings.of(revision);
    return wiring ? this.wirings.wiredTo(wiring).map((provider) => provider.revision) : [];
  }

  /** The bundles that the revision runs on although they are no longer deployed. */
  formerProvidersOf(revision: string): string[] {
    const wiring = this.wirings.of(revision);
    return wiring ? this.wirings.formerProvidersOf(wiring).map(({ bundle }) => labelOf(bundle)) : [];
  }

  /** Removes the bundles that only this revision ran on. */
  discard(revision: string): Promise<void> {
    return this.provisioner.discard(revision);
  }

  close(): Promise<void> {
    return this.store.close();
  }
}
