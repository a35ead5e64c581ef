import path from 'node:path';
import { locationOf, type Identity, type Source } from '../api/application';
import { withoutExtension, withoutScope } from '../artifacts/context-path';
import { shortVersion, Version } from '../osgi/version';

/** The version as it is compared: `1.0` and `1.0.0` are one OSGi version, as are `1-beta` and `1.0.0.beta`. */
function canonicalVersion({ naming, version }: Pick<Identity, 'naming' | 'version'>): string {
  if (naming === 'npm') return version;
  return shortVersion(Version.parseLeniently(version)?.toString() ?? version);
}

function loggedVersion({ naming, version }: Identity): string {
  return naming === 'npm' ? version : shortVersion(version);
}

export function hasVersion(application: Identity, version: string): boolean {
  return canonicalVersion(application) === canonicalVersion({ naming: application.naming, version });
}

export function logInserts(application: Identity): { application: string; version: string } {
  return { application: application.name, version: loggedVersion(application) };
}

export function titleOf(application: Identity): string {
  return `'${application.name}' version '${loggedVersion(application)}'`;
}

export function fileNameOf(source: Source): string {
  return path.basename(locationOf(source));
}

/** `<name>.localhost`, with what a host name can't hold turned into hyphens. */
export function hostNameFor({ name, naming, type }: Identity): string | undefined {
  const stem = type === 'jar' ? name.replace(/\.jar$/i, '') : name;
  const plain = (naming === 'npm' ? withoutScope(name) : withoutExtension(stem))
    .normalize('NFKD')
    .replace(/\p{M}/gu, '');
  const labels = plain
    .toLowerCase()
    .split('.')
    .map((label) =>
      label
        .replace(/[^\w-]+/g, '-')
        .slice(0, 63)
        .replace(/^-+|-+$/g, ''),
    )
    .filter(Boolean);
  return labels.length > 0 ? `${labels.join('.')}.localhost` : undefined;
}
