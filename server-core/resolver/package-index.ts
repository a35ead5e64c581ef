import { addTo, getOrAdd } from '../api/collections';
import { BUNDLE, nameOf, PACKAGE } from '../osgi/bundle';
import type { CapabilityNode, BundleNode, RequirementNode } from './graph';
import type { StepCounter, Pausable } from './step-counter';

/** How one host, with its fragments, imports, exports and uses one package. */
export interface PackageEntry {
  readonly imports: RequirementNode[];
  readonly exports: CapabilityNode[];
  /** The host's capabilities that name the package in `uses`. */
  readonly users: CapabilityNode[];
}

const EMPTY_ENTRY: PackageEntry = { imports: [], exports: [], users: [] };

/** The viable bundles of a graph, indexed by package. */
export class PackageIndex {
  readonly byPackage = new Map<string, Map<BundleNode, PackageEntry>>();
  private readonly requiredBundles = new Map<BundleNode, RequirementNode[]>();
  private readonly suppliers = new Map<string, Set<BundleNode>>();

  static *of(nodes: readonly BundleNode[], counter: StepCounter): Pausable<PackageIndex> {
    const packageIndex = new PackageIndex();
    for (const node of nodes) {
      packageIndex.add(node);
      if (counter.spend(node.requirementNodes.length + node.capabilityNodes.length)) yield;
    }
    return packageIndex;
  }

  of(host: BundleNode, name: string): PackageEntry {
    return this.byPackage.get(name)?.get(host) ?? EMPTY_ENTRY;
  }

  /** The Require-Bundle clauses of a host through which the package might come. */
  routesInto(host: BundleNode, name: string): RequirementNode[] {
    return (this.requiredBundles.get(host) ?? []).filter(({ options }) =>
      options.some(
        ({ capabilityNode }) => capabilityNode && this.suppliersOf(name).has(capabilityNode.owner.host),
      ),
    );
  }

  /** Every host that might see the package. */
  viewersOf(name: string): Set<BundleNode> {
    const requirers = [...this.suppliersOf(name)].flatMap(requirersOf).map(({ owner }) => owner.host);
    return new Set([...(this.byPackage.get(name)?.keys() ?? []), ...requirers]);
  }

  /** Hosts that export the package, or might re-export it. */
  private suppliersOf(name: string): Set<BundleNode> {
    return getOrAdd(this.suppliers, name, () => {
      const entries = [...(this.byPackage.get(name) ?? [])];
      const suppliers = new Set(
        entries.filter(([, { exports }]) => exports.length > 0).map(([host]) => host),
      );
      for (const supplier of suppliers)
        for (const { owner, requirement } of requirersOf(supplier))
          if (requirement.isReexported) suppliers.add(owner.host);
      return suppliers;
    });
  }

  private add({ host, requirementNodes, capabilityNodes }: BundleNode): void {
    const entryFor = (name: string): PackageEntry =>
      getOrAdd(
        getOrAdd(this.byPackage, name, () => new Map<BundleNode, PackageEntry>()),
        host,
        () => ({ imports: [], exports: [], users: [] }),
      );
    for (const requirementNode of requirementNodes) {
      const { namespace, name = '' } = requirementNode.requirement;
      if (namespace === PACKAGE) entryFor(name).imports.push(requirementNode);
      if (namespace === BUNDLE) addTo(this.requiredBundles, host, requirementNode);
    }
    for (const capabilityNode of capabilityNodes) {
      if (capabilityNode.capability.namespace === PACKAGE)
        entryFor(nameOf(capabilityNode.capability)).exports.push(capabilityNode);
      for (const used of capabilityNode.capability.uses) entryFor(used).users.push(capabilityNode);
    }
  }
}

function requirersOf(host: BundleNode): RequirementNode[] {
  const requirers =
    host.capabilityNodes.find(({ capability }) => capability.namespace === BUNDLE)?.requirers ?? [];
  return requirers.filter(({ owner }) => owner.isViable);
}
