import type { Bundle, Capability, Requirement } from '../osgi/bundle';
import type { Expansion } from './expansion';
import type { Literal } from './solver';

/** A bundle as a host, or a fragment as attached to one host. */
export class Part {
  readonly host: Part;
  readonly fragments: Part[] = [];
  readonly offers: Offer[];
  readonly slots: Slot[] = [];
  /** Absent where the wiring is settled. */
  expansion?: Expansion;
  /** When it was found unable to resolve: 1 for the first part, and so on. */
  ruledOutAt?: number;

  constructor(
    readonly bundle: Bundle,
    /** True if the bundle is installed, or the fragment attached. */
    readonly literal: Literal,
    host?: Part,
  ) {
    this.host = host ?? this;
    // A fragment that must be deployed stands alone as well, and there it offers nothing.
    const capabilities = bundle.host && !host ? [] : bundle.capabilities;
    this.offers = capabilities.map((capability) => ({ part: this, capability, takers: [] }));
    host?.fragments.push(this);
  }

  get isViable(): boolean {
    return this.ruledOutAt === undefined;
  }
}

export interface Offer {
  readonly part: Part;
  readonly capability: Capability;
  readonly takers: Slot[];
}

/** A requirement of one part. */
export interface Slot {
  readonly part: Part;
  readonly requirement: Requirement;
  /** Best first. */
  readonly offers: readonly Offer[];
  /** The viable offers, and for an optional requirement a last one with none. */
  readonly options: Option[];
}

export interface Option {
  readonly literal: Literal;
  readonly offer?: Offer;
}

export interface Hop {
  readonly slot: Slot;
  readonly offer: Offer;
}

/** Everything that the roots could come to depend on. */
export interface Graph {
  readonly roots: readonly Part[];
  readonly parts: readonly Part[];
}
