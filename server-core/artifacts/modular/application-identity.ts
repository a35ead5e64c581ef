import { failure, reasonOf } from '../../api/failure';
import type { Manifest } from '../../osgi/manifest';
import { isSymbolicName } from '../../osgi/names';
import type { Version } from '../../osgi/version';
import { lenientVersionReader } from '../../osgi/version-reader';
import { MANIFEST } from '../read-manifest';

/** The name and version of a PAR or a plan. */
export interface ApplicationIdentity {
  readonly name: string;
  readonly version: Version;
  readonly writtenVersion: string;
  readonly warnings: readonly string[];
}

export function checkedIdentity(
  name: string | undefined,
  written: string | undefined,
  descriptor: string,
): ApplicationIdentity {
  if (name === undefined) throw failure('SPDE0000E', { descriptor });
  if (!isSymbolicName(name))
    throw failure(
      'SPDE0016E',
      { descriptor },
      { reason: `'${name}' may hold only letters, digits, '_' and '-', with single dots between.` },
    );
  const writtenVersion = written ?? '0';
  const warnings: string[] = [];
  try {
    const version = lenientVersionReader((warning) => warnings.push(warning))(writtenVersion);
    return { name, version, writtenVersion, warnings };
  } catch (error) {
    throw failure('SPDE0002E', { version: writtenVersion, descriptor }, { reason: reasonOf(error) });
  }
}

export function parIdentityOf(manifest: Manifest, location: string): ApplicationIdentity {
  const identity = checkedIdentity(
    manifest.get('Application-SymbolicName'),
    manifest.get('Application-Version'),
    `${location}/${MANIFEST}`,
  );
  return { ...identity, warnings: [...manifest.warnings, ...identity.warnings] };
}
