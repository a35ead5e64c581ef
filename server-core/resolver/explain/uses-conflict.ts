import type { ChainLink, ResolutionProblem } from '../../api/resolution';
import { labelOf, nameOf, rangeOf, versionOf } from '../../osgi/bundle';
import { groupBy } from '../collections';
import type { Offer, Part } from '../graph';
import { providersKeyOf, type Sight, type Source } from '../sight';
import type { Duty, UsesRule } from '../uses';
import { linkOf, type Approaches } from './chains';
import { describeOffer, listOf } from './words';

type Clash = Extract<UsesRule, { kind: 'clashes' }>;

/** One of the two ways in which a bundle comes to see the package. */
interface Side {
  readonly links: readonly ChainLink[];
  /** That of the last bundle on the way, whose import or own export settles where the package comes from. */
  readonly sight: Sight;
}

/** One problem for each package among the rules that proved the wiring impossible. */
export function explainUses(
  rules: readonly UsesRule[],
  approaches: Approaches,
): { part: Part; problem: ResolutionProblem }[] {
  const causes = groupBy(rules, (rule) => rule.then);
  const clashes = rules
    .filter((rule) => rule.kind === 'clashes')
    .sort((one, other) => one.sight.host.literal - other.sight.host.literal);
  return [...groupBy(clashes, ({ name }) => name).values()].flatMap(([clash, ...others]) => {
    const indirect = clash && trace(clash.given, causes);
    if (!clash || !indirect) return [];
    const { name, sight } = clash;
    // If the bundle would take either provider, the quarrel is between two of its dependencies.
    const rival = others.find((other) => isMirrorOf(clash, other));
    const direct = (rival && trace(rival.given, causes)) ?? { links: linksOfSight(sight), sight };
    return [{ part: sight.host, problem: problemOf(name, sight.host, [direct, indirect], approaches) }];
  });
}

function isMirrorOf({ sight }: Clash, other: Clash): boolean {
  return other.sight.host === sight.host && providersKeyOf(other.given.used) === providersKeyOf(sight);
}

/** The shortest way from a host's duty back to the `uses` directive that began it. */
function trace(duty: Duty, causes: ReadonlyMap<Duty | undefined, UsesRule[]>): Side | undefined {
  const reachedBy = new Map<Duty, UsesRule | undefined>([[duty, undefined]]);
  for (const current of reachedBy.keys()) {
    for (const rule of causes.get(current) ?? []) {
      if (rule.given && !reachedBy.has(rule.given)) reachedBy.set(rule.given, rule);
      if (rule.given) continue;
      const steps: UsesRule[] = [rule];
      for (let step = reachedBy.get(current); step?.then; step = reachedBy.get(step.then)) steps.push(step);
      return { links: steps.reverse().flatMap(linksOfRule), sight: rule.sight };
    }
  }
  return undefined;
}

function linksOfRule({ name, sight, given, then }: UsesRule): ChainLink[] {
  const source = sight.sources.find(({ offer }) => offer === given?.bearer);
  const onward = source ? source.hops.map(linkOf) : linksOfSight(sight);
  if (!then || !('capability' in then.bearer)) return onward;
  const used = source ? nameOf(source.offer.capability) : name;
  return [offerLink(then.bearer, `, which uses ${used}`), ...onward];
}

function linksOfSight({ sources }: Sight): ChainLink[] {
  return sources.slice(0, 1).flatMap(({ hops, offer }) => [...hops.map(linkOf), offerLink(offer)]);
}

function offerLink({ part, capability }: Offer, more = ''): ChainLink {
  return { bundle: labelOf(part.bundle), says: describeOffer(capability) + more };
}

function problemOf(
  name: string,
  viewer: Part,
  sides: readonly [Side, Side],
  approaches: Approaches,
): ResolutionProblem {
  const [one, other] = sides;
  // Two copies of one bundle differ only in where they came from.
  const needsOrigins = providersOf(one.sight, false) === providersOf(other.sight, false);
  const [first, second] = sides.map(
    ({ sight }) => `${versionsOf(sight)} from ${providersOf(sight, needsOrigins)}`,
  );
  const changes = [changeFor(name, one.sight, other.sight), changeFor(name, other.sight, one.sight)];
  return {
    kind: 'uses-conflict',
    subject: name,
    message: `${labelOf(viewer.bundle)} would see the package ${name} twice, as ${first ?? ''} and as ${second ?? ''}.`,
    fix: `Both must get ${name} from one bundle: ${changes.join(', or ')}.`,
    chains: sides.map(({ links }) => approaches.chainTo(viewer, links)),
    nearMisses: [],
  };
}

function providersOf({ sources }: Sight, needsOrigins: boolean): string {
  const titleOf = ({ offer: { part } }: Source): string =>
    labelOf(part.bundle) + (needsOrigins ? ` (${part.bundle.origin})` : '');
  return listOf([...new Set(sources.map(titleOf))]);
}

function versionsOf({ sources }: Sight): string {
  return listOf([...new Set(sources.map(({ offer }) => versionOf(offer.capability).toString()))]);
}

/** What would make the bundle that has `sight` share the provider in `wanted`. */
function changeFor(name: string, sight: Sight, wanted: Sight): string {
  const hop = sight.sources[0]?.hops[0];
  const holder = labelOf((hop?.slot.part ?? sight.host).bundle);
  const version = versionsOf(wanted);
  if (!hop) return `use a version of ${sight.host.bundle.name} that imports ${name} ${version}`;
  if (!hop.slot.part.expansion)
    return `undeploy what uses ${holder}, which is running with ${name} ${versionsOf(sight)}`;
  const { requirement } = hop.slot;
  if (requirement.name !== name) return `give ${holder} an Import-Package for ${name} ${version}`;
  const isInRange = wanted.sources.some(({ offer }) =>
    rangeOf(requirement).includes(versionOf(offer.capability)),
  );
  return isInRange
    ? `let ${holder} import it from ${providersOf(wanted, false)}`
    : `let the import in ${holder} accept ${version}`;
}
