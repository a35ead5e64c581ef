import type {
  ChainLink,
  MissingRequirement,
  NearMiss,
  ProblemKind,
  ResolutionProblem,
} from '../../api/resolution';
import {
  BUNDLE,
  EXECUTION_ENVIRONMENT,
  HOST,
  labelOf,
  PACKAGE,
  rangeOf,
  versionAttributeOf,
  type Requirement,
} from '../../osgi/bundle';
import type { BundleProblem } from '../bundle-problem';
import type { Catalogue } from '../catalogue';
import type { Graph, BundleNode, RequirementNode } from '../graph';
import { isUnsatisfiable } from '../viability';
import type { Need, Unresolved } from '../wiring';
import { linkOf, shortened } from './chains';
import { findNearMisses } from './near-misses';
import { describeRequirement, describeWanted } from './words';

const MOST_PROBLEMS = 500;
/** Looking for a misspelt name is slow in a big repository, and nobody reads that many. */
const MOST_WITH_NEAR_MISSES = 25;

/** A bundle that can't resolve, and the bundle that needed it. */
interface Visit {
  readonly node: BundleNode;
  readonly from?: { readonly visit: Visit; readonly link: ChainLink; readonly requirement?: Requirement };
}

/** Follows each unmet requirement of the roots down to what is really absent. */
export function explainMissing(
  { roots }: Graph,
  catalogue: Catalogue,
): Pick<Unresolved, 'problems' | 'unmet'> {
  const found: (readonly [Visit, BundleProblem])[] = [];
  const visits = new Map(
    roots.filter(({ isViable }) => !isViable).map((node): [BundleNode, Visit] => [node, { node }]),
  );
  for (const visit of visits.values()) {
    const { node } = visit;
    const follow = (next: BundleNode, link: ChainLink, requirement?: Requirement): void => {
      if (!visits.has(next)) visits.set(next, { node: next, from: { visit, link, requirement } });
    };
    if (node !== node.host && !node.host.isViable)
      follow(node.host, {
        bundle: labelOf(node.bundle),
        says: `is a fragment of ${labelOf(node.host.bundle)}`,
      });
    for (const problem of node.expansion?.problems ?? []) found.push([visit, problem]);
    for (const requirementNode of node.requirementNodes.filter(isUnsatisfiable)) {
      if (found.length >= MOST_PROBLEMS) break;
      const { requirement } = requirementNode;
      const culprit = culpritOf(requirementNode);
      if (culprit) follow(culprit, linkOf({ requirementNode }), requirement);
      else {
        const nearMisses =
          found.length < MOST_WITH_NEAR_MISSES ? findNearMisses(node.requirer, requirement, catalogue) : [];
        found.push([visit, absenceOf(requirementNode, nearMisses)]);
      }
    }
  }
  found.splice(MOST_PROBLEMS);
  return {
    problems: found.map(([visit, problem]) => withChain(visit, problem)),
    unmet: found.flatMap(([visit, { requirement }]) => (requirement ? [needsTo(visit, requirement)] : [])),
  };
}

function needsTo(last: Visit, requirement: Requirement): Need[] {
  const needs = [{ requirer: last.node.bundle, requirement }];
  for (let { from } = last; from; from = from.visit.from)
    if (from.requirement) needs.push({ requirer: from.visit.node.bundle, requirement: from.requirement });
  return needs.reverse();
}

/** The best candidate that failed for a reason of its own, and not because the requirer did. */
function culpritOf({ owner, candidates }: RequirementNode): BundleNode | undefined {
  const failedFirst = candidates.find((each) => (each.owner.ruledOutAt ?? 0) < (owner.ruledOutAt ?? 0));
  return (failedFirst ?? candidates[0])?.owner;
}

function withChain(
  last: Visit,
  { kind, subject, requirement, says, but, fix, nearMisses }: BundleProblem,
): ResolutionProblem {
  const bundle = labelOf(last.node.bundle);
  const chain = [{ bundle, says }];
  for (let { from } = last; from; from = from.visit.from) chain.push(from.link);
  const root = chain.at(-1)?.bundle;
  const who = root === bundle ? bundle : `${root ?? ''} depends on ${bundle}, which`;
  return {
    kind,
    subject,
    missing: requirement && asData(bundle, requirement),
    message: `${who} ${says}, ${but}.`,
    fix,
    chains: [shortened(chain.reverse())],
    nearMisses,
  };
}

function asData(requirer: string, requirement: Requirement): MissingRequirement {
  const { namespace, name, attributes } = requirement;
  const range = rangeOf(requirement);
  const others = [...attributes].filter(([key]) => key !== versionAttributeOf(namespace));
  return {
    requirer,
    namespace,
    name,
    range: range.isAny ? undefined : range.toString(),
    attributes: Object.fromEntries(others.map(([key, value]) => [key, value.toString()])),
  };
}

function absenceOf({ owner, requirement }: RequirementNode, nearMisses: readonly NearMiss[]): BundleProblem {
  const { namespace, name, route } = requirement;
  const wanted = describeWanted(requirement);
  const problem = (kind: ProblemKind, but: string, supply: string): BundleProblem => ({
    kind,
    subject: name ?? namespace,
    requirement,
    says: describeRequirement(requirement),
    but,
    fix: `${supply}, or ${otherFixFor(nearMisses[0], `the ${route} of ${labelOf(owner.bundle)}`)}.`,
    nearMisses,
  });
  switch (namespace) {
    case PACKAGE:
      return problem(
        'missing-package',
        'but no bundle exports that',
        `Add a bundle that exports ${wanted} to the repository`,
      );
    case BUNDLE:
      return problem('missing-bundle', 'but no such bundle is available', `Add ${wanted} to the repository`);
    case HOST:
      return problem(
        'missing-host',
        'but no such host is available',
        `Put ${wanted} in the same application`,
      );
    case EXECUTION_ENVIRONMENT:
      return problem(
        'missing-capability',
        'but the platform is not one',
        `Use a build of ${owner.bundle.name} for this platform`,
      );
    default:
      return problem(
        'missing-capability',
        'but no bundle provides that',
        'Add a bundle that provides it to the repository',
      );
  }
}

function otherFixFor(nearest: NearMiss | undefined, header: string): string {
  switch (nearest?.kind) {
    case 'version':
      return `let ${header} accept a version that is there`;
    case 'attribute':
      return `give ${header} the provider's attributes`;
    case 'scope':
      return 'put the provider in the same PAR or plan';
    case 'host':
      return "make the fragment's host available";
    case 'spelling':
      return `correct the name in ${header}`;
    default:
      return `take it out of ${header}`;
  }
}
