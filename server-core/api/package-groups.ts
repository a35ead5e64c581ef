/** Groups package names by their common prefix, so that the packages of one jar tend to share a line. */

/** A shorter prefix, such as `org`, says nothing. */
const SHORTEST_PREFIX = 2;

export interface PackageGroup {
  readonly prefix: string;
  readonly names: readonly string[];
}

export function groupByPrefix(names: readonly string[]): PackageGroup[] {
  return partition([...new Set(names)].sort(), SHORTEST_PREFIX).flatMap(splitUp);
}

/** Such as `com.acme and 2 packages below it`. */
export function describeGroup({ prefix, names }: PackageGroup): string {
  if (names.length <= 2) return names.join(' and ');
  return names.includes(prefix)
    ? `${prefix} and ${names.length - 1} packages below it`
    : `${names.length} packages below ${prefix}`;
}

/** Names stay together below a package that is among them. Otherwise each branch with several names is a group. */
function splitUp(names: readonly string[]): PackageGroup[] {
  const prefix = commonPrefixOf(names);
  if (names.includes(prefix)) return [{ prefix, names }];
  const branches = partition(names, prefix.split('.').length + 1);
  const singles = branches.filter((branch) => branch.length === 1).flat();
  return [
    ...(singles.length > 0 ? [{ prefix: commonPrefixOf(singles), names: singles }] : []),
    ...branches.filter((branch) => branch.length > 1).flatMap(splitUp),
  ];
}

function partition(names: readonly string[], depth: number): string[][] {
  const parts = new Map<string, string[]>();
  for (const name of names) {
    const key = name.split('.', depth).join('.');
    parts.set(key, [...(parts.get(key) ?? []), name]);
  }
  return [...parts.values()];
}

function commonPrefixOf(names: readonly string[]): string {
  const [first = [], ...others] = names.map((name) => name.split('.'));
  const end = first.findIndex((segment, index) => others.some((other) => other[index] !== segment));
  return (end < 0 ? first : first.slice(0, end)).join('.');
}
