import { exportsOf, nameOf } from '../../osgi/bundle';
import { dynamicPatternsOf, matchesAny } from '../../osgi/dynamic-patterns';
import { inDependencyOrder, type InstalledBundle } from './installed-bundle';

/**
 * The `unused` repository bundles that must stay installed all the same. Spring imports a library such as Hibernate
 * dynamically, and then holds its classes for good, so the next application has to get that very copy.
 */
export function findRetained(
  inUse: Iterable<InstalledBundle>,
  unused: readonly InstalledBundle[],
): Set<InstalledBundle> {
  if (unused.length === 0) return new Set();
  const patterns = [...inUse]
    .filter(({ bundle }) => bundle.isExt)
    .flatMap((each) => dynamicPatternsOf(each.header('DynamicImport-Package')));
  const libraries = unused
    .filter(({ bundle }) => exportsOf(bundle).some((each) => matchesAny(patterns, nameOf(each))))
    .map((library) => inDependencyOrder([library]))
    .filter((needed) => needed.every(({ isDependency }) => isDependency));
  return new Set(libraries.flat().filter((each) => unused.includes(each)));
}
