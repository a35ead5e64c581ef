import type { Hop, CapabilityNode, Option, BundleNode, RequirementNode } from './graph';
import type { PackageIndex } from './package-index';
import type { Literal } from './solver';

export interface VisibleExport {
  readonly capabilityNode: CapabilityNode;
  /** The wires that lead to the export; none for a bundle's own export. */
  readonly hops: readonly Hop[];
}

/**
 * Where a host gets a package from, given some choices. Require-Bundle can split a package over several
 * exports.
 */
export interface PackageSource {
  readonly host: BundleNode;
  readonly exports: readonly VisibleExport[];
  /** The solver's choices under which the host gets the package from here. */
  readonly when: readonly Literal[];
}

/** Says which of a choice's options is taken. */
export type Picker = (options: readonly Option[]) => Option | undefined;

/** Follows OSGi's class-loading order for a package: an import, else required bundles and own content. */
export function findPackageSource(
  viewer: BundleNode,
  name: string,
  packageIndex: PackageIndex,
  picker: Picker,
): PackageSource {
  const picked = new Map<RequirementNode | BundleNode, Option | undefined>();
  const pick = (question: RequirementNode | BundleNode, options: readonly Option[]): Option | undefined => {
    if (!picked.has(question)) picked.set(question, picker(options));
    return picked.get(question);
  };
  const isAttached = (node: BundleNode): boolean =>
    node === node.host ||
    pick(node, [{ literal: node.literal }, { literal: -node.literal }])?.literal === node.literal;
  const wireOf = (requirementNode: RequirementNode): Hop[] => {
    const capabilityNode = isAttached(requirementNode.owner)
      ? pick(requirementNode, requirementNode.options)?.capabilityNode
      : undefined;
    return capabilityNode ? [{ requirementNode, capabilityNode }] : [];
  };
  const exportsOf = (host: BundleNode): CapabilityNode[] =>
    packageIndex.of(host, name).exports.filter(({ owner }) => isAttached(owner));
  const visited = new Set([viewer]);

  function seenBy(host: BundleNode, hops: readonly Hop[]): VisibleExport[] {
    const imported = packageIndex
      .of(host, name)
      .imports.flatMap(wireOf)
      .find(({ capabilityNode }) => capabilityNode.owner.host !== host);
    return imported ? heldBy(imported.capabilityNode.owner.host, [...hops, imported]) : heldBy(host, hops);
  }

  function heldBy(host: BundleNode, hops: readonly Hop[]): VisibleExport[] {
    return [
      ...through(packageIndex.routesInto(host, name), hops),
      ...exportsOf(host).map((capabilityNode) => ({ capabilityNode, hops })),
    ];
  }

  function through(requiredBundles: readonly RequirementNode[], hops: readonly Hop[]): VisibleExport[] {
    return requiredBundles.flatMap(wireOf).flatMap((hop) => {
      const { host } = hop.capabilityNode.owner;
      if (visited.has(host)) return [];
      visited.add(host);
      if (exportsOf(host).length > 0) return seenBy(host, [...hops, hop]);
      const reexported = packageIndex
        .routesInto(host, name)
        .filter(({ requirement }) => requirement.isReexported);
      return through(reexported, [...hops, hop]);
    });
  }

  const exports = seenBy(viewer, []);
  const choices = [...picked.values()].flatMap((option) => option?.literal ?? []);
  return { host: viewer, exports, when: [viewer.literal, ...choices] };
}

/** Runs `ask` once for each combination of options that its picker could give, in order of preference. */
export function* allCombinations<Result>(ask: (picker: Picker) => Result): Generator<Result> {
  const answers: number[] = [];
  do {
    const counts: number[] = [];
    yield ask((options) => options[(answers[counts.push(options.length) - 1] ??= 0)]);
    while (answers.length > 0 && (answers.at(-1) ?? 0) + 1 >= (counts[answers.length - 1] ?? 0))
      answers.pop();
    if (answers.length > 0) answers.push((answers.pop() ?? 0) + 1);
  } while (answers.length > 0);
}

/** A key for the set of bundles that a package comes from. */
export function providersKeyOf({ exports }: PackageSource): string {
  return [...new Set(exports.map(({ capabilityNode }) => capabilityNode.owner.host.literal))].sort().join();
}

/** True if one source's providers include the other's: part of a split package agrees with the whole. */
export function areCompatible(one: PackageSource, other: PackageSource): boolean {
  const covers = (whole: PackageSource, part: PackageSource): boolean =>
    part.exports.every(({ capabilityNode }) =>
      whole.exports.some((visible) => visible.capabilityNode.owner.host === capabilityNode.owner.host),
    );
  return covers(one, other) || covers(other, one);
}
