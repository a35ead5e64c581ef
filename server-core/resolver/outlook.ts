import { nameOf, PACKAGE } from '../osgi/bundle';
import { addTo, getOrAdd } from './collections';
import type { Effort } from './effort';
import type { Offer, Part } from './graph';
import { everyWay, look, type Sight } from './sight';
import type { Solution } from './solution';
import type { Stakes } from './stakes';

/** Beyond this, a host's other ways of seeing a package are met only when a solution takes one. */
const MOST_ALTERNATIVES = 256;
const SIGHT_COST = 10;

interface PackageSights {
  readonly byHost: Map<Part, Sight[]>;
  readonly bySource: Map<Offer, Sight[]>;
}

/** Who sees which package from where: in one solution, or in that one and all that might be chosen instead. */
export class Outlook {
  private readonly packages = new Map<string, PackageSights>();

  constructor(
    readonly stakes: Stakes,
    private readonly solution: Solution,
    private readonly breadth: 'actual' | 'possible',
    private readonly effort: Effort,
  ) {}

  sightsOf(host: Part, name: string): readonly Sight[] {
    return this.sightsOfPackage(name).byHost.get(host) ?? [];
  }

  /** The ways in which hosts come by an export or another capability. */
  sightsOfOffer(offer: Offer): readonly Sight[] {
    const { capability, takers } = offer;
    if (capability.namespace === PACKAGE)
      return this.sightsOfPackage(nameOf(capability)).bySource.get(offer) ?? [];
    return takers.flatMap((slot) => {
      const option = slot.options.find((each) => each.offer === offer);
      const isTaken = this.solution.includes(slot.part) && this.solution.pick(slot.options) === option;
      if (!option || (this.breadth === 'actual' && !isTaken)) return [];
      const sources = [{ offer, hops: [{ slot, offer }] }];
      return [{ host: slot.part.host, sources, when: [slot.part.literal, option.literal] }];
    });
  }

  private sightsOfPackage(name: string): PackageSights {
    return getOrAdd(this.packages, name, () => {
      const sights: PackageSights = { byHost: new Map(), bySource: new Map() };
      for (const host of this.stakes.viewersOf(name)) {
        for (const sight of this.alternativesOf(host, name)) {
          this.effort.steps += SIGHT_COST;
          if (sight.sources.length > 0) addTo(sights.byHost, host, sight);
          for (const { offer } of sight.sources) addTo(sights.bySource, offer, sight);
        }
      }
      return sights;
    });
  }

  private *alternativesOf(host: Part, name: string): Generator<Sight> {
    const { stakes, solution } = this;
    if (this.breadth === 'possible') {
      let count = 0;
      for (const sight of everyWay((picker) => look(host, name, stakes, picker))) {
        if (++count > MOST_ALTERNATIVES) break;
        yield sight;
      }
      if (count <= MOST_ALTERNATIVES) return;
    }
    if (solution.includes(host)) yield look(host, name, stakes, solution.pick);
  }
}
