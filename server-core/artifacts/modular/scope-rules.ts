import { failure, type Failure } from '../../api/failure';
import { exportsOf, nameOf, versionOf, type Bundle } from '../../osgi/bundle';
import { shortVersion } from '../../osgi/version';
import type { ApplicationIdentity } from './application-identity';

export function scopeNameOf({ name, version }: ApplicationIdentity): string {
  return `${name}-${shortVersion(version.toString())}`;
}

export function nestedScopeFailure(parent: ApplicationIdentity, location: string): Failure {
  return failure(
    'SPDE3063E',
    { parent: parent.name, location },
    { reason: 'Both are scoped, and scopes do not nest.' },
  );
}

/** In a scope a name stands for one bundle, and a package has one exporter. */
export function checkScope(
  { name, writtenVersion: version }: ApplicationIdentity,
  members: readonly Bundle[],
): void {
  const names = new Set<string>();
  const exporters = new Map<string, string[]>();
  for (const member of members) {
    if (names.has(member.name)) throw failure('SPDE0036E', { scope: name, version, name: member.name });
    names.add(member.name);
    const twice = findRepeatedExport(member);
    if (twice)
      throw failure(
        'SPDE0003E',
        { application: name, version, package: twice },
        { reason: `It is in '${member.name}'.` },
      );
    // A fragment's exports become its host's.
    for (const exported of new Set(member.host ? [] : exportsOf(member).map(nameOf)))
      exporters.set(exported, [...(exporters.get(exported) ?? []), member.name]);
  }
  for (const [exported, bundles] of exporters)
    if (bundles.length > 1)
      throw failure('SPDE0009E', { name, version, package: exported, bundle: bundles.join(', ') });
}

/**
 * Exporting one package at two versions is not a repeat: that is how a bundle serves old and new importers.
 */
function findRepeatedExport(member: Bundle): string | undefined {
  const seen = new Set<string>();
  for (const capability of exportsOf(member)) {
    const key = `${nameOf(capability)};${versionOf(capability).toString()}`;
    if (seen.has(key)) return nameOf(capability);
    seen.add(key);
  }
  return undefined;
}
