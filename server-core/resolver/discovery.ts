import { HOST, nameOf, type Bundle, type Capability, type Requirement } from '../osgi/bundle';
import type { Catalogue } from './catalogue';
import { getOrAdd } from './collections';
import type { Effort, Work } from './effort';
import { Expander } from './expansion';
import { runningSingleton } from './explain/singletons';
import { Part, type Graph, type Offer } from './graph';
import type { Provision } from './matching';
import type { Literal } from './solver';
import type { Wiring } from './wiring';

const PART_COST = 20;

/** Follows every requirement to every candidate, starting from the roots. */
export class Discovery {
  private readonly hosts = new Map<Bundle, Part>();
  private readonly parts: Part[] = [];
  private readonly expander: Expander;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly newVariable: () => Literal,
    private readonly effort: Effort,
  ) {
    this.expander = new Expander(catalogue);
  }

  *from(bundles: readonly Bundle[]): Work<Graph> {
    const roots = bundles.map((bundle) => this.hostPart(bundle));
    // The list grows while it is walked.
    for (const part of this.parts) {
      const settled = this.catalogue.settledWiringOf(part.host.bundle);
      if (part.bundle.host && part.host === part) this.addHostSlot(part, part.bundle.host);
      else if (settled) this.addSettledSlots(part, settled);
      else this.addOpenSlots(part);
      if (this.effort.spend(PART_COST)) yield;
    }
    return { roots, parts: this.parts };
  }

  private hostPart(bundle: Bundle): Part {
    return getOrAdd(this.hosts, bundle, () => {
      const host = new Part(bundle, this.newVariable());
      const fragments =
        this.catalogue.settledWiringOf(bundle)?.fragments ?? this.catalogue.fragmentsOf(bundle);
      this.parts.push(host, ...fragments.map((fragment) => new Part(fragment, this.newVariable(), host)));
      return host;
    });
  }

  private addOpenSlots(part: Part): void {
    const { bundle, host } = part;
    const expansion = this.expander.expand(bundle);
    const rival = runningSingleton(bundle, this.catalogue);
    part.expansion = rival ? { ...expansion, obstacles: [rival] } : expansion;
    const requirer = bundle.runtime === 'none' ? host.bundle : bundle;
    // What must be wired chooses first, so that an optional import never costs it a better version.
    const ordered = expansion.requirements.toSorted(
      (one, other) => Number(one.isOptional) - Number(other.isOptional),
    );
    for (const requirement of ordered) {
      const offers = this.catalogue.providersOf(requirer, requirement).flatMap((each) => this.offersOf(each));
      this.addSlot(part, requirement, offers);
      if (!requirement.isMultiple) continue;
      for (const offer of offers) this.addSlot(part, { ...requirement, isOptional: true }, [offer]);
    }
  }

  private addSettledSlots(part: Part, { wires }: Wiring): void {
    for (const { requirement, capability, provider, source } of wires.filter(
      (wire) => wire.declarer === part.bundle,
    )) {
      if (source.isSystem) {
        this.addSystemSlot(part, requirement, capability);
        continue;
      }
      const host = this.hostPart(provider.isSystem ? this.catalogue.system : provider);
      const offers = [host, ...host.fragments].find(({ bundle }) => bundle === source)?.offers ?? [];
      const offer = offers.filter((each) => each.capability === capability);
      this.addSlot(part, { ...requirement, isOptional: false }, offer);
    }
  }

  /** It was wired to an earlier JVM's system bundle, for which this one's stands. */
  private addSystemSlot(part: Part, requirement: Requirement, wired: Capability): void {
    const offer = this.hostPart(this.catalogue.system).offers.find(
      ({ capability }) => capability.namespace === wired.namespace && nameOf(capability) === nameOf(wired),
    );
    if (offer) this.addSlot(part, { ...requirement, isOptional: false }, [offer]);
  }

  /** A fragment that is itself being deployed must attach somewhere. */
  private addHostSlot(root: Part, requirement: Requirement): void {
    const offers = this.attachmentsOf(root.bundle).flatMap((part) =>
      part.host.offers
        .filter(({ capability }) => capability.namespace === HOST)
        .map(({ capability }) => ({ part, capability, takers: [] })),
    );
    this.addSlot(root, requirement, offers);
  }

  private offersOf({ bundle, capability }: Provision): Offer[] {
    const parts = bundle.host ? this.attachmentsOf(bundle) : [this.hostPart(bundle)];
    return parts.flatMap((part) => part.offers.find((offer) => offer.capability === capability) ?? []);
  }

  private attachmentsOf(fragment: Bundle): Part[] {
    return (fragment.host ? this.catalogue.providersOf(fragment, fragment.host) : []).flatMap(({ bundle }) =>
      this.hostPart(bundle).fragments.filter((part) => part.bundle === fragment),
    );
  }

  private addSlot(part: Part, requirement: Requirement, offers: readonly Offer[]): void {
    const slot = { part, requirement, offers, options: [] };
    part.slots.push(slot);
    for (const offer of offers) offer.takers.push(slot);
    this.effort.steps += 1 + offers.length;
  }
}
