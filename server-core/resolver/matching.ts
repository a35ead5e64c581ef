import { compareWithText, scalarsOf, type AttributeValue } from '../osgi/attributes';
import { versionAttributeOf, type Bundle, type Capability, type Requirement } from '../osgi/bundle';
import { matchesFilter } from '../osgi/filter';
import { Version } from '../osgi/version';
import type { VersionRange } from '../osgi/version-range';

export type Requirer = Pick<Bundle, 'scope' | 'runtime'>;

export interface ProvidedCapability {
  readonly bundle: Bundle;
  readonly capability: Capability;
}

export type Mismatch =
  | { readonly kind: 'hidden' | 'shadowed' | 'runtime' | 'filter' }
  | { readonly kind: 'value' | 'mandatory'; readonly attribute: string };

/** Why a capability of the right namespace and name doesn't match; `undefined` if it does. */
export function findMismatch(
  requirer: Requirer,
  requirement: Requirement,
  { bundle, capability }: ProvidedCapability,
): Mismatch | undefined {
  const { attributes, mandatory } = capability;
  for (const [attribute, wanted] of requirement.attributes)
    if (!accepts(wanted, attributes.get(attribute)) && !standsIn(capability, attribute, wanted))
      return { kind: 'value', attribute };
  const unmentioned = mandatory.find((attribute) => !requirement.attributes.has(attribute));
  if (unmentioned !== undefined) return { kind: 'mandatory', attribute: unmentioned };
  if (requirement.filter && !matchesFilter(requirement.filter, (name) => attributes.get(name)))
    return { kind: 'filter' };
  if (requirement.isScoped && bundle.scope === undefined) return { kind: 'shadowed' };
  return findBundleMismatch(requirer, bundle);
}

/** Why the requirer can't wire to this provider at all: a different scope or language. */
export function findBundleMismatch({ scope, runtime }: Requirer, provider: Bundle): Mismatch | undefined {
  if (provider.scope !== undefined && provider.scope !== scope) return { kind: 'hidden' };
  const isMixed = runtime !== provider.runtime && runtime !== 'none' && provider.runtime !== 'none';
  return isMixed ? { kind: 'runtime' } : undefined;
}

function standsIn(
  { namespace, otherVersions }: Capability,
  attribute: string,
  wanted: string | VersionRange,
): boolean {
  return (
    otherVersions !== undefined &&
    attribute === versionAttributeOf(namespace) &&
    otherVersions.some((version) => accepts(wanted, version))
  );
}

function accepts(wanted: string | VersionRange, value: AttributeValue | undefined): boolean {
  if (typeof wanted !== 'string') return value instanceof Version && wanted.includes(value);
  return scalarsOf(value).some((scalar) => compareWithText(scalar, wanted) === 0);
}
