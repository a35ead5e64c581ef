import type { ChainLink } from '../../api/resolution';
import { labelOf } from '../../osgi/bundle';
import type { Graph, Hop, BundleNode } from '../graph';
import { describeRequirement } from './words';

const KEPT_AT_EACH_END = 6;

export function linkOf({ requirementNode }: Pick<Hop, 'requirementNode'>): ChainLink {
  return {
    bundle: labelOf(requirementNode.owner.bundle),
    says: describeRequirement(requirementNode.requirement),
  };
}

/** Cuts the middle out of a long chain, since nobody reads a hundred steps. */
export function shortened(chain: readonly ChainLink[]): ChainLink[] {
  const omitted = chain.length - 2 * KEPT_AT_EACH_END;
  if (omitted < 2) return [...chain];
  return chain.toSpliced(KEPT_AT_EACH_END, omitted, { bundle: '…', says: `${omitted} more steps` });
}

/** The shortest path of wires from a root to each viable bundle. */
export class ShortestPaths {
  private readonly lastHops = new Map<BundleNode, Hop | undefined>();

  constructor({ roots }: Graph) {
    for (const root of roots) this.lastHops.set(root, undefined);
    for (const host of this.lastHops.keys())
      for (const requirementNode of [host, ...host.fragments].flatMap(
        ({ requirementNodes }) => requirementNodes,
      ))
        for (const { capabilityNode } of requirementNode.options)
          if (capabilityNode && !this.lastHops.has(capabilityNode.owner.host))
            this.lastHops.set(capabilityNode.owner.host, { requirementNode, capabilityNode });
  }

  private hopsTo(node: BundleNode): Hop[] {
    const hops: Hop[] = [];
    for (let hop = this.lastHops.get(node.host); hop; hop = this.lastHops.get(hop.requirementNode.owner.host))
      hops.push(hop);
    return hops.reverse();
  }

  rootOf(node: BundleNode): BundleNode {
    return this.hopsTo(node)[0]?.requirementNode.owner.host ?? node.host;
  }

  /** The chain from a root to `node`, followed by `rest`. */
  chainTo(node: BundleNode, rest: readonly ChainLink[]): ChainLink[] {
    return shortened([...this.hopsTo(node).map(linkOf), ...rest]);
  }
}
