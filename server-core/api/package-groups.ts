/** Groups package names by their common prefix, so that the packages of one jar tend to share a line. */
import { groupBy } from './collections';

/** A shorter prefix, such as `org`, says nothing. */
const SHORTEST_PREFIX = 2;
const MOST_GROUPS_IN_A_LINE = 3;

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

/** Describes the packages in one short line, however scattered they are. */
export function describePackages(names: readonly string[]): string {
  const groups = groupByPrefix(names);
  if (groups.length <= MOST_GROUPS_IN_A_LINE) return groups.map(describeGroup).join('; ');
  const prefix = commonPrefixOf(names);
  return prefix ? describeGroup({ prefix, names }) : `${names.length} packages`;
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
  return [...groupBy(names, (name) => name.split('.', depth).join('.')).values()];
}

function commonPrefixOf(names: readonly string[]): string {
  const [first = [], ...others] = names.map((name) => name.split('.'));
  const end = first.findIndex((segment, index) => others.some((other) => other[index] !== segment));
  return (end < 0 ? first : first.slice(0, end)).join('.');
}
