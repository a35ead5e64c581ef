import { nameOf, PACKAGE } from '../osgi/bundle';
import { getOrAdd } from './collections';
import type { BundleNode, CapabilityNode } from './graph';
import { areCompatible, providersKeyOf, type PackageSource } from './package-source';
import type { PackageVisibility } from './package-visibility';

/** "Whoever takes this offer (or: this host) must agree with `used` on the package." */
export interface UsesConstraint {
  readonly target: CapabilityNode | BundleNode;
  readonly used: PackageSource;
}

/** One step in the spread of a `uses` constraint. It applies if `given` does and `sight` holds. */
export type UsesRule = { readonly name: string; readonly source: PackageSource } & (
  | /** An offer uses the package, which its bundle sees so. */
    { readonly kind: 'uses'; readonly given?: undefined; readonly then: UsesConstraint }
    /** A host sees an offer with a duty, which passes to the host, or to an offer of its own that uses that one. */
  | { readonly kind: 'passes'; readonly given: UsesConstraint; readonly then: UsesConstraint }
  /** A host with a duty sees the package elsewhere. */
  | { readonly kind: 'clashes'; readonly given: UsesConstraint; readonly then?: undefined }
);

/**
 * Follows one package's constraints from the offers that use it back to everyone who takes those. A duty is
 * followed once however many paths lead to it, which keeps a deep graph from costing its number of paths.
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
