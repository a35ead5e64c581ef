import type { Bundle, Capability, Requirement } from '../osgi/bundle';
import type { Expansion } from './expansion';
import type { Literal } from './solver';

/** A bundle in the graph. A fragment has a node for each host that it could attach to. */
export class BundleNode {
  readonly host: BundleNode;
  readonly fragments: BundleNode[] = [];
  readonly capabilityNodes: CapabilityNode[];
  readonly requirementNodes: RequirementNode[] = [];
  /** The bundle's expanded requirements. Absent if its wiring is already settled. */
  expansion?: Expansion;
  /** The order in which nodes were found unable to resolve, from 1. Absent while this one is viable. */
  ruledOutAt?: number;

  constructor(
    readonly bundle: Bundle,
    /** The solver's variable that is true if the bundle is installed, or the fragment attached. */
    readonly literal: Literal,
    host?: BundleNode,
  ) {
    this.host = host ?? this;
    // A fragment that is being deployed also has a root node with no host, which provides nothing.
    const capabilities = bundle.host && !host ? [] : bundle.capabilities;
    this.capabilityNodes = capabilities.map((capability) => ({ owner: this, capability, requirers: [] }));
    host?.fragments.push(this);
  }

  /** The bundle whose scope and language decide what this one may wire to. A fragment with no code takes its host's. */
  get requirer(): Bundle {
    return this.bundle.runtime === 'none' ? this.host.bundle : this.bundle;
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

/** A requirement of one bundle node, with the capabilities that could satisfy it. */
export interface RequirementNode {
  readonly owner: BundleNode;
  readonly requirement: Requirement;
  /** The matching capabilities, best first. */
  readonly candidates: readonly CapabilityNode[];
  /** The solver's choices: each viable candidate, and last "no wire" if the requirement is optional. */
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
