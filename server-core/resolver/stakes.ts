import { BUNDLE, nameOf, PACKAGE } from '../osgi/bundle';
import { getOrAdd } from './collections';
import type { Effort, Work } from './effort';
import type { Offer, Part, Slot } from './graph';

/** What one host, with its fragments, has to do with one package. */
export interface Stake {
  readonly imports: Slot[];
  readonly exports: Offer[];
  /** Its capabilities that name the package in `uses`. */
  readonly users: Offer[];
}

const NO_STAKE: Stake = { imports: [], exports: [], users: [] };

/** The viable parts of a graph, by package. */
export class Stakes {
  readonly byPackage = new Map<string, Map<Part, Stake>>();
  private readonly requiredBundles = new Map<Part, Slot[]>();
  private readonly suppliers = new Map<string, Set<Part>>();

  static *of(parts: readonly Part[], effort: Effort): Work<Stakes> {
    const stakes = new Stakes();
    for (const part of parts) {
      stakes.add(part);
      if (effort.spend(part.slots.length + part.offers.length)) yield;
    }
    return stakes;
  }

  of(host: Part, name: string): Stake {
    return this.byPackage.get(name)?.get(host) ?? NO_STAKE;
  }

  /** The Require-Bundle clauses of a host through which the package might come. */
  routesInto(host: Part, name: string): Slot[] {
    return (this.requiredBundles.get(host) ?? []).filter(({ options }) =>
      options.some(({ offer }) => offer && this.suppliersOf(name).has(offer.part.host)),
    );
  }

  /** Every host that might see the package. */
  viewersOf(name: string): Set<Part> {
    const requirers = [...this.suppliersOf(name)].flatMap(requirersOf).map(({ part }) => part.host);
    return new Set([...(this.byPackage.get(name)?.keys() ?? []), ...requirers]);
  }

  /** Hosts that export the package, or might re-export it. */
  private suppliersOf(name: string): Set<Part> {
    return getOrAdd(this.suppliers, name, () => {
      const stakes = [...(this.byPackage.get(name) ?? [])];
      const suppliers = new Set(stakes.filter(([, { exports }]) => exports.length > 0).map(([host]) => host));
      for (const supplier of suppliers)
        for (const { part, requirement } of requirersOf(supplier))
          if (requirement.isReexported) suppliers.add(part.host);
      return suppliers;
    });
  }

  private add({ host, slots, offers }: Part): void {
    const stakeIn = (name: string): Stake =>
      getOrAdd(
        getOrAdd(this.byPackage, name, () => new Map<Part, Stake>()),
        host,
        () => ({ imports: [], exports: [], users: [] }),
      );
    for (const slot of slots) {
      const { namespace, name = '' } = slot.requirement;
      if (namespace === PACKAGE) stakeIn(name).imports.push(slot);
      if (namespace === BUNDLE) getOrAdd(this.requiredBundles, host, () => []).push(slot);
    }
    for (const offer of offers) {
      if (offer.capability.namespace === PACKAGE) stakeIn(nameOf(offer.capability)).exports.push(offer);
      for (const used of offer.capability.uses) stakeIn(used).users.push(offer);
    }
  }
}

function requirersOf(host: Part): Slot[] {
  const takers = host.offers.find(({ capability }) => capability.namespace === BUNDLE)?.takers ?? [];
  return takers.filter(({ part }) => part.isViable);
}
