import type { Bundle } from '../../osgi/bundle';
import type { Shelf } from '../../repository/shelf';
import { inDependencyOrder, type InstalledBundle } from '../install/installed-bundle';
import type { Provision } from './provision';

/** Which revisions run on which installed bundles. A bundle stays installed for as long as one does. */
export class Provisions {
  /** Rises whenever newcomers have other bundles to draw on. */
  edition = 0;
  private readonly byRevision = new Map<string, Provision>();
  private readonly owners = new WeakMap<InstalledBundle, Provision>();

  get installed(): Map<Bundle, InstalledBundle> {
    const all = [...this.byRevision.values()].flatMap(({ bundles }) => bundles);
    return new Map(all.map((installed) => [installed.bundle, installed]));
  }

  get available(): Provision[] {
    return [...this.byRevision.values()].filter(({ isAvailable }) => isAvailable);
  }

  get uncommitted(): Provision[] {
    return [...this.byRevision.values()].filter(({ isCommitted }) => !isCommitted);
  }

  of(revision: string): Provision | undefined {
    return this.byRevision.get(revision);
  }

  add(provision: Provision): void {
    this.byRevision.set(provision.revision, provision);
    for (const { installed } of provision.content.members) this.owners.set(installed, provision);
    this.edition += 1;
  }

  /** It is in service, for the first time or after a rollback. */
  commit(provision: Provision): void {
    if (!provision.isAvailable) this.edition += 1;
    provision.settleHeadway(true);
    Object.assign(provision, {
      isAvailable: true,
      isCommitted: true,
      replaces: [],
      headway: Promise.resolve(true),
    });
  }

  /** Nothing new is wired to it from now on. */
  withdraw(provision: Provision): void {
    if (provision.isAvailable) this.edition += 1;
    provision.isAvailable = false;
    provision.settleHeadway(false);
  }

  /** Gives the bundles that nothing needs any more. */
  remove(provision: Provision): InstalledBundle[] {
    this.withdraw(provision);
    this.byRevision.delete(provision.revision);
    const { installed } = this;
    return provision.bundles.filter(({ bundle }) => !installed.has(bundle));
  }

  /** The applications that start before it and stop after it: those it is wired to, unless they lead back to it. */
  providersOf(provision: Provision): Provision[] {
    return this.wiredTo(provision).filter((provider) => {
      const reached = new Set([provider]);
      for (const each of reached) for (const next of this.wiredTo(each)) reached.add(next);
      return !reached.has(provision);
    });
  }

  /** The other applications whose members it runs on, directly or not. */
  wiredTo(provision: Provision): Provision[] {
    const owners = new Set(provision.bundles.flatMap((installed) => this.owners.get(installed) ?? []));
    return [...owners].filter((owner) => owner !== provision);
  }

  /** The members of replaced or undeployed applications that it is wired to, itself or through the repository. */
  formerProvidersOf({ content }: Provision): InstalledBundle[] {
    const reached = new Set([...content.members.map(({ installed }) => installed), ...content.hosts]);
    const providers = new Set<InstalledBundle>();
    for (const each of reached)
      for (const provider of each.providers)
        (provider.repositoryStamp === undefined ? providers : reached).add(provider);
    return [...providers].filter(
      (provider) => !reached.has(provider) && !this.owners.get(provider)?.isAvailable,
    );
  }

  /**
   * The bundles that a newcomer may be wired to. An application that is being replaced takes its members with it,
   * and those of its repository bundles that nothing else runs on and that the repository has news of. A repository
   * bundle goes with any bundle that it is wired to.
   */
  offer(replaced: readonly string[], shelf: Shelf): Bundle[] {
    const { available } = this;
    const leaving = new Set([...replaced, ...available.flatMap(({ replaces }) => replaces)]);
    const staying = new Set(available.filter(({ revision }) => !leaving.has(revision)));
    const isOnOffer = (installed: InstalledBundle): boolean => {
      const owner = this.owners.get(installed);
      return installed.repositoryStamp !== undefined || (owner !== undefined && staying.has(owner));
    };
    const offered = new Set([...staying].flatMap(({ bundles }) => bundles).filter(isOnOffer));

    const inherited = inDependencyOrder(
      replaced.flatMap((revision) => this.of(revision)?.bundles ?? []),
    ).filter(
      (installed) =>
        !offered.has(installed) && installed.repositoryStamp === shelf.stampOfBundles(installed.bundle.name),
    );
    for (const installed of inherited) offered.add(installed);
    for (let size = -1; size !== offered.size;) {
      size = offered.size;
      for (const each of offered)
        if (each.repositoryStamp !== undefined && !each.providers.every((provider) => offered.has(provider)))
          offered.delete(each);
    }
    return [...offered].flatMap(({ bundle, fragments }) => [bundle, ...fragments]);
  }
}
