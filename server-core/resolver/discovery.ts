import { getOrAdd } from '../api/collections';
import { HOST, nameOf, type Bundle, type Capability, type Requirement } from '../osgi/bundle';
import type { Catalogue } from './catalogue';
import { Expander } from './expansion';
import { runningSingleton } from './explain/singletons';
import { BundleNode, type Graph, type CapabilityNode } from './graph';
import type { ProvidedCapability } from './matching';
import type { Literal } from './solver';
import type { StepCounter, Pausable } from './step-counter';
import type { Wiring } from './wiring';

const NODE_COST = 20;

/** Builds the graph by following every requirement to every candidate, starting from the roots. */
export class Discovery {
  private readonly hosts = new Map<Bundle, BundleNode>();
  private readonly nodes: BundleNode[] = [];
  private readonly expander: Expander;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly newVariable: () => Literal,
    private readonly counter: StepCounter,
  ) {
    this.expander = new Expander(catalogue);
  }

  *from(bundles: readonly Bundle[]): Pausable<Graph> {
    const roots = bundles.map((bundle) => this.hostNode(bundle));
    // The list grows while it is walked.
    for (const node of this.nodes) {
      const settled = this.catalogue.settledWiringOf(node.host.bundle);
      if (node.bundle.host && node.host === node) this.addHostRequirement(node, node.bundle.host);
      else if (settled) this.addSettledRequirements(node, settled);
      else this.addOpenRequirements(node);
      if (this.counter.spend(NODE_COST)) yield;
    }
    return { roots, nodes: this.nodes };
  }

  private hostNode(bundle: Bundle): BundleNode {
    return getOrAdd(this.hosts, bundle, () => {
      const host = new BundleNode(bundle, this.newVariable());
      const fragments =
        this.catalogue.settledWiringOf(bundle)?.fragments ?? this.catalogue.fragmentsOf(bundle);
      this.nodes.push(
        host,
        ...fragments.map((fragment) => new BundleNode(fragment, this.newVariable(), host)),
      );
      return host;
    });
  }

  private addOpenRequirements(node: BundleNode): void {
    const { bundle, requirer } = node;
    const expansion = this.expander.expand(bundle);
    const conflicting = runningSingleton(bundle, this.catalogue);
    node.expansion = conflicting ? { ...expansion, problems: [conflicting] } : expansion;
    // Mandatory requirements choose first, so an optional import never costs them a better version.
    const ordered = expansion.requirements.toSorted(
      (one, other) => Number(one.isOptional) - Number(other.isOptional),
    );
    for (const requirement of ordered) {
      const candidates = this.catalogue
        .providersOf(requirer, requirement)
        .flatMap((each) => this.capabilityNodesOf(each));
      this.addRequirement(node, requirement, candidates);
      if (!requirement.isMultiple) continue;
      for (const candidate of candidates)
        this.addRequirement(node, { ...requirement, isOptional: true }, [candidate]);
    }
  }

  private addSettledRequirements(node: BundleNode, { wires }: Wiring): void {
    for (const { requirement, capability, provider, source } of wires.filter(
      (wire) => wire.declarer === node.bundle,
    )) {
      if (source.isSystem) {
        this.addSystemRequirement(node, requirement, capability);
        continue;
      }
      const host = this.hostNode(provider.isSystem ? this.catalogue.system : provider);
      const provided =
        [host, ...host.fragments].find(({ bundle }) => bundle === source)?.capabilityNodes ?? [];
      const wired = provided.filter((each) => each.capability === capability);
      this.addRequirement(node, { ...requirement, isOptional: false }, wired);
    }
  }

  /** Moves a settled wire from an earlier JVM's system bundle to the current system bundle. */
  private addSystemRequirement(node: BundleNode, requirement: Requirement, wired: Capability): void {
    const capabilityNode = this.hostNode(this.catalogue.system).capabilityNodes.find(
      ({ capability }) => capability.namespace === wired.namespace && nameOf(capability) === nameOf(wired),
    );
    if (capabilityNode) this.addRequirement(node, { ...requirement, isOptional: false }, [capabilityNode]);
  }

  /** A fragment that is itself being deployed must attach somewhere. */
  private addHostRequirement(root: BundleNode, requirement: Requirement): void {
    const candidates = this.attachmentsOf(root.bundle).flatMap((node) =>
      node.host.capabilityNodes
        .filter(({ capability }) => capability.namespace === HOST)
        .map(({ capability }) => ({ owner: node, capability, requirers: [] })),
    );
    this.addRequirement(root, requirement, candidates);
  }

  private capabilityNodesOf({ bundle, capability }: ProvidedCapability): CapabilityNode[] {
    const nodes = bundle.host ? this.attachmentsOf(bundle) : [this.hostNode(bundle)];
    return nodes.flatMap((node) => node.capabilityNodes.find((each) => each.capability === capability) ?? []);
  }

  private attachmentsOf(fragment: Bundle): BundleNode[] {
    return (fragment.host ? this.catalogue.providersOf(fragment, fragment.host) : []).flatMap(({ bundle }) =>
      this.hostNode(bundle).fragments.filter((node) => node.bundle === fragment),
    );
  }

  private addRequirement(
    owner: BundleNode,
    requirement: Requirement,
    candidates: readonly CapabilityNode[],
  ): void {
    const requirementNode = { owner, requirement, candidates, options: [] };
    owner.requirementNodes.push(requirementNode);
    for (const candidate of candidates) candidate.requirers.push(requirementNode);
    this.counter.steps += 1 + candidates.length;
  }
}
