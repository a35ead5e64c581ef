import { PACKAGE, type Bundle } from '../osgi/bundle';
import type { Graph, Option, Part } from './graph';
import type { Literal } from './solver';
import type { Wire, Wiring } from './wiring';

/** What the solver's last answer installs: only what the roots are wired to. */
export class Solution {
  readonly parts: Set<Part>;

  constructor(
    graph: Graph,
    private readonly holds: (literal: Literal) => boolean,
  ) {
    this.parts = new Set(graph.roots);
    for (const { fragments, slots } of this.parts) {
      for (const fragment of fragments) if (holds(fragment.literal)) this.parts.add(fragment);
      for (const { options } of slots) {
        const offer = this.pick(options)?.offer;
        if (offer) this.parts.add(offer.part.host);
      }
    }
  }

  /** Nothing stops several options from being true, so the best of them counts. */
  readonly pick = (options: readonly Option[]): Option | undefined =>
    options.find(({ literal }) => this.holds(literal));

  includes(part: Part): boolean {
    return this.parts.has(part);
  }

  wirings(): Map<Bundle, Wiring> {
    const hosts = [...this.parts].filter(({ bundle }) => !bundle.host);
    return new Map(
      hosts.map((host) => {
        const fragments = host.fragments.filter((fragment) => this.includes(fragment));
        const wires = [host, ...fragments].flatMap((part) => this.wiresOf(part));
        return [host.bundle, { fragments: fragments.map(({ bundle }) => bundle), wires }];
      }),
    );
  }

  private wiresOf(part: Part): Wire[] {
    const wires: Wire[] = [];
    for (const { requirement, options } of part.slots) {
      const offer = this.pick(options)?.offer;
      if (!offer || (requirement.namespace === PACKAGE && offer.part.host === part.host)) continue;
      const { capability } = offer;
      const provider = offer.part.host.bundle;
      const isRepeat =
        requirement.isMultiple &&
        wires.some((wire) => wire.capability === capability && wire.provider === provider);
      if (!isRepeat)
        wires.push({ requirement, declarer: part.bundle, capability, provider, source: offer.part.bundle });
    }
    return wires;
  }
}
