import { stat } from 'node:fs/promises';
import path from 'node:path';
import { failure, problemOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import type { WireInfo } from '../../api/resolution';
import { asFailure, withPlace } from '../../artifacts/contents/places';
import type { Limits } from '../../artifacts/limits';
import { descriptorTypeOf, parseLibrary, readDescriptor } from '../../artifacts/modular/descriptors';
import type { ModularArtifact } from '../../artifacts/modular/model';
import { ModuleCollector } from '../../artifacts/modular/module-collector';
import { isModular, isPlain, unrecognised } from '../../artifacts/modular/recognise';
import { readPackedPackageJson, TARBALL_NAME } from '../../artifacts/node/packed-package';
import { wrapperOf } from '../../artifacts/read-manifest';
import { WAR_NAME } from '../../artifacts/war';
import { identityOf, type Bundle, type Library } from '../../osgi/bundle';
import { ASSUMED_PLATFORM } from '../../osgi/system-bundle';
import type { RepositorySnapshot } from '../../repository/snapshot';
import { listWires } from '../../resolver/wire-list';
import { bundlesOf, failureOf, resolveInTurns } from '../provision/resolving';

export interface DryRunResult {
  readonly wires: readonly WireInfo[];
  readonly warnings: readonly Message[];
  /** Empty if they resolve. */
  readonly failures: readonly Message[];
}

export interface DryRunOptions {
  readonly snapshot: RepositorySnapshot;
  readonly limits: Limits & { readonly resolverSteps: number };
  readonly signal: AbortSignal;
  /** A running server's. */
  readonly system?: Bundle;
}

interface Reading {
  readonly location: string;
  readonly artifact?: ModularArtifact;
  readonly library?: Library;
  readonly problem?: Message;
}

/** Resolves artifacts as one set, as a server that runs nothing would. It reads them where they lie, and writes nothing. */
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
  const repository = modular.some(({ artifact }) => artifact.isProvisioned) ? snapshot.bundles : [];
  const libraries = [...readings.flatMap(({ library }) => library ?? []), ...snapshot.libraries];
  // A web module can't run without the containers; the rest is judged as plain Equinox would judge it.
  const isWeb = modular.some(({ artifact }) => artifact.bundles.some(({ web, info }) => web && info.isJava));
  const system = options.system ?? (isWeb ? ASSUMED_PLATFORM : undefined);
  const resolution = await resolveInTurns(
    { applications, repository, libraries, system },
    limits.resolverSteps,
    signal,
  );
  if (resolution.isResolved) {
    const caveats = resolution.warnings.map((reason) =>
      message('SPDE3066W', { location: first.location }, { reason }),
    );
    return { wires: listWires(resolution.wirings), warnings: [...warnings, ...caveats], failures };
  }
  const { artifact, location } =
    modular.find((each) => each.artifact.bundles.some(({ bundle }) => bundle === resolution.bundle)) ?? first;
  return { wires: [], warnings, failures: [failureOf(resolution, artifact, location).problem] };
}

/** A site or a Node app imports nothing, so it is enough that it is one. */
async function read(location: string, { snapshot, limits, signal }: DryRunOptions): Promise<Reading> {
  const context = { location, limits, signal };
  const at = { place: { path: location, inner: [] }, fileName: path.basename(location), context };
  const facts = await stat(location);
  const isFolder = facts.isDirectory();
  if (!isFolder && !facts.isFile())
    throw failure('SPDE3000E', { location }, { reason: 'It is not a file or a folder.' });
  const descriptor = isFolder ? undefined : descriptorTypeOf(at.fileName);
  if (descriptor === 'library')
    return { location, library: (await readDescriptor(at.place, context, parseLibrary)).library };
  if (!isFolder && TARBALL_NAME.test(location)) {
    if (await readPackedPackageJson(location, limits.descriptorBytes)) return { location };
    const reason = 'Of tarballs, only an npm package can be judged where it lies. Unpack it, or deploy it.';
    throw failure('SPDE3000E', { location }, { reason });
  }

  if (descriptor ?? (await withPlace(at.place, context, (contents) => isModular(contents, at)))) {
    const collector = new ModuleCollector(context, (reference, plan) =>
      Promise.resolve(snapshot.findMember(reference, plan)),
    );
    return { location, artifact: await collector.collect({ ...at, location, isFolder }) };
  }
  const isRecognised =
    WAR_NAME.test(location) ||
    (await withPlace(at.place, context, async (contents) => {
      const wrapper = await wrapperOf(contents);
      return wrapper ? contents.enter(wrapper, isPlain) : isPlain(contents);
    }));
  if (!isRecognised) throw unrecognised(location);
  return { location };
}
