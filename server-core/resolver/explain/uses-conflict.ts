import { groupBy } from '../../api/collections';
import type { ChainLink, ResolutionProblem } from '../../api/resolution';
import { labelOf, nameOf, rangeOf, versionOf } from '../../osgi/bundle';
import type { BundleNode, CapabilityNode } from '../graph';
import { providersKeyOf, type PackageSource, type VisibleExport } from '../package-source';
import type { UsesConstraint, UsesRule } from '../uses';
import { linkOf, type ShortestPaths } from './chains';
import { describeCapability, listOf } from './words';

type Clash = Extract<UsesRule, { kind: 'clashes' }>;

/** A side of a conflict: one of the two ways in which a bundle comes to see the package. */
interface Side {
  readonly links: readonly ChainLink[];
  /** Where the last bundle of the chain gets the package: from an import or its own export. */
  readonly source: PackageSource;
}

/** Gives one problem for each package among the rules that proved the wiring impossible. */
export function explainUses(
  rules: readonly UsesRule[],
  paths: ShortestPaths,
): { node: BundleNode; problem: ResolutionProblem }[] {
  const causes = groupBy(rules, (rule) => rule.then);
  const clashes = rules
    .filter((rule) => rule.kind === 'clashes')
    .sort((one, other) => one.source.host.literal - other.source.host.literal);
  return [...groupBy(clashes, ({ name }) => name).values()].flatMap(([clash, ...others]) => {
    const indirect = clash && trace(clash.given, causes);
    if (!clash || !indirect) return [];
    const { name, source } = clash;
    // If the bundle would take either provider, the conflict is between two of its dependencies.
    const mirror = others.find((other) => isMirrorOf(clash, other));
    const direct = (mirror && trace(mirror.given, causes)) ?? { links: linksOfSource(source), source };
    return [{ node: source.host, problem: problemOf(name, source.host, [direct, indirect], paths) }];
  });
}

function isMirrorOf({ source }: Clash, other: Clash): boolean {
  return other.source.host === source.host && providersKeyOf(other.given.used) === providersKeyOf(source);
}

/** The shortest path from a constraint on a host back to the `uses` directive that caused it. */
function trace(
  constraint: UsesConstraint,
  causes: ReadonlyMap<UsesConstraint | undefined, UsesRule[]>,
): Side | undefined {
  const reachedBy = new Map<UsesConstraint, UsesRule | undefined>([[constraint, undefined]]);
  for (const current of reachedBy.keys()) {
    for (const rule of causes.get(current) ?? []) {
      if (rule.given && !reachedBy.has(rule.given)) reachedBy.set(rule.given, rule);
      if (rule.given) continue;
      const steps: UsesRule[] = [rule];
      for (let step = reachedBy.get(current); step?.then; step = reachedBy.get(step.then)) steps.push(step);
      return { links: steps.reverse().flatMap(linksOfRule), source: rule.source };
    }
  }
  return undefined;
}

function linksOfRule({ name, source, given, then }: UsesRule): ChainLink[] {
  const visible = source.exports.find(({ capabilityNode }) => capabilityNode === given?.target);
  const onward = visible ? visible.hops.map(linkOf) : linksOfSource(source);
  if (!then || !('capability' in then.target)) return onward;
  const used = visible ? nameOf(visible.capabilityNode.capability) : name;
  return [capabilityLink(then.target, `, which uses ${used}`), ...onward];
}

function linksOfSource({ exports }: PackageSource): ChainLink[] {
  return exports
    .slice(0, 1)
    .flatMap(({ hops, capabilityNode }) => [...hops.map(linkOf), capabilityLink(capabilityNode)]);
}

function capabilityLink({ owner, capability }: CapabilityNode, more = ''): ChainLink {
  return { bundle: labelOf(owner.bundle), says: describeCapability(capability) + more };
}

function problemOf(
  name: string,
  viewer: BundleNode,
  sides: readonly [Side, Side],
  paths: ShortestPaths,
): ResolutionProblem {
  const [one, other] = sides;
  // Two copies of one bundle differ only in where they came from.
  const needsOrigins = providersOf(one.source, false) === providersOf(other.source, false);
  const [first, second] = sides.map(
    ({ source }) => `${versionsOf(source)} from ${providersOf(source, needsOrigins)}`,
  );
  const changes = [changeFor(name, one.source, other.source), changeFor(name, other.source, one.source)];
  return {
    kind: 'uses-conflict',
    subject: name,
    message: `${labelOf(viewer.bundle)} would see the package ${name} twice, as ${first ?? ''} and as ${second ?? ''}.`,
    fix: `Both must get ${name} from one bundle: ${changes.join(', or ')}.`,
    chains: sides.map(({ links }) => paths.chainTo(viewer, links)),
    nearMisses: [],
  };
}

function providersOf({ exports }: PackageSource, needsOrigins: boolean): string {
  const titleOf = ({ capabilityNode: { owner } }: VisibleExport): string =>
    labelOf(owner.bundle) + (needsOrigins ? ` (${owner.bundle.origin})` : '');
  return listOf([...new Set(exports.map(titleOf))]);
}

function versionsOf({ exports }: PackageSource): string {
  return listOf([
    ...new Set(exports.map(({ capabilityNode }) => versionOf(capabilityNode.capability).toString())),
  ]);
}

/** Suggests a change that makes the host of `source` get the package from the provider in `wanted`. */
function changeFor(name: string, source: PackageSource, wanted: PackageSource): string {
  const hop = source.exports[0]?.hops[0];
  const holder = labelOf((hop?.requirementNode.owner ?? source.host).bundle);
  const version = versionsOf(wanted);
  if (!hop) return `use a version of ${source.host.bundle.name} that imports ${name} ${version}`;
  if (!hop.requirementNode.owner.expansion)
    return `undeploy what uses ${holder}, which is running with ${name} ${versionsOf(source)}`;
  const { requirement } = hop.requirementNode;
  if (requirement.name !== name) return `give ${holder} an Import-Package for ${name} ${version}`;
  const isInRange = wanted.exports.some(({ capabilityNode }) =>
    rangeOf(requirement).includes(versionOf(capabilityNode.capability)),
  );
  return isInRange
    ? `let ${holder} import it from ${providersOf(wanted, false)}`
    : `let the import in ${holder} accept ${version}`;
}
