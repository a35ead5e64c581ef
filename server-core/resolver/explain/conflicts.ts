import type { ChainLink, ResolutionProblem } from '../../api/resolution';
import { labelOf } from '../../osgi/bundle';
import type { Rule } from '../constraints';
import type { Graph, Hop, BundleNode } from '../graph';
import { ShortestPaths, linkOf } from './chains';
import { explainUses } from './uses-conflict';
import { describeCapability } from './words';

const MOST_PROBLEMS = 3;

interface Finding {
  readonly node: BundleNode;
  readonly problem: ResolutionProblem;
}

/** Turns the rules that together leave no wiring into problems for the user to read. */
export function explainConflicts(
  graph: Graph,
  rules: readonly Rule[],
): { root?: BundleNode; problems: ResolutionProblem[] } {
  const paths = new ShortestPaths(graph);
  const direct = [
    ...explainUses(
      rules.filter((rule) => 'source' in rule),
      paths,
    ),
    ...rules.flatMap((rule) => explainExclusion(rule, paths)),
  ];
  // Substitution takes part in many proofs, so it is reported only if there is no other cause.
  const findings =
    direct.length > 0 ? direct : rules.flatMap((rule) => explainSubstitution(rule, rules, paths));
  const distinct = new Map(
    findings.toReversed().map(({ problem }) => [`${problem.kind} ${problem.subject ?? ''}`, problem]),
  );
  const problems = findings
    .map(({ problem }) => problem)
    .filter((problem) => [...distinct.values()].includes(problem));
  return {
    root: findings[0] && paths.rootOf(findings[0].node),
    problems: problems.slice(0, MOST_PROBLEMS),
  };
}

function explainExclusion(rule: Rule, paths: ShortestPaths): Finding[] {
  if (rule.kind === 'fragment-imports') {
    const { name, wires } = rule;
    const [one, other] = wires;
    const problem = {
      kind: 'fragment-conflict',
      subject: name,
      message: `${importerOf(one)} and ${importerOf(other)} share a class loader, but would import ${name} from ${providerOf(one)} and from ${providerOf(other)}.`,
      fix: `Give the host and its fragments ranges for ${name} that overlap.`,
      chains: wires.map((wire) => paths.chainTo(wire.requirementNode.owner, linksOfWire(wire))),
      nearMisses: [],
    } as const;
    return [{ node: one.requirementNode.owner, problem }];
  }
  if (!('pair' in rule)) return [];
  const [one, other] = rule.pair;
  const isSingleton = rule.kind === 'singleton';
  const trait = isSingleton ? 'is a singleton' : `is a fragment of ${labelOf(one.host.bundle)}`;
  const problem = {
    kind: isSingleton ? 'singleton-conflict' : 'fragment-conflict',
    subject: one.bundle.name,
    message: `Both ${labelOf(one.bundle)} and ${labelOf(other.bundle)} are needed, but ${one.bundle.name} ${trait}, so only one version can be used.`,
    fix: `Widen a range on one of the two chains, so that one version of ${one.bundle.name} serves both.`,
    chains: rule.pair.map((node) => paths.chainTo(node, [{ bundle: labelOf(node.bundle), says: trait }])),
    nearMisses: [],
  } as const;
  return [{ node: one, problem }];
}

function explainSubstitution(rule: Rule, rules: readonly Rule[], paths: ShortestPaths): Finding[] {
  if (rule.kind !== 'needs-export') return [];
  const { name, wire } = rule;
  const exporter = wire.capabilityNode.owner.host;
  const [substitute] = rules.flatMap((other) =>
    other.kind === 'substitutes' && other.name === name && other.wire.requirementNode.owner.host === exporter
      ? [other.wire]
      : [],
  );
  if (!substitute) return [];
  const problem = {
    kind: 'substituted-export',
    subject: name,
    message: `${importerOf(wire)} needs ${name} from ${providerOf(wire)}, which gives up that export because it must import ${name} from ${providerOf(substitute)}.`,
    fix: `Let the import in ${importerOf(substitute)} accept its own export, or let ${importerOf(wire)} accept ${providerOf(substitute)}.`,
    chains: [wire, substitute].map((each) => paths.chainTo(each.requirementNode.owner, linksOfWire(each))),
    nearMisses: [],
  } as const;
  return [{ node: wire.requirementNode.owner, problem }];
}

function linksOfWire(wire: Hop): ChainLink[] {
  return [
    linkOf(wire),
    { bundle: providerOf(wire), says: describeCapability(wire.capabilityNode.capability) },
  ];
}

function importerOf({ requirementNode }: Hop): string {
  return labelOf(requirementNode.owner.bundle);
}

function providerOf({ capabilityNode }: Hop): string {
  return labelOf(capabilityNode.owner.bundle);
}
