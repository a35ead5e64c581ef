import type { ResolutionProblem } from '../api/resolution';
import { labelOf, type Bundle } from '../osgi/bundle';
import { Catalogue } from './catalogue';
import { Constraints, type Rule } from './constraints';
import { Discovery } from './discovery';
import type { Effort, Work } from './effort';
import { explainConflicts } from './explain/conflicts';
import { explainMissing } from './explain/missing';
import type { Graph } from './graph';
import { Outlook } from './outlook';
import { Solution } from './solution';
import { Solver } from './solver';
import { Stakes } from './stakes';
import { usesRulesOf, type UsesRule } from './uses';
import { ruleOutTheHopeless } from './viability';
import type { ResolveRequest, Wiring } from './wiring';

export interface Resolved {
  readonly isResolved: true;
  /** The roots and all that they lead to, running or not. Fragments appear under their hosts. */
  readonly wirings: ReadonlyMap<Bundle, Wiring>;
  readonly warnings: readonly string[];
}

export interface Unresolved {
  readonly isResolved: false;
  /** A root that the first problem stops. */
  readonly bundle?: Bundle;
  readonly problems: readonly ResolutionProblem[];
}

export type Resolution = Resolved | Unresolved;

const RULE_COST = 5;

/**
 * Solves without `uses` first, since writing those out costs the most and they seldom bite. Where the answer
 * breaks them for a package, that package's constraints are added, for every candidate, and it solves again.
 */
export function* search(request: ResolveRequest, effort: Effort): Work<Resolution> {
  const solver = new Solver<Rule>(effort);
  const catalogue = yield* Catalogue.of(request, effort);
  const graph = yield* new Discovery(catalogue, () => solver.newVariable(), effort).from(
    request.applications.flat(),
  );
  yield* ruleOutTheHopeless(graph, effort);
  const hopeless = graph.roots.find(({ isViable }) => !isViable);
  if (hopeless)
    return { isResolved: false, bundle: hopeless.bundle, problems: explainMissing(graph, catalogue) };

  const viable = graph.parts.filter(({ isViable }) => isViable);
  const constraints = new Constraints(solver, effort);
  for (const { literal } of graph.roots) solver.require([literal]);
  yield* constraints.addChoices(viable);
  const stakes = yield* Stakes.of(viable, effort);
  yield* constraints.addExclusions(viable, stakes);

  while (yield* solver.solve()) {
    const solution = new Solution(graph, (literal) => solver.holds(literal));
    effort.steps += solution.parts.size;
    const broken = yield* findBrokenUses(stakes, solution, effort);
    if (broken.length === 0) return resolvedAs(solution);
    // All are gathered before any is added, since adding one discards the solution that they are read from.
    const possible = new Outlook(stakes, solution, 'possible', effort);
    const rules: UsesRule[] = [];
    for (const name of broken) {
      for (const rule of usesRulesOf(name, possible)) {
        rules.push(rule);
        if (effort.spend(RULE_COST)) yield;
      }
    }
    yield* constraints.addUses(rules);
  }
  return impossible(graph, solver.blame());
}

function* findBrokenUses(stakes: Stakes, solution: Solution, effort: Effort): Work<string[]> {
  const actual = new Outlook(stakes, solution, 'actual', effort);
  const broken: string[] = [];
  for (const [name, byHost] of stakes.byPackage) {
    const exporters = [...byHost].filter(
      ([host, { exports }]) => exports.length > 0 && solution.includes(host),
    );
    if (effort.spend(byHost.size)) yield;
    if (exporters.length < 2) continue;
    for (const { kind } of usesRulesOf(name, actual)) {
      if (effort.spend(1)) yield;
      if (kind !== 'clashes') continue;
      broken.push(name);
      break;
    }
  }
  return broken;
}

function resolvedAs(solution: Solution): Resolved {
  const parts = [...solution.parts];
  return {
    isResolved: true,
    wirings: solution.wirings(),
    warnings: parts.flatMap(
      ({ bundle, expansion }) => expansion?.warnings.map((text) => `${labelOf(bundle)}: ${text}`) ?? [],
    ),
  };
}

function impossible(graph: Graph, blamed: ReadonlySet<Rule>): Unresolved {
  const { root, problems } = explainConflicts(graph, [...blamed]);
  return { isResolved: false, bundle: root?.bundle, problems };
}
