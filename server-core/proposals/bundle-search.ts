import type { Proposal, ProposedBundle } from '../api/fetching';
import { textOf } from '../maven/coordinates';
import { scalarsOf } from '../osgi/attributes';
import { EXECUTION_ENVIRONMENT, HOST, identityOf, PACKAGE, type Bundle } from '../osgi/bundle';
import { describeRequirement } from '../resolver/explain/words';
import { findMismatch } from '../resolver/matching';
import { usedBy, type Need, type Resolution, type Resolved, type Unresolved } from '../resolver/wiring';
import type { Candidate, Candidates } from './candidates';
import { unwiredImportsOf } from './optional-imports';

const MOST_FAULTS = 5;

/** Resolves as if the repository also had the `added` bundles. `roots` take the place of the artifact's own. */
export type ResolveWith = (added: readonly Bundle[], roots?: readonly Bundle[]) => Promise<Resolution>;

export interface SearchResult {
  readonly proposal: Proposal;
  /** The proposal's bundles, with their files. */
  readonly chosen: readonly Candidate[];
}

/** True if a jar from Maven could add to the resolution, or mend it. */
export function isWorthSearching(resolution: Resolution): boolean {
  return resolution.isResolved
    ? optionalNeedsIn(resolution).length > 0
    : (resolution.unmet ?? []).some(isSearchable);
}

/**
 * Offers the resolver one candidate for each unmet need, and resolves again, until it succeeds or nothing is left to
 * offer. A candidate with a need that nothing meets is withdrawn, and the next takes its place.
 */
export class BundleSearch {
  private readonly offered = new Map<Bundle, Candidate>();
  /** All the bundles that have been offered, withdrawn or not, by their identities. */
  private readonly tried = new Map<string, Bundle>();
  private readonly needs: Need[] = [];
  private readonly deadEnds: string[] = [];

  constructor(
    private readonly candidates: Pick<Candidates, 'offersFor' | 'faults'>,
    private readonly resolveWith: ResolveWith,
  ) {}

  async run(first: Resolution): Promise<SearchResult> {
    const mended = await this.mend(first);
    if (mended.isResolved) return this.resultOf(await this.addOptional(mended), []);
    const original = first.isResolved ? [] : first.problems;
    // A conflict among the candidates leaves no way to tell which of them to keep.
    if (!mended.unmet) {
      this.deadEnds.unshift(
        `The bundles that were found do not resolve together. ${mended.problems[0]?.message ?? ''}`,
      );
      return this.resultOf(mended, original);
    }
    const useful = [...this.offered.keys()].filter((bundle) =>
      this.needs.some((need) => this.isOwn(need) && supplies(bundle, need)),
    );
    const part = await this.resolve(useful);
    return this.resultOf(part, part.isResolved ? mended.problems : original);
  }

  private resolve(roots?: readonly Bundle[]): Promise<Resolution> {
    return this.resolveWith([...this.offered.keys()], roots);
  }

  /** `roots`, if given, are those of `first`, and `via` is the need for which they were offered. */
  private async mend(
    first: Resolution,
    roots?: readonly Bundle[],
    via: readonly Need[] = [],
  ): Promise<Resolution> {
    let resolution = first;
    while (!resolution.isResolved && (await this.revise(resolution, via)))
      resolution = await this.resolve(roots);
    return resolution;
  }

  /** The resolver passes over an optional provider that can't resolve, so each is first mended as a root. */
  private async addOptional(resolved: Resolved): Promise<Resolved> {
    const added: Bundle[] = [];
    for (const need of optionalNeedsIn(resolved)) {
      this.needs.push(need);
      const offers = added.some((bundle) => supplies(bundle, need)) ? [] : await this.offer([need]);
      if (offers.length > 0) await this.mend(await this.resolve(offers), offers, [need]);
      added.push(...offers);
    }
    const next = added.length > 0 && (await this.resolve());
    return next && next.isResolved ? this.addOptional(next) : resolved;
  }

