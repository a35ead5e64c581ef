import type { Bundle, Capability, Requirement } from '../osgi/bundle';
import type { Expansion } from './expansion';
import type { Literal } from './solver';

/** A bundle as a host, or a fragment as attached to one host. */
export class BundleNode {
  readonly host: BundleNode;
  readonly fragments: BundleNode[] = [];
  readonly capabilityNodes: CapabilityNode[];
  readonly requirementNodes: RequirementNode[] = [];
  /** Absent where the wiring is settled. */
  expansion?: Expansion;
  /** When it was found unable to resolve: 1 for the first part, and so on. */
  ruledOutAt?: number;

  constructor(
    readonly bundle: Bundle,
    /** True if the bundle is installed, or the fragment attached. */
    readonly literal: Literal,
    host?: BundleNode,
  ) {
    this.host = host ?? this;
    // A fragment that must be deployed stands alone as well, and there it offers nothing.
    const capabilities = bundle.host && !host ? [] : bundle.capabilities;
    this.capabilityNodes = capabilities.map((capability) => ({ owner: this, capability, requirers: [] }));
    host?.fragments.push(this);
  }

  get isViable(): boolean {
    return this.ruledOutAt === undefined;
  }
}

export interface CapabilityNode {
  readonly owner: BundleNode;
  readonly capability: Capability;
  readonly requirers: RequirementNode[];
}

/** A requirement of one part. */
export interface RequirementNode {
  readonly owner: BundleNode;
  readonly requirement: Requirement;
  /** Best first. */
  readonly candidates: readonly CapabilityNode[];
  /** The viable offers, and for an optional requirement a last one with none. */
  readonly options: Option[];
}

export interface Option {
  readonly literal: Literal;
  readonly capabilityNode?: CapabilityNode;
}

export interface Hop {
  readonly requirementNode: RequirementNode;
  readonly capabilityNode: CapabilityNode;
}

/** Everything that the roots could come to depend on. */
export interface Graph {
  readonly roots: readonly BundleNode[];
  readonly nodes: readonly BundleNode[];
}
