import { BUNDLE, nameOf, PACKAGE, rangeOf, versionOf, type Bundle, type Requirement } from '../osgi/bundle';

/** If the scope has a provider in range, the requirement must use the scope, not a newer one outside. */
export function confineToScope(requirement: Requirement, members: readonly Bundle[]): Requirement {
  const { namespace, name, attributes } = requirement;
  if (namespace !== PACKAGE && namespace !== BUNDLE) return requirement;
  const wantedBundle = attributes.get('bundle-symbolic-name');
  const range = rangeOf(requirement);
  const isScoped = members.some(
    (member) =>
      (wantedBundle === undefined || wantedBundle === member.name) &&
      member.capabilities.some(
        (capability) =>
          capability.namespace === namespace &&
          nameOf(capability) === name &&
          range.includes(versionOf(capability)),
      ),
  );
  return isScoped ? { ...requirement, isScoped } : requirement;
}