  /** Returns true if it has offered or withdrawn anything. */
  private async revise({ unmet = [] }: Unresolved, via: readonly Need[]): Promise<boolean> {
    const [added, withdrawn] = [[] as Bundle[], new Set<Bundle>()];
    for (const needs of unmet.filter(isSearchable)) {
      if (needs.some(({ requirer }) => withdrawn.has(requirer))) continue;
      // If nothing meets the last need, another bundle may take the place of the one that has it.
      for (const [index, need] of [...needs.entries()].reverse()) {
        this.needs.push(need);
        if (added.some((bundle) => supplies(bundle, need))) break;
        const offers = isMendable(need) ? await this.offer([...via, ...needs.slice(0, index + 1)]) : [];
        added.push(...offers);
        if (offers.length > 0) break;
        if (this.withdraw(need)) withdrawn.add(need.requirer);
      }
    }
    return added.length + withdrawn.size > 0;
  }

  /** Offers the next candidate that meets the last of the needs and, if that is a fragment, its host. */
  private async offer(needs: readonly Need[]): Promise<Bundle[]> {
    for await (const candidate of this.candidates.offersFor(needs)) {
      const { bundle } = candidate;
      if (this.tried.has(identityOf(bundle)) || !supplies(bundle, needs.at(-1) as Need)) continue;
      this.tried.set(identityOf(bundle), bundle);
      this.offered.set(bundle, candidate);
      if (!bundle.host) return [bundle];
      const host = { requirer: bundle, requirement: bundle.host };
      this.needs.push(host);
      return [bundle, ...(await this.offer([...needs, host]))];
    }
    return [];
  }

  private withdraw({ requirer, requirement }: Need): boolean {
    const candidate = this.offered.get(requirer);
    if (candidate)
      this.deadEnds.push(
        `${textOf(candidate.artifact)} was found, but it ${describeRequirement(requirement)}, which nothing supplies.`,
      );
    return this.offered.delete(requirer);
  }

  /** True for a need of the artifact or of a bundle in the repository, and not of a candidate. */
  private isOwn({ requirer }: Need): boolean {
    return this.tried.get(identityOf(requirer)) !== requirer;
  }

  private resultOf(resolution: Resolution, unsupplied: Proposal['unsupplied']): SearchResult {
    const wired = new Set(resolution.isResolved ? usedBy(resolution) : []);
    const chosen = [...this.offered.values()].filter(({ bundle }) => wired.has(bundle));
    const needs = this.needs.filter((need) => this.isOwn(need) || wired.has(need.requirer));
    const faults = [...this.candidates.faults, ...(unsupplied.length > 0 ? this.deadEnds : [])].slice(
      0,
      MOST_FAULTS,
    );
    return { chosen, proposal: { bundles: chosen.map((each) => describe(each, needs)), unsupplied, faults } };
  }
}

function optionalNeedsIn({ wirings, settled }: Resolved): Need[] {
  return [...wirings]
    .filter(([bundle]) => bundle.runtime === 'java' && !bundle.isExt && !settled.has(bundle))
    .flatMap(([requirer, wiring]) =>
      unwiredImportsOf(requirer, wiring).map((requirement) => ({ requirer, requirement })),
    );
}

function isSearchable([first]: readonly Need[]): boolean {
  return first !== undefined && isMendable(first);
}

/** No jar brings a platform, a fragment's host must be in its own application, and Node does not wire to Java. */
function isMendable({ requirer, requirement: { namespace } }: Need): boolean {
  return requirer.runtime !== 'node' && namespace !== HOST && namespace !== EXECUTION_ENVIRONMENT;
}

function supplies(bundle: Bundle, { requirer, requirement }: Need): boolean {
  const { namespace, name } = requirement;
  return bundle.capabilities.some(
    (capability) =>
      capability.namespace === namespace &&
      (name === undefined || scalarsOf(capability.attributes.get(namespace)).includes(name)) &&
      !findMismatch(requirer, requirement, { bundle, capability }),
  );
}

function describe(
  { artifact, bytes, isWrapped, foundIn, bundle }: Candidate,
  needs: readonly Need[],
): ProposedBundle {
  const met = needs.filter((need) => supplies(bundle, need)).map(({ requirement }) => requirement);
  const packages = met.flatMap(({ namespace, name = '' }) => (namespace === PACKAGE ? name : []));
  const capabilities = met.flatMap(({ namespace, name = '' }) =>
    namespace === PACKAGE ? [] : `${namespace} ${name}`.trim(),
  );
  return {
    artifact: textOf(artifact),
    bytes,
    isWrapped,
    isOptional: met.every(({ isOptional }) => isOptional),
    foundIn,
    packages: [...new Set(packages)].sort(),
    capabilities: [...new Set(capabilities)],
  };
}
