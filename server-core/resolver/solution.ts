import { PACKAGE, type Bundle } from '../osgi/bundle';
import type { Graph, Option, BundleNode } from './graph';
import type { Literal } from './solver';
import type { Wire, Wiring } from './wiring';

/** The bundles that the solver's last answer installs: the roots and all that they are wired to. */
export class Solution {
  readonly nodes: Set<BundleNode>;

  constructor(
    graph: Graph,
    private readonly holds: (literal: Literal) => boolean,
  ) {
    this.nodes = new Set(graph.roots);
    for (const { fragments, requirementNodes } of this.nodes) {
      for (const fragment of fragments) if (holds(fragment.literal)) this.nodes.add(fragment);
      for (const { options } of requirementNodes) {
        const capabilityNode = this.pick(options)?.capabilityNode;
        if (capabilityNode) this.nodes.add(capabilityNode.owner.host);
      }
    }
  }

  /** Nothing stops several options from being true, so the best of them counts. */
  readonly pick = (options: readonly Option[]): Option | undefined =>
    options.find(({ literal }) => this.holds(literal));

  includes(node: BundleNode): boolean {
    return this.nodes.has(node);
  }

  wirings(): Map<Bundle, Wiring> {
    const hosts = [...this.nodes].filter(({ bundle }) => !bundle.host);
    return new Map(
      hosts.map((host) => {
        const fragments = host.fragments.filter((fragment) => this.includes(fragment));
        const wires = [host, ...fragments].flatMap((node) => this.wiresOf(node));
        return [host.bundle, { fragments: fragments.map(({ bundle }) => bundle), wires }];
      }),
    );
  }

  private wiresOf(node: BundleNode): Wire[] {
    const wires: Wire[] = [];
    for (const { requirement, options } of node.requirementNodes) {
      const capabilityNode = this.pick(options)?.capabilityNode;
      if (!capabilityNode || (requirement.namespace === PACKAGE && capabilityNode.owner.host === node.host))
        continue;
      const { capability } = capabilityNode;
      const provider = capabilityNode.owner.host.bundle;
      const isRepeat =
        requirement.isMultiple &&
        wires.some((wire) => wire.capability === capability && wire.provider === provider);
      if (!isRepeat)
        wires.push({
          requirement,
          declarer: node.bundle,
          capability,
          provider,
          source: capabilityNode.owner.bundle,
        });
    }
    return wires;
  }
}
