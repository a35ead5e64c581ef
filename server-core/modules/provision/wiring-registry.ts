import { identityOf, type Bundle } from '../../osgi/bundle';
import type { RepositorySnapshot } from '../../repository/snapshot';
import { inDependencyOrder, type InstalledBundle } from '../install/installed-bundle';
import { findRetained } from '../install/retained';
import { ownBundlesOf, type RevisionWiring } from './revision-wiring';

/**
 * Tracks which revisions run on which installed bundles. A bundle stays installed while any revision uses it.
 */
export class WiringRegistry {
  /** Rises whenever the bundles available to new deployments change. */
  changeCount = 0;
  private readonly byRevision = new Map<string, RevisionWiring>();
  private readonly owners = new WeakMap<InstalledBundle, RevisionWiring>();
  private retained = new Set<InstalledBundle>();

  get installed(): Map<Bundle, InstalledBundle> {
    return new Map([...this.inUse, ...this.retained].map((installed) => [installed.bundle, installed]));
  }

  get available(): RevisionWiring[] {
    return [...this.byRevision.values()].filter(({ isAvailable }) => isAvailable);
  }

  get uncommitted(): RevisionWiring[] {
    return [...this.byRevision.values()].filter(({ isCommitted }) => !isCommitted);
  }

  of(revision: string): RevisionWiring | undefined {
    return this.byRevision.get(revision);
  }

  add(wiring: RevisionWiring): void {
    this.byRevision.set(wiring.revision, wiring);
    for (const installed of ownBundlesOf(wiring)) this.owners.set(installed, wiring);
    this.changeCount += 1;
  }

  /** Marks a revision as in service, for the first time or after a rollback. */
  commit(wiring: RevisionWiring): void {
    if (!wiring.isAvailable) this.changeCount += 1;
    wiring.settleStart(true);
    Object.assign(wiring, {
      isAvailable: true,
      isCommitted: true,
      replaces: [],
      startedOrWaiting: Promise.resolve(true),
    });
  }

  /** Stops new deployments from being wired to this revision. */
  withdraw(wiring: RevisionWiring): void {
    if (wiring.isAvailable) this.changeCount += 1;
    wiring.isAvailable = false;
    wiring.settleStart(false);
  }

  /** Removes a revision, and returns the bundles that nothing needs any more. */
  remove(wiring: RevisionWiring): InstalledBundle[] {
    this.withdraw(wiring);
    this.byRevision.delete(wiring.revision);
    const { inUse } = this;
    const unused = [...new Set([...wiring.bundles, ...this.retained])].filter((each) => !inUse.has(each));
    this.retained = findRetained(inUse, unused);
    return unused.filter((each) => !this.retained.has(each));
  }

  /**
   * The applications that start before this revision and stop after it: the ones it is wired to, unless they
   * are also wired back to it.
   */
  providersOf(wiring: RevisionWiring): RevisionWiring[] {
    return this.wiredTo(wiring).filter((provider) => {
      const reached = new Set([provider]);
      for (const each of reached) for (const next of this.wiredTo(each)) reached.add(next);
      return !reached.has(wiring);
    });
  }

  /** The other applications whose members this revision is wired to, directly or not. */
  wiredTo(wiring: RevisionWiring): RevisionWiring[] {
    const owners = new Set(wiring.bundles.flatMap((installed) => this.owners.get(installed) ?? []));
    return [...owners].filter((owner) => owner !== wiring);
  }

  /**
   * The members of replaced or undeployed applications that this revision is still wired to, directly or
   * through repository bundles. A repository bundle counts too once another build of it has been deployed.
   */
  formerProvidersOf({ content, memberBundles }: RevisionWiring): InstalledBundle[] {
    const reached = new Set(memberBundles);
    const providers = new Set<InstalledBundle>();
    const follow = (provider: InstalledBundle): unknown =>
      (provider.isDependency ? reached : providers).add(provider);
    content.hosts.forEach(follow);
    for (const each of reached) each.providers.forEach(follow);
    return [
      ...[...providers].filter(
        (provider) => !reached.has(provider) && !this.owners.get(provider)?.isAvailable,
      ),
      ...[...reached].filter(this.supersededTest()),
    ];
  }

  /**
   * The installed bundles that a new deployment may be wired to. For an application that is being replaced,
   * this leaves out its members, and those of its repository bundles that nothing else uses and that have
   * changed in the repository. A repository bundle is also left out if any of its providers is.
   */
  candidates(replaced: readonly string[], snapshot: RepositorySnapshot): InstalledBundle[] {
    const { available } = this;
    const leaving = new Set([...replaced, ...available.flatMap(({ replaces }) => replaces)]);
    const staying = new Set(available.filter(({ revision }) => !leaving.has(revision)));
    const isCandidate = (installed: InstalledBundle): boolean => {
      const owner = this.owners.get(installed);
      return installed.isDependency || (owner !== undefined && staying.has(owner));
    };
    const candidates = new Set([...staying].flatMap(({ bundles }) => bundles).filter(isCandidate));

    const inherited = inDependencyOrder([
      ...replaced.flatMap((revision) => this.of(revision)?.bundles ?? []),
      ...this.retained,
    ]).filter(
      (installed) =>
        !candidates.has(installed) &&
        installed.repositoryStamp === snapshot.stampOfBundles(installed.bundle.name),
    );
    for (const installed of inherited) candidates.add(installed);
    for (const installed of [...candidates].filter(this.supersededTest())) candidates.delete(installed);
    for (let size = -1; size !== candidates.size;) {
      size = candidates.size;
      for (const each of candidates)
        if (each.isDependency && !each.providers.every((provider) => candidates.has(provider)))
          candidates.delete(each);
    }
    return [...candidates];
  }

  private get inUse(): Set<InstalledBundle> {
    return new Set([...this.byRevision.values()].flatMap(({ bundles }) => bundles));
  }

  /** Returns a test for a repository bundle whose name and version an application in service has as its own. */
  private supersededTest(): (installed: InstalledBundle) => boolean {
    let deployed: Set<string> | undefined;
    return ({ bundle, isDependency }) => {
      if (!isDependency) return false;
      deployed ??= new Set(
        this.available
          .filter(({ isCommitted }) => isCommitted)
          .flatMap(ownBundlesOf)
          .map((each) => identityOf(each.bundle)),
      );
      return deployed.has(identityOf(bundle));
    };
  }
}
