import path from 'node:path';
import { problemOf } from '../api/failure';
import { message, type Message } from '../api/message';
import type { WireInfo } from '../api/resolution';
import { asFailure } from '../artifacts/contents/places';
import type { Limits } from '../artifacts/limits';
import type { ModularArtifact } from '../artifacts/modular/model';
import { kinds } from '../kinds';
import type { FindMember } from '../kinds/kind';
import {
  bundlesOf,
  failureOf,
  placeFinder,
  resolveWithExt,
  withCandidates,
} from '../modules/provision/resolving';
import { identityOf, type Bundle, type Library } from '../osgi/bundle';
import { ASSUMED_PLATFORM } from '../osgi/system-bundle';
import type { SearchSubject } from '../proposals/bundle-finder';
import type { ResolveWith } from '../proposals/bundle-search';
import type { RepositorySnapshot } from '../repository/snapshot';
import { listWires } from '../resolver/wire-list';

export interface DryRunResult {
  readonly wires: readonly WireInfo[];
  readonly warnings: readonly Message[];
  /** Empty if the artifacts resolve. */
  readonly failures: readonly Message[];
  /** Present if the artifacts could be read, and may take bundles from the repository. */
  readonly subject?: SearchSubject;
}

export interface DryRunOptions {
  readonly snapshot: RepositorySnapshot;
  readonly limits: Limits & { readonly resolverSteps: number };
  readonly signal: AbortSignal;
  /** A running server's system bundle. */
  readonly system?: Bundle;
}

interface Reading {
  readonly location: string;
  readonly artifact?: ModularArtifact;
  readonly library?: Library;
  readonly problem?: Message;
}

/** Resolves artifacts as one set, as an empty server would. They are read in place; nothing is written. */
export async function dryRun(locations: readonly string[], options: DryRunOptions): Promise<DryRunResult> {
  const { snapshot, limits, signal } = options;
  const readings: Reading[] = [];
  for (const location of new Set(locations))
    readings.push(
      await read(location, options).catch((error: unknown) => ({
        location,
        problem: problemOf(asFailure(error, location)),
      })),
    );
  const warnings = readings.flatMap(({ artifact }) => artifact?.warnings ?? []);
  const failures = readings.flatMap(({ problem }) => problem ?? []);
  const modular = readings.flatMap(({ artifact, location }) => (artifact ? [{ artifact, location }] : []));
  const [first] = modular;
  if (failures.length > 0 || !first) return { wires: [], warnings, failures };

  // A bundle that is given twice, or that is also in a plan, counts once.
  const seen = new Set<string>();
  const applications = modular.map(({ artifact }) =>
    bundlesOf(artifact).filter((bundle) => !seen.has(identityOf(bundle)) && seen.add(identityOf(bundle))),
  );
  const isProvisioned = modular.some(({ artifact }) => artifact.isProvisioned);
  const repository = isProvisioned ? snapshot.bundles : [];
  const libraries = [...readings.flatMap(({ library }) => library ?? []), ...snapshot.libraries];
  // A web module can't run without the containers; the rest is judged as plain Equinox would judge it.
  const isWeb = modular.some(({ artifact }) => artifact.bundles.some(({ web, info }) => web && info.isJava));
  const system = options.system ?? (isWeb ? ASSUMED_PLATFORM : undefined);
  const resolveWith: ResolveWith = (added, roots) =>
    resolveWithExt(withCandidates({ applications, repository, libraries, system }, added, roots), snapshot, {
      stepBudget: limits.resolverSteps,
      signal,
    });
  const resolution = await resolveWith([]);
  const subject = isProvisioned
    ? { resolution, resolveWith, placeOf: placeFinder(modular, snapshot) }
    : undefined;
  if (resolution.isResolved) {
    const caveats = resolution.warnings.map((reason) =>
      message('SPDE3066W', { location: first.location }, { reason }),
    );
    return { wires: listWires(resolution.wirings), warnings: [...warnings, ...caveats], failures, subject };
  }
  const { artifact, location } =
    modular.find((each) => each.artifact.bundles.some(({ bundle }) => bundle === resolution.bundle)) ?? first;
  return { wires: [], warnings, failures: [failureOf(resolution, artifact, location).problem], subject };
}

/** An artifact whose kind has no part in a resolution, such as a site, needs only to be recognised. */
function read(location: string, { snapshot, limits, signal }: DryRunOptions): Promise<Reading> {
  const findMember: FindMember = (reference, plan) => Promise.resolve(snapshot.findMember(reference, plan));
  return kinds.withDetected(
    location,
    path.basename(location),
    { location, limits, signal },
    async (kind, files) => {
      const input = kind.readsInPlace ? (await kind.describe(files, findMember)).resolverInput : undefined;
      return { location, artifact: input?.application, library: input?.library };
    },
  );
}
