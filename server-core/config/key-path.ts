import { isContainer } from '../support/objects';

/** The keys and list indexes that lead to a value in a config file. */
export type KeyPath = readonly PropertyKey[];

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (isContainer(value) ? value[key] : undefined), root);
}

export function settingName(at: KeyPath): string {
  return at
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
}

/**
 * Maps a path back to what it was before `removal`. Removing a list entry moves the later ones up, and a
 * message must use the indexes that the file has.
 */
export function beforeRemoval(at: KeyPath, removal: KeyPath): KeyPath {
  return withIndexMoved(at, removal, (index, gone) => (index >= gone ? index + 1 : index));
}

export function afterRemoval(at: KeyPath, removal: KeyPath): KeyPath {
  return withIndexMoved(at, removal, (index, gone) => (index > gone ? index - 1 : index));
}

/** Applies `move` if `removal` is an entry of a list that `at` leads through. */
function withIndexMoved(
  at: KeyPath,
  removal: KeyPath,
  move: (index: number, gone: number) => number,
): KeyPath {
  const depth = removal.length - 1;
  const [index, gone] = [at[depth], removal[depth]];
  const isInSameList = removal.slice(0, depth).every((key, level) => at[level] === key);
  return isInSameList && typeof index === 'number' && typeof gone === 'number'
    ? at.with(depth, move(index, gone))
    : at;
}
