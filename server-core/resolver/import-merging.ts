import { groupBy } from '../api/collections';
import { PACKAGE, type Requirement } from '../osgi/bundle';
import type { VersionRange } from '../osgi/version-range';
import type { BundleProblem } from './bundle-problem';
import { listOf } from './explain/words';

/** Merges the imports of a package that comes by several headers into one that satisfies them all. */
export function mergeImports(requirements: readonly Requirement[]): {
  merged: Requirement[];
  clashes: BundleProblem[];
} {
  const merged: Requirement[] = [];
  const clashes: BundleProblem[] = [];
  const groups = groupBy(requirements, (each) => (each.namespace === PACKAGE ? each.name : each));
  for (const [first, ...others] of groups.values()) {
    if (!first) continue;
    const result = others.length === 0 ? first : merge(first, others);
    if ('but' in result) clashes.push(result);
    else merged.push(result);
  }
  return { merged, clashes };
}

function merge(first: Requirement, others: readonly Requirement[]): Requirement | BundleProblem {
  const all = [first, ...others];
  const routes = listOf([...new Set(all.map(({ route }) => route))]);
  const attributes = new Map(first.attributes);
  for (const [name, value] of others.flatMap((each) => [...each.attributes])) {
    const earlier = attributes.get(name) ?? value;
    const both = narrowest(earlier, value);
    if (both === undefined) return clash(first.name ?? '', routes, name, [earlier, value]);
    attributes.set(name, both);
  }
  return { ...first, attributes, isOptional: all.every(({ isOptional }) => isOptional), route: routes };
}

function narrowest(
  one: string | VersionRange,
  other: string | VersionRange,
): string | VersionRange | undefined {
  if (typeof one === 'string' || typeof other === 'string') return one === other ? one : undefined;
  const both = one.intersect(other);
  return both.isEmpty ? undefined : both;
}

function clash(
  name: string,
  routes: string,
  attribute: string,
  values: (string | VersionRange)[],
): BundleProblem {
  const wanted = listOf(values.map((value) => (typeof value === 'string' ? value : value.describe())));
  return {
    kind: 'import-clash',
    subject: name,
    says: `imports ${name} through ${routes}`,
    but: `but they disagree on its ${attribute}: ${wanted}`,
    fix: `Bring ${name} in by one route, and list the other packages that are needed in Import-Package.`,
    nearMisses: [],
  };
}
