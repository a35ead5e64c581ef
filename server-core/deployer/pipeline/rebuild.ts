/** The actions that make a new revision out of the current one's work copy. */
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { locationOf } from '../../api/application';
import { failure } from '../../api/failure';
import type { Artifact } from '../../artifacts/artifact';
import type { FindMember } from '../../artifacts/modular/module-collector';
import { unrecognised } from '../../artifacts/modular/recognise';
import { Version } from '../../osgi/version';
import { VersionRange } from '../../osgi/version-range';
import { isInside, removeTree } from '../../support/files';
import { fileNameOf } from '../identity';
import type { Committed } from '../running/registry';
import { nextRevisionHistory } from '../storage/history';
import type { ApplicationRecord } from '../storage/journal';
import type { Revision } from '../storage/work-area';
import { copyIn } from './artifact-stager';
import type { Pipeline, Runnable } from './pipeline';

/** The same files with new wires. It takes the current revision's place, and is no step in the history. */
export async function rewire(pipeline: Pipeline, basis: ApplicationRecord): Promise<Committed> {
  const revision = pipeline.hold();
  const artifact = await copyCurrent(pipeline, basis, revision)
    .then(() => describe(pipeline, basis, revision))
    .finally(pipeline.dependencies.modules.pendingArtifacts.expect());
  return pipeline.install(artifact, revision, { basis, recordOf: (draft) => ({ ...basis, ...draft }) });
}

/** One module as its source now has it, and the others as they run. A plan's source is the repository. */
export async function refresh(
  pipeline: Pipeline,
  basis: ApplicationRecord,
  module: string,
): Promise<Committed> {
  const { type, source } = basis;
  const refuse = (reason?: string): never => {
    throw failure('SPDE0037E', { name: module, application: basis.name }, { reason });
  };
  const hasModule = ({ modules, name }: { modules?: readonly { name: string }[]; name: string }): boolean =>
    (modules ?? [{ name }]).some((each) => each.name === module);
  if (!hasModule(basis)) refuse();
  const readSource = async (into: Revision): Promise<Runnable> => {
    if (source.kind !== 'path') throw failure('SPDE0038E', { location: source.fileName });
    await pipeline.stager.stage({ path: source.path }, into);
    const fresh = await describe(pipeline, basis, into, module);
    return hasModule(fresh) ? fresh : refuse('Its source no longer has it.');
  };

  const revision = pipeline.hold();
  const hasMembers = type === 'par' || type === 'plan';
  if (hasMembers) await copyCurrent(pipeline, basis, revision);
  if (type === 'par') {
    const donor = pipeline.hold();
    const fresh = memberIn(await readSource(donor), donor, module);
    const stale = memberIn(await describe(pipeline, basis, revision), revision, module);
    if (fresh && stale) {
      await removeTree(stale);
      await rename(fresh, path.join(path.dirname(stale), path.basename(fresh)));
    }
  }
  const artifact = await (hasMembers ? describe(pipeline, basis, revision, module) : readSource(revision));
  return pipeline.install(artifact, revision, {
    basis,
    recordOf: (draft) => ({
      ...basis,
      ...draft,
      deployedAt: new Date().toISOString(),
      dependencyStamp: undefined,
      ...nextRevisionHistory(basis),
    }),
  });
}

async function copyCurrent(pipeline: Pipeline, basis: ApplicationRecord, into: Revision): Promise<void> {
  await pipeline.stager.stage(
    { path: copyIn(pipeline.hold(basis.revision), fileNameOf(basis.source)) },
    into,
  );
}

/** A plan's members keep the versions that they have, but for `unpinned`. */
async function describe(
  pipeline: Pipeline,
  basis: ApplicationRecord,
  revision: Revision,
  unpinned?: string,
): Promise<Runnable> {
  const { modules } = pipeline.dependencies;
  const find = modules.memberFinder();
  // A revision that has no record of its choices still has the versions of its modules.
  const choices = [
    ...modules.choicesOf(basis.revision),
    ...(basis.modules ?? []).map(({ name, version }) => ({ name, version, modules: [name] })),
  ].filter((choice) => !choice.modules.some((name) => name === unpinned));
  const findPinned: FindMember = (reference, plan) => {
    const pinned = choices
      .filter(({ name }) => name === reference.name)
      .map(({ version }) => Version.parseLeniently(version))
      .find((version) => version && reference.range.includes(version));
    return find(pinned ? { ...reference, range: VersionRange.exactly(pinned) } : reference, plan);
  };
  const artifact = await pipeline.stager.describe(revision, findPinned);
  if ('file' in artifact) throw unrecognised(locationOf(basis.source));
  return artifact;
}

/** The file or folder at the top of a PAR that a module is; `undefined` if a plan in it lists the module. */
function memberIn(par: Artifact, { content }: Revision, name: string): string | undefined {
  const place = 'isModular' in par ? par.places.get(name) : undefined;
  const [child] = place?.inner ?? [];
  return place && child && isInside(content, place.path) ? path.join(place.path, child.name) : undefined;
}
