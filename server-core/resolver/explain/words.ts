import { scalarsOf, type AttributeValue } from '../../osgi/attributes';
import {
  BUNDLE,
  EXECUTION_ENVIRONMENT,
  HOST,
  nameOf,
  PACKAGE,
  rangeOf,
  versionAttributeOf,
  versionOf,
  type Capability,
  type Requirement,
} from '../../osgi/bundle';
import { isPresenceTest, type Comparison, type Filter } from '../../osgi/filter';
import type { VersionRange } from '../../osgi/version-range';

const VERBS = new Map([
  [PACKAGE, 'imports'],
  [BUNDLE, 'requires the bundle'],
  [HOST, 'is a fragment of'],
]);
const RELATIONS = {
  '=': ['is', 'is not'],
  '~=': ['is roughly', 'is nothing like'],
  '>=': ['is at least', 'is below'],
  '<=': ['is at most', 'is above'],
};

export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(', ')} and ${items.at(-1) ?? ''}`;
}

export function withRange(name: string, range: VersionRange): string {
  return range.isAny ? name : `${name} ${range.describe()}`;
}

/** Describes what a requirement asks for: `a.b [1.0.0,2.0.0) with vendor=acme`. */
export function describeWanted(requirement: Requirement): string {
  const { namespace, name = '', attributes, filter } = requirement;
  if (!VERBS.has(namespace)) {
    const kind =
      namespace === EXECUTION_ENVIRONMENT ? 'an execution environment' : `a capability ${namespace}`;
    return filter ? `${kind} whose ${describeFilter(filter, namespace)}` : kind;
  }
  const wanted = withRange(name, rangeOf(requirement));
  const others = [...attributes].filter(([attribute]) => attribute !== versionAttributeOf(namespace));
  if (!requirement.route.startsWith('Import-Package') && namespace === PACKAGE) return wanted;
  const terms = others.map(([attribute, value]) =>
    typeof value === 'string' ? `${attribute}=${value}` : `${attribute} ${value.describe()}`,
  );
  return terms.length > 0 ? `${wanted} with ${listOf(terms)}` : wanted;
}

/** A requirement as a phrase that follows its bundle's name: `imports a.b 2.0.0 or later`. */
export function describeRequirement(requirement: Requirement): string {
  const { namespace, route } = requirement;
  const isIndirect = namespace === PACKAGE && route !== 'Import-Package';
  return `${VERBS.get(namespace) ?? 'requires'} ${describeWanted(requirement)}${isIndirect ? ` (through ${route})` : ''}`;
}

/** A capability as a phrase that follows its bundle's name: `exports a.b 2.0.0`. */
export function describeCapability(capability: Capability): string {
  const { namespace } = capability;
  if (namespace === PACKAGE) return `exports ${nameOf(capability)} ${versionOf(capability).toString()}`;
  return `provides ${`${namespace} ${nameOf(capability)}`.trim()}`;
}

export function describeValue(attribute: string, value: AttributeValue | undefined): string {
  const scalars = scalarsOf(value).map(String);
  if (value === undefined) return `no ${attribute}`;
  // Long lists are shortened, since the Java platform lists every release that it can run.
  const isLong = scalars.length > 4;
  return `${attribute}=${isLong ? `${scalars[0] ?? ''} to ${scalars.at(-1) ?? ''}` : scalars.join(',')}`;
}

function describeFilter(filter: Filter, namespace: string, isNested = false): string {
  if ('attribute' in filter) return describeComparison(filter, namespace, false);
  if (filter.operator === '!') {
    const { operand } = filter;
    if ('attribute' in operand) return describeComparison(operand, namespace, true);
    return `attributes are not such that ${describeFilter(operand, namespace, true)}`;
  }
  const terms = filter.operands.map((operand) => describeFilter(operand, namespace, true));
  const joined = terms.join(filter.operator === '&' ? ' and ' : ' or ');
  return isNested && terms.length > 1 ? `[${joined}]` : joined;
}

function describeComparison(comparison: Comparison, namespace: string, isNegated: boolean): string {
  const subject = comparison.attribute === namespace ? 'name' : comparison.attribute;
  if (comparison.operator !== 'like')
    return `${subject} ${RELATIONS[comparison.operator][Number(isNegated)] ?? ''} ${comparison.text}`;
  const test = isPresenceTest(comparison) ? 'set' : `like ${comparison.pieces.join('*')}`;
  return `${subject} is ${isNegated ? 'not ' : ''}${test}`;
}
