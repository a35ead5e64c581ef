import { answersTo, exportsOf, type Bundle, type Capability, type Library } from '../osgi/bundle';
import { highest } from '../osgi/version';
import type { ParsedArtifact } from './listing';

/** The exports of a bundle, or those of a library's members among `bundles`. */
export function exportedPackagesOf(
  { bundle, library }: ParsedArtifact,
  bundles: readonly Bundle[],
): Capability[] {
  if (library) return membersOf(library, bundles).flatMap(exportsOf);
  return bundle ? exportsOf(bundle) : [];
}

/** The highest bundle for each of the library's members. A member that nothing satisfies is left out. */
function membersOf({ members }: Library, bundles: readonly Bundle[]): Bundle[] {
  return members.flatMap(({ name, range }) => highest(bundles, (each) => answersTo(each, name, range)) ?? []);
}
