import { labelOf } from '../osgi/bundle';
import { Catalogue } from './catalogue';
import { Constraints, type Rule } from './constraints';
import { Discovery } from './discovery';
import { explainConflicts } from './explain/conflicts';
import { explainMissing } from './explain/missing';
import type { Graph } from './graph';
import { PackageIndex } from './package-index';
import { PackageVisibility } from './package-visibility';
import { Solution } from './solution';
import { Solver } from './solver';
import type { StepCounter, Pausable } from './step-counter';
import { usesRulesOf, type UsesRule } from './uses';
import { ruleOutUnresolvable } from './viability';
import type { Resolution, Resolved, ResolveRequest, Unresolved } from './wiring';

const RULE_COST = 5;

/**
 * Solves without `uses` constraints first, since they cost the most to write out and are seldom broken. If
 * the solution breaks them for a package, that package's constraints are added, for every candidate, and the
 * solver runs again.
 */
export function* search(request: ResolveRequest, counter: StepCounter): Pausable<Resolution> {
  const solver = new Solver<Rule>(counter);
  const catalogue = yield* Catalogue.of(request, counter);
  const graph = yield* new Discovery(catalogue, () => solver.newVariable(), counter).from(
    request.applications.flat(),
  );
  yield* ruleOutUnresolvable(graph, counter);
  const unresolvable = graph.roots.find(({ isViable }) => !isViable);
  if (unresolvable)
    return { isResolved: false, bundle: unresolvable.bundle, ...explainMissing(graph, catalogue) };

  const viable = graph.nodes.filter(({ isViable }) => isViable);
  const constraints = new Constraints(solver, counter);
  for (const { literal } of graph.roots) solver.require([literal]);
  yield* constraints.addChoices(viable);
  const packageIndex = yield* PackageIndex.of(viable, counter);
  yield* constraints.addExclusions(viable, packageIndex);

  while (yield* solver.solve()) {
    const solution = new Solution(graph, (literal) => solver.holds(literal));
    counter.steps += solution.nodes.size;
    const broken = yield* findBrokenUses(packageIndex, solution, counter);
    if (broken.length === 0) return resolvedAs(solution);
    // Gather all rules before adding any, since adding one discards the solution they are read from.
    const possible = new PackageVisibility(packageIndex, solution, 'possible', counter);
    const rules: UsesRule[] = [];
    for (const name of broken) {
      for (const rule of usesRulesOf(name, possible)) {
        rules.push(rule);
        if (counter.spend(RULE_COST)) yield;
      }
    }
    yield* constraints.addUses(rules);
  }
  return impossible(graph, solver.unsatisfiableCore());
}

function* findBrokenUses(
  packageIndex: PackageIndex,
  solution: Solution,
  counter: StepCounter,
): Pausable<string[]> {
  const actual = new PackageVisibility(packageIndex, solution, 'actual', counter);
  const broken: string[] = [];
  for (const [name, byHost] of packageIndex.byPackage) {
    const exporters = [...byHost].filter(
      ([host, { exports }]) => exports.length > 0 && solution.includes(host),
    );
    if (counter.spend(byHost.size)) yield;
    if (exporters.length < 2) continue;
    for (const { kind } of usesRulesOf(name, actual)) {
      if (counter.spend(1)) yield;
      if (kind !== 'clashes') continue;
      broken.push(name);
      break;
    }
  }
  return broken;
}

function resolvedAs(solution: Solution): Resolved {
  const nodes = [...solution.nodes];
  return {
    isResolved: true,
    wirings: solution.wirings(),
    settled: new Set(nodes.flatMap(({ bundle, expansion }) => (expansion ? [] : bundle))),
    warnings: nodes.flatMap(
      ({ bundle, expansion }) => expansion?.warnings.map((text) => `${labelOf(bundle)}: ${text}`) ?? [],
    ),
  };
}

function impossible(graph: Graph, core: ReadonlySet<Rule>): Unresolved {
  const { root, problems } = explainConflicts(graph, [...core]);
  return { isResolved: false, bundle: root?.bundle, problems };
}
