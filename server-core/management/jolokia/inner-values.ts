/** Paths into a value, and limits on how much of it is sent. */
import { isContainer } from '../../support/objects';
import { convert, Untyped } from '../mbeans/values';
import { JolokiaError, type Options } from './requests';

/** The part of `value` at `path`. A `*` in the path keeps every member that has the rest of the path. */
export function valueAt(value: unknown, path: readonly string[]): unknown {
  const found = find(value, path);
  if (!found) throw noSuchPath(path);
  return found.value;
}

/** A copy of `value` with another value at `path`. */
export function withValueAt(
  value: unknown,
  [key, ...rest]: readonly string[],
  replacement: unknown,
): unknown {
  if (key === undefined)
    return replacement instanceof Untyped
      ? convert(replacement, typeof value === 'string' ? 'string' : 'any')?.value
      : replacement;
  if (!hasMember(value, key)) throw noSuchPath([key, ...rest]);
  return mapMembers(value, (member, name) => [
    name === key ? withValueAt(member, rest, replacement) : member,
  ]);
}

/** Applies the depth and size limits. An object or list deeper than `maxDepth` becomes `placeholder`. */
export function limited(
  value: unknown,
  { maxDepth, maxCollectionSize }: Options,
  placeholder: unknown,
): unknown {
  const limit = (each: unknown, depth: number): unknown => {
    if (!isContainer(each)) return each;
    if (maxDepth > 0 && depth >= maxDepth) return placeholder;
    let room = maxCollectionSize || Infinity;
    return mapMembers(each, (member) => (room-- > 0 ? [limit(member, depth + 1)] : []));
  };
  return limit(value, 0);
}

function find(value: unknown, [key, ...rest]: readonly string[]): { value: unknown } | undefined {
  if (key === undefined) return { value };
  if (key !== '*' || !isContainer(value)) return hasMember(value, key) ? find(value[key], rest) : undefined;
  return {
    value: mapMembers(value, (member) => [find(member, rest) ?? []].flat().map((found) => found.value)),
  };
}

/** `change` gives a member's new value in a list, or an empty list to leave it out. */
function mapMembers(container: object, change: (member: unknown, key: string) => unknown[]): object {
  const entries = Object.entries(container).flatMap(([key, member]) =>
    change(member, key).map((each) => [key, each] as const),
  );
  return Array.isArray(container) ? entries.map(([, member]) => member) : Object.fromEntries(entries);
}

function hasMember(value: unknown, key: string): value is Record<string, unknown> {
  return isContainer(value) && Object.prototype.propertyIsEnumerable.call(value, key);
}

function noSuchPath(path: readonly string[]): JolokiaError {
  return new JolokiaError(
    404,
    'javax.management.AttributeNotFoundException',
    `There is nothing at '${path.join('/')}'.`,
  );
}
