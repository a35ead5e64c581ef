import type { Graph, BundleNode, RequirementNode } from './graph';
import type { StepCounter, Pausable } from './step-counter';

export function isUnsatisfiable({ requirement, candidates }: RequirementNode): boolean {
  return !requirement.isOptional && !candidates.some(({ owner }) => owner.isViable);
}

/**
 * Rules out the bundles that lack a provider, and then those that depended on them. Bundles that only need
 * each other stay.
 */
export function* ruleOutUnresolvable({ nodes }: Graph, counter: StepCounter): Pausable {
  let count = 0;
  const ruleOut = (node: BundleNode, pending: BundleNode[]): void => {
    if (!node.isViable) return;
    node.ruledOutAt = ++count;
    pending.push(node);
  };
  // A root fragment is checked again last, since it is not among the requirers of its attached nodes.
  const rootFragments = nodes.filter(({ bundle, host }) => bundle.host && host.bundle === bundle);
  for (const node of [...nodes, ...rootFragments]) {
    const pending: BundleNode[] = [];
    if (node.expansion?.problems.length || node.requirementNodes.some(isUnsatisfiable))
      ruleOut(node, pending);
    for (const lost of pending) {
      const requirers = lost.capabilityNodes.flatMap((each) => each.requirers);
      for (const fragment of lost.fragments) ruleOut(fragment, pending);
      for (const requirementNode of requirers)
        if (isUnsatisfiable(requirementNode)) ruleOut(requirementNode.owner, pending);
      if (counter.spend(1 + requirers.length)) yield;
    }
  }
}
