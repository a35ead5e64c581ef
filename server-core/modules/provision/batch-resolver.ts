import type { ModularArtifact } from '../../artifacts/modular/model';
import type { Bundle, Library } from '../../osgi/bundle';
import type { ResolveWith } from '../../proposals/bundle-search';
import type { RepositorySnapshot } from '../../repository/snapshot';
import { bundlesOf, resolveWithExt, withCandidates } from './resolving';
import type { WiringRegistry } from './wiring-registry';

interface PendingRevision {
  readonly artifact: ModularArtifact;
  /** The revisions that it will replace. */
  readonly replaces: readonly string[];
  readonly signal: AbortSignal;
}

interface BatchRequest {
  /** The artifacts that must resolve. */
  readonly batch: readonly [PendingRevision, ...PendingRevision[]];
  /** The other artifacts that are being deployed, whose bundles may be providers. */
  readonly others: readonly PendingRevision[];
  readonly snapshot: RepositorySnapshot;
  /** Libraries that are not in the repository yet. */
  readonly libraries?: readonly Library[];
  /** Whether the repository's bundles may be used. By default the first artifact decides. */
  readonly isProvisioned?: boolean;
}

interface ResolverDependencies {
  readonly wiringRegistry: WiringRegistry;
  readonly limits: { readonly resolverSteps: number };
  readonly platform: { readonly systemBundle: Bundle };
}

/** Each call of the result resolves against the bundles that run at that moment, which must not change until it ends. */
export function resolverOf(
  { batch, others, snapshot, libraries = [], isProvisioned = batch[0].artifact.isProvisioned }: BatchRequest,
  { wiringRegistry, limits, platform }: ResolverDependencies,
): ResolveWith {
  const { installed } = wiringRegistry;
  const replaced = [...batch, ...others].flatMap(({ replaces }) => replaces);
  return (added, roots) => {
    const request = {
      // A shared member that has been undeployed in the meantime can't be wired to.
      applications: batch.map(({ artifact }) => [
        ...bundlesOf(artifact),
        ...artifact.shared.filter((each) => installed.has(each)),
      ]),
      arriving: others.map(({ artifact }) => bundlesOf(artifact)),
      running: wiringRegistry
        .candidates(replaced, snapshot)
        .flatMap(({ bundle, fragments }) => [bundle, ...fragments]),
      settled: installed,
      repository: isProvisioned ? snapshot.bundles : [],
      libraries: [...libraries, ...snapshot.libraries],
      system: platform.systemBundle,
    };
    const options = { stepBudget: limits.resolverSteps, signal: batch[0].signal };
    return resolveWithExt(withCandidates(request, added, roots), snapshot, options);
  };
}
