import type { ChainLink } from '../../api/resolution';
import { labelOf } from '../../osgi/bundle';
import type { Graph, Hop, Part } from '../graph';
import { describeNeed } from './words';

const KEPT_AT_EACH_END = 6;

export function linkOf({ slot }: Pick<Hop, 'slot'>): ChainLink {
  return { bundle: labelOf(slot.part.bundle), says: describeNeed(slot.requirement) };
}

/** Nobody reads the middle of a hundred steps. */
export function shortened(chain: readonly ChainLink[]): ChainLink[] {
  const omitted = chain.length - 2 * KEPT_AT_EACH_END;
  if (omitted < 2) return [...chain];
  return chain.toSpliced(KEPT_AT_EACH_END, omitted, { bundle: '…', says: `${omitted} more steps` });
}

/** The shortest way from a root to each viable part. */
export class Approaches {
  private readonly arrivals = new Map<Part, Hop | undefined>();

  constructor({ roots }: Graph) {
    for (const root of roots) this.arrivals.set(root, undefined);
    for (const host of this.arrivals.keys())
      for (const slot of [host, ...host.fragments].flatMap(({ slots }) => slots))
        for (const { offer } of slot.options)
          if (offer && !this.arrivals.has(offer.part.host))
            this.arrivals.set(offer.part.host, { slot, offer });
  }

  hopsTo(part: Part): Hop[] {
    const hops: Hop[] = [];
    for (let hop = this.arrivals.get(part.host); hop; hop = this.arrivals.get(hop.slot.part.host))
      hops.push(hop);
    return hops.reverse();
  }

  rootOf(part: Part): Part {
    return this.hopsTo(part)[0]?.slot.part.host ?? part.host;
  }

  /** From a root to the part, and on through `rest`. */
  chainTo(part: Part, rest: readonly ChainLink[]): ChainLink[] {
    return shortened([...this.hopsTo(part).map(linkOf), ...rest]);
  }
}
