import { addTo, getOrAdd } from '../api/collections';
import { nameOf, PACKAGE } from '../osgi/bundle';
import type { BundleNode, CapabilityNode } from './graph';
import type { PackageIndex } from './package-index';
import { allCombinations, findPackageSource, type PackageSource } from './package-source';
import type { Solution } from './solution';
import type { StepCounter } from './step-counter';

/** The most sources listed for a host and package. Others are met only when a solution picks them. */
const MOST_ALTERNATIVES = 256;
const SOURCE_COST = 10;

interface SourcesOfPackage {
  readonly byHost: Map<BundleNode, PackageSource[]>;
  readonly byCapability: Map<CapabilityNode, PackageSource[]>;
}

/** Which host gets which package from where: in one solution (`actual`), or in any (`possible`). */
export class PackageVisibility {
  private readonly packages = new Map<string, SourcesOfPackage>();

  constructor(
    readonly packageIndex: PackageIndex,
    private readonly solution: Solution,
    private readonly breadth: 'actual' | 'possible',
    private readonly counter: StepCounter,
  ) {}

  sourcesOf(host: BundleNode, name: string): readonly PackageSource[] {
    return this.sourcesOfPackage(name).byHost.get(host) ?? [];
  }

  /** The ways in which hosts come to see this export or other capability. */
  sourcesOfCapability(capabilityNode: CapabilityNode): readonly PackageSource[] {
    const { capability, requirers } = capabilityNode;
    if (capability.namespace === PACKAGE)
      return this.sourcesOfPackage(nameOf(capability)).byCapability.get(capabilityNode) ?? [];
    return requirers.flatMap((requirementNode) => {
      const option = requirementNode.options.find((each) => each.capabilityNode === capabilityNode);
      const isTaken =
        this.solution.includes(requirementNode.owner) &&
        this.solution.pick(requirementNode.options) === option;
      if (!option || (this.breadth === 'actual' && !isTaken)) return [];
      const exports = [{ capabilityNode, hops: [{ requirementNode, capabilityNode }] }];
      return [
        { host: requirementNode.owner.host, exports, when: [requirementNode.owner.literal, option.literal] },
      ];
    });
  }

  private sourcesOfPackage(name: string): SourcesOfPackage {
    return getOrAdd(this.packages, name, () => {
      const sources: SourcesOfPackage = { byHost: new Map(), byCapability: new Map() };
      for (const host of this.packageIndex.viewersOf(name)) {
        for (const source of this.alternativesOf(host, name)) {
          this.counter.steps += SOURCE_COST;
          if (source.exports.length > 0) addTo(sources.byHost, host, source);
          for (const { capabilityNode } of source.exports)
            addTo(sources.byCapability, capabilityNode, source);
        }
      }
      return sources;
    });
  }

  private *alternativesOf(host: BundleNode, name: string): Generator<PackageSource> {
    const { packageIndex, solution } = this;
    if (this.breadth === 'possible') {
      let count = 0;
      for (const source of allCombinations((picker) => findPackageSource(host, name, packageIndex, picker))) {
        if (++count > MOST_ALTERNATIVES) break;
        yield source;
      }
      if (count <= MOST_ALTERNATIVES) return;
    }
    if (solution.includes(host)) yield findPackageSource(host, name, packageIndex, solution.pick);
  }
}
