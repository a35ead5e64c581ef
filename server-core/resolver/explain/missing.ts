import type { ChainLink, NearMiss, ProblemKind, ResolutionProblem } from '../../api/resolution';
import { BUNDLE, EXECUTION_ENVIRONMENT, HOST, labelOf, PACKAGE } from '../../osgi/bundle';
import type { Catalogue } from '../catalogue';
import type { Graph, Part, Slot } from '../graph';
import type { Obstacle } from '../obstacle';
import { isStarved } from '../viability';
import { linkOf, shortened } from './chains';
import { findNearMisses } from './near-misses';
import { describeNeed, describeWanted } from './words';

const MOST_PROBLEMS = 25;

/** A part that can't resolve, and the one that needed it. */
interface Visit {
  readonly part: Part;
  readonly from?: { readonly visit: Visit; readonly link: ChainLink };
}

/** Follows each unmet requirement of the roots down to what is really absent. */
export function explainMissing({ roots }: Graph, catalogue: Catalogue): ResolutionProblem[] {
  const problems: ResolutionProblem[] = [];
  const visits = new Map(
    roots.filter(({ isViable }) => !isViable).map((part): [Part, Visit] => [part, { part }]),
  );
  for (const visit of visits.values()) {
    const { part } = visit;
    const follow = (next: Part, link: ChainLink): void => {
      if (!visits.has(next)) visits.set(next, { part: next, from: { visit, link } });
    };
    if (part !== part.host && !part.host.isViable)
      follow(part.host, {
        bundle: labelOf(part.bundle),
        says: `is a fragment of ${labelOf(part.host.bundle)}`,
      });
    for (const obstacle of part.expansion?.obstacles ?? []) problems.push(problemOf(visit, obstacle));
    for (const slot of part.slots.filter(isStarved)) {
      if (problems.length >= MOST_PROBLEMS) break;
      const culprit = culpritOf(slot);
      if (culprit) follow(culprit, linkOf({ slot }));
      else problems.push(problemOf(visit, absenceOf(slot, catalogue)));
    }
  }
  return problems.slice(0, MOST_PROBLEMS);
}

/** The best candidate that failed for a reason of its own, and not because this part did. */
function culpritOf({ part, offers }: Slot): Part | undefined {
  const failedFirst = offers.find((offer) => (offer.part.ruledOutAt ?? 0) < (part.ruledOutAt ?? 0));
  return (failedFirst ?? offers[0])?.part;
}

function problemOf(last: Visit, { kind, subject, says, but, fix, nearMisses }: Obstacle): ResolutionProblem {
  const bundle = labelOf(last.part.bundle);
  const chain = [{ bundle, says }];
  for (let { from } = last; from; from = from.visit.from) chain.push(from.link);
  const root = chain.at(-1)?.bundle;
  const who = root === bundle ? bundle : `${root ?? ''} depends on ${bundle}, which`;
  return {
    kind,
    subject,
    message: `${who} ${says}, ${but}.`,
    fix,
    chains: [shortened(chain.reverse())],
    nearMisses,
  };
}

function absenceOf({ part, requirement }: Slot, catalogue: Catalogue): Obstacle {
  const { namespace, name, route } = requirement;
  const wanted = describeWanted(requirement);
  const nearMisses = findNearMisses(
    part.bundle.runtime === 'none' ? part.host.bundle : part.bundle,
    requirement,
    catalogue,
  );
  const obstacle = (kind: ProblemKind, but: string, supply: string): Obstacle => ({
    kind,
    subject: name ?? namespace,
    says: describeNeed(requirement),
    but,
    fix: `${supply}, or ${otherFixFor(nearMisses[0], `the ${route} of ${labelOf(part.bundle)}`)}.`,
    nearMisses,
  });
  switch (namespace) {
    case PACKAGE:
      return obstacle(
        'missing-package',
        'but no bundle exports that',
        `Add a bundle that exports ${wanted} to the repository`,
      );
    case BUNDLE:
      return obstacle('missing-bundle', 'but no such bundle is available', `Add ${wanted} to the repository`);
    case HOST:
      return obstacle(
        'missing-host',
        'but no such host is available',
        `Put ${wanted} in the same application`,
      );
    case EXECUTION_ENVIRONMENT:
      return obstacle(
        'missing-capability',
        'but the platform is not one',
        `Use a build of ${part.bundle.name} for this platform`,
      );
    default:
      return obstacle(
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
