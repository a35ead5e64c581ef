import type { ChainLink, ResolutionProblem } from '../../api/resolution';
import { labelOf } from '../../osgi/bundle';
import type { Rule } from '../constraints';
import type { Graph, Hop, Part } from '../graph';
import { Approaches, linkOf } from './chains';
import { explainUses } from './uses-conflict';
import { describeOffer } from './words';

const MOST_PROBLEMS = 3;

interface Finding {
  readonly part: Part;
  readonly problem: ResolutionProblem;
}

/** Words for the rules that together leave no wiring. */
export function explainConflicts(
  graph: Graph,
  rules: readonly Rule[],
): { root?: Part; problems: ResolutionProblem[] } {
  const approaches = new Approaches(graph);
  const direct = [
    ...explainUses(
      rules.filter((rule) => 'sight' in rule),
      approaches,
    ),
    ...rules.flatMap((rule) => explainRivalry(rule, approaches)),
  ];
  // Substitution takes part in many proofs, and is the cause only where nothing else is.
  const findings =
    direct.length > 0 ? direct : rules.flatMap((rule) => explainSubstitution(rule, rules, approaches));
  const distinct = new Map(
    findings.toReversed().map(({ problem }) => [`${problem.kind} ${problem.subject ?? ''}`, problem]),
  );
  const problems = findings
    .map(({ problem }) => problem)
    .filter((problem) => [...distinct.values()].includes(problem));
  return {
    root: findings[0] && approaches.rootOf(findings[0].part),
    problems: problems.slice(0, MOST_PROBLEMS),
  };
}

function explainRivalry(rule: Rule, approaches: Approaches): Finding[] {
  if (rule.kind === 'fragment-imports') {
    const { name, wires } = rule;
    const [one, other] = wires;
    const problem = {
      kind: 'fragment-conflict',
      subject: name,
      message: `${importerOf(one)} and ${importerOf(other)} share a class loader, but would import ${name} from ${providerOf(one)} and from ${providerOf(other)}.`,
      fix: `Give the host and its fragments ranges for ${name} that overlap.`,
      chains: wires.map((wire) => approaches.chainTo(wire.slot.part, linksOfWire(wire))),
      nearMisses: [],
    } as const;
    return [{ part: one.slot.part, problem }];
  }
  if (!('rivals' in rule)) return [];
  const [one, other] = rule.rivals;
  const isSingleton = rule.kind === 'singleton';
  const trait = isSingleton ? 'is a singleton' : `is a fragment of ${labelOf(one.host.bundle)}`;
  const problem = {
    kind: isSingleton ? 'singleton-conflict' : 'fragment-conflict',
    subject: one.bundle.name,
    message: `Both ${labelOf(one.bundle)} and ${labelOf(other.bundle)} are needed, but ${one.bundle.name} ${trait}, so only one version can be used.`,
    fix: `Widen a range on one of the two chains, so that one version of ${one.bundle.name} serves both.`,
    chains: rule.rivals.map((part) =>
      approaches.chainTo(part, [{ bundle: labelOf(part.bundle), says: trait }]),
    ),
    nearMisses: [],
  } as const;
  return [{ part: one, problem }];
}

function explainSubstitution(rule: Rule, rules: readonly Rule[], approaches: Approaches): Finding[] {
  if (rule.kind !== 'needs-export') return [];
  const { name, wire } = rule;
  const exporter = wire.offer.part.host;
  const [substitute] = rules.flatMap((other) =>
    other.kind === 'substitutes' && other.name === name && other.wire.slot.part.host === exporter
      ? [other.wire]
      : [],
  );
  if (!substitute) return [];
  const problem = {
    kind: 'substituted-export',
    subject: name,
    message: `${importerOf(wire)} needs ${name} from ${providerOf(wire)}, which gives up that export because it must import ${name} from ${providerOf(substitute)}.`,
    fix: `Let the import in ${importerOf(substitute)} accept its own export, or let ${importerOf(wire)} accept ${providerOf(substitute)}.`,
    chains: [wire, substitute].map((each) => approaches.chainTo(each.slot.part, linksOfWire(each))),
    nearMisses: [],
  } as const;
  return [{ part: wire.slot.part, problem }];
}

function linksOfWire(wire: Hop): ChainLink[] {
  return [linkOf(wire), { bundle: providerOf(wire), says: describeOffer(wire.offer.capability) }];
}

function importerOf({ slot }: Hop): string {
  return labelOf(slot.part.bundle);
}

function providerOf({ offer }: Hop): string {
  return labelOf(offer.part.bundle);
}
