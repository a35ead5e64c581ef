import { isComplete, needsWrapping, type Fetched, type Proposal } from '../api/fetching';
import { describePackages } from '../api/package-groups';
import { withPlace } from '../artifacts/contents/places';
import type { Limits } from '../artifacts/limits';
import type { BundleSource } from '../artifacts/modular/model';
import { labelOf } from '../osgi/bundle';
import type { RepositoryWriter } from '../repository/repository-writer';
import type { Wiring } from '../resolver/wiring';
import type { Logger } from '../serviceability/log';
import type { BundleFinder, SearchSubject } from './bundle-finder';
import { additionOf } from './candidates';
import { readEmbeddedPoms } from './embedded-poms';
import { likelyNeeded, unwiredImportsOf } from './optional-imports';

/** Says what a deployment may do about the bundles that it lacks, besides proposing them. */
export interface MissingBundlePolicy {
  /** Add them to the repository, if all are found. */
  readonly fetch?: boolean;
  /** Do so even if some are plain jars, which are then wrapped. */
  readonly wrap?: boolean;
  readonly onFetched?: (added: readonly Fetched[]) => void;
}

interface Deployment {
  readonly artifact: { readonly isProvisioned: boolean };
  readonly location: string;
  readonly ifMissing?: MissingBundlePolicy;
  readonly log: Logger;
  readonly signal: AbortSignal;
  readonly onProgress?: (activity: string) => void;
}

/** Deals with the bundles that a deployment lacks: proposes them, fetches them, or warns that it runs without them. */
export class MissingBundles {
  constructor(
    private readonly finder: BundleFinder,
    private readonly writer: RepositoryWriter,
    private readonly limits: Limits,
  ) {}

  /** Fetches the bundles if the deployment's policy allows that. Otherwise returns the proposal, if there is one. */
  async fetchOrPropose(subject: SearchSubject, deployment: Deployment): Promise<Proposal | undefined> {
    const { artifact, location, ifMissing, log, signal, onProgress = () => undefined } = deployment;
    if (!ifMissing || !artifact.isProvisioned) return undefined;
    const { fetch, wrap, onFetched } = ifMissing;
    const found = await this.finder.search({ ...subject, isAskedFor: fetch, signal, onProgress });
    if (!found) return undefined;
    const { proposal, chosen } = found;
    if (!fetch || !isComplete(proposal) || (needsWrapping(proposal) && !wrap)) return proposal;
    const added = await this.writer.addFetched(chosen.map(additionOf), { signal, log });
    onFetched?.(added.filter(({ isNew }) => isNew));
    if (proposal.faults.length > 0)
      log.write('SPOP3012W', { location }, { reason: proposal.faults.join(' ') });
    return undefined;
  }

  async warnOfOptionalImports(
    { bundle, place }: BundleSource,
    wiring: Wiring,
    deployment: Deployment,
  ): Promise<void> {
    const { artifact, location, ifMissing, log, signal } = deployment;
    // After a fetch, Maven has had its say, which is better than this guess.
    if (!ifMissing || ifMissing.fetch || !artifact.isProvisioned || bundle.runtime !== 'java') return;
    const unwired = unwiredImportsOf(bundle, wiring).map(({ name = '' }) => name);
    if (unwired.length === 0) return;
    const context = { location, limits: this.limits, signal };
    const [pom] = await withPlace(place, context, (contents) =>
      readEmbeddedPoms(contents, bundle.name),
    ).catch(() => []);
    const packages = describePackages(likelyNeeded(unwired, pom?.bytes));
    if (packages) log.write('SPOP3011W', { bundle: labelOf(bundle), packages });
  }
}
