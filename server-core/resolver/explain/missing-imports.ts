/** Why an Import-Bundle or Import-Library finds nothing. */
import { IDENTITY, labelOf, type BulkImport, type Bundle, type Library } from '../../osgi/bundle';
import type { BundleProblem } from '../bundle-problem';
import type { Catalogue } from '../catalogue';
import { findNearMisses } from './near-misses';
import { spellingMiss } from './spelling';
import { withRange } from './words';

export function missingLibrary({ name, range }: BulkImport, libraries: readonly Library[]): BundleProblem {
  const otherVersions = libraries
    .filter((library) => library.name === name)
    .map(
      (library) =>
        ({
          kind: 'version',
          message: `${labelOf(library)} is available, which is outside the range.`,
        }) as const,
    );
  return {
    kind: 'missing-library',
    subject: name,
    says: `imports the library ${withRange(name, range)}`,
    but: 'but the repository has no such library',
    fix: `Add a .libd file for ${withRange(name, range)} to the repository, or correct Import-Library.`,
    nearMisses:
      otherVersions.length > 0
        ? otherVersions
        : spellingMiss(
            name,
            libraries.map((each) => each.name),
          ),
  };
}

export function missingBundleImport(
  importer: Bundle,
  { name, range }: BulkImport,
  library: Library | undefined,
  catalogue: Catalogue,
): BundleProblem {
  const wanted = withRange(name, range);
  const asRequirement = {
    namespace: IDENTITY,
    name,
    attributes: new Map([['version', range]]),
    isOptional: false,
    route: 'Import-Bundle',
  };
  return {
    kind: 'missing-bundle',
    subject: name,
    requirement: asRequirement,
    says: library
      ? `imports the library ${labelOf(library)}, which lists the bundle ${wanted}`
      : `imports the bundle ${wanted}`,
    but: 'but no such bundle is available',
    fix: `Add ${wanted} to the repository, or correct ${library ? "the library's " : ''}Import-Bundle.`,
    nearMisses: findNearMisses(importer, asRequirement, catalogue),
  };
}
