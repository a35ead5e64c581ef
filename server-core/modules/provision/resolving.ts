import { setImmediate } from 'node:timers/promises';
import type { Identity } from '../../api/application';
import { failure, type Failure } from '../../api/failure';
import type { Proposal } from '../../api/fetching';
import { evidenceOf } from '../../api/missing-report';
import type { Place } from '../../artifacts/contents/contents';
import type { ModularArtifact } from '../../artifacts/modular/model';
import type { Bundle } from '../../osgi/bundle';
import { ASSUMED_PLATFORM } from '../../osgi/system-bundle';
import type { RepositorySnapshot } from '../../repository/snapshot';
import { resolve } from '../../resolver/resolve';
import { usedBy, type Resolution, type ResolveRequest, type Unresolved } from '../../resolver/wiring';

const SPRING_CORE = 'org.springframework.core';

export function bundlesOf({ bundles }: ModularArtifact): Bundle[] {
  return bundles.map(({ bundle }) => bundle);
}

/**
 * Resolves without `ext` if that will do, so that a server which has no use for it neither reads nor fetches it. An
 * optional import takes only what is fetched anyway, or all of `ext` if the application runs on its Spring.
 */
export async function resolveWithExt(
  request: ResolveRequest,
  snapshot: RepositorySnapshot,
  { stepBudget, signal }: { readonly stepBudget: number; readonly signal: AbortSignal },
): Promise<Resolution> {
  // The resolver runs in short time slices, because HTTP shares the event loop.
  const options = { stepBudget, signal, pause: () => setImmediate() };
  const plain = await resolve(request, options);
  const isFinal = plain.isResolved
    ? !usedBy(plain).some((bundle) => bundle.implied && !request.settled?.has(bundle))
    : plain.problems[0]?.kind === 'gave-up';
  const ext = isFinal ? undefined : snapshot.ext?.();
  if (!ext) return plain;
  const resolveWith = (bundles: readonly Bundle[], mode: ResolveRequest['ext']): Promise<Resolution> =>
    resolve(
      {
        ...request,
        // The bundles of `ext` need the containers' packages, which plain Equinox lacks.
        system: request.system ?? ASSUMED_PLATFORM,
        repository: [...request.repository, ...bundles],
        libraries: [...(request.libraries ?? []), ...ext.libraries],
        ext: mode,
      },
      options,
    );
  const least = await resolveWith(ext.bundles, 'needed');
  const needed = new Set(
    least.isResolved ? usedBy(least).flatMap(({ isExt, name }) => (isExt ? name : [])) : [],
  );
  if (needed.size === 0) return least;
  const most = await resolveWith(
    ext.bundles.filter(({ name }) => needed.has(name) || needed.has(SPRING_CORE)),
    'wanted',
  );
  return most.isResolved ? most : least;
}

/** The request as a search for missing bundles varies it. See `ResolveWith`. */
export function withCandidates(
  request: ResolveRequest,
  added: readonly Bundle[],
  roots?: readonly Bundle[],
): ResolveRequest {
  const applications = roots?.map((root) => [root]) ?? request.applications;
  return { ...request, applications, repository: [...request.repository, ...added] };
}

/** Finds the files of a bundle that is in one of the artifacts, or in the repository. */
export function placeFinder(
  arriving: readonly { readonly artifact: ModularArtifact }[],
  snapshot: RepositorySnapshot,
): (bundle: Bundle) => Place | undefined {
  const members = arriving.flatMap(({ artifact }) => artifact.bundles);
  // A bundle of `ext` has no files yet.
  return (bundle) =>
    bundle.isExt
      ? undefined
      : (members.find((each) => each.bundle === bundle) ?? snapshot.sourceOf(bundle))?.place;
}

export function failureOf(
  { problems }: Unresolved,
  { name, version }: Identity,
  location: string,
  proposal?: Proposal,
): Failure {
  const evidence = evidenceOf(problems, proposal);
  return problems[0]?.kind === 'gave-up'
    ? failure('SPDE3060E', { location }, evidence)
    : failure('SPDE0018E', { bundle: name, version, location }, evidence);
}
