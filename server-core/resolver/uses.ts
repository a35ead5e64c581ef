import { getOrAdd } from '../api/collections';
import { nameOf, PACKAGE } from '../osgi/bundle';
import type { BundleNode, CapabilityNode } from './graph';
import { areCompatible, providersKeyOf, type PackageSource } from './package-source';
import type { PackageVisibility } from './package-visibility';

/**
 * The target must get the package from the same place as `used`. The target is a host, or a capability, which
 * passes the constraint on to every host that is wired to it.
 */
export interface UsesConstraint {
  readonly target: CapabilityNode | BundleNode;
  readonly used: PackageSource;
}

/** A step in the propagation of a `uses` constraint. It applies if `given` and `source` both hold. */
export type UsesRule = { readonly name: string; readonly source: PackageSource } & (
  | /** A capability names the package in `uses`, and its bundle gets the package from `source`. */
    { readonly kind: 'uses'; readonly given?: undefined; readonly then: UsesConstraint }
    /** A capability's constraint passes to a host that sees it, or to the host's capabilities that use it. */
  | { readonly kind: 'passes'; readonly given: UsesConstraint; readonly then: UsesConstraint }
  /** A constrained host gets the package from somewhere else. */
  | { readonly kind: 'clashes'; readonly given: UsesConstraint; readonly then?: undefined }
);

/**
 * Propagates one package's constraints from the capabilities that use it to every bundle wired to those. A
 * constraint is followed once however many paths lead to it, so a deep graph does not cost its number of
 * paths.
 */
export function* usesRulesOf(name: string, visibility: PackageVisibility): Generator<UsesRule> {
  const { packageIndex } = visibility;
  const known = new Map<CapabilityNode | BundleNode, Map<string, UsesConstraint>>();
  const constraints: UsesConstraint[] = [];
  const constraintOf = (target: CapabilityNode | BundleNode, used: PackageSource): UsesConstraint =>
    getOrAdd(
      getOrAdd(known, target, () => new Map<string, UsesConstraint>()),
      providersKeyOf(used),
      () => {
        const constraint = { target, used };
        constraints.push(constraint);
        return constraint;
      },
    );

  for (const [host, { users }] of packageIndex.byPackage.get(name) ?? [])
    for (const source of visibility.sourcesOf(host, name))
      for (const capabilityNode of users)
        yield { kind: 'uses', name, source, then: constraintOf(capabilityNode, source) };

  for (const given of constraints) {
    const { target, used } = given;
    if (!('capability' in target)) {
      for (const source of visibility.sourcesOf(target, name))
        if (!areCompatible(source, used)) yield { kind: 'clashes', name, source, given };
      continue;
    }
    for (const source of visibility.sourcesOfCapability(target)) {
      const { host } = source;
      const isAtRisk = host !== target.owner.host && visibility.sourcesOf(host, name).length > 0;
      const users =
        target.capability.namespace === PACKAGE ? packageIndex.of(host, nameOf(target.capability)).users : [];
      for (const nextTarget of isAtRisk ? [host, ...users] : users)
        yield { kind: 'passes', name, source, given, then: constraintOf(nextTarget, used) };
    }
  }
}
