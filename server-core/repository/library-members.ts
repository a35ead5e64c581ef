import { answersTo, type Bundle, type Library } from '../osgi/bundle';
import { highest } from '../osgi/version';

/** The highest bundle for each of the library's members. A member that nothing satisfies is left out. */
export function membersOf({ members }: Library, bundles: readonly Bundle[]): Bundle[] {
  return members.flatMap(({ name, range }) => highest(bundles, (each) => answersTo(each, name, range)) ?? []);
}
