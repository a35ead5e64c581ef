/** The actions that make a new revision out of the current one's work copy. */
import path from 'node:path';
import { locationOf } from '../../api/application';
import { failure } from '../../api/failure';
import { isRunnable, type ApplicationKind, type Described } from '../../kinds/kind';
import { isInside, removeTree } from '../../support/files';
import { rename } from '../../support/rename';
import { nextRevisionHistory } from '../storage/history';
import type { ApplicationRecord } from '../storage/journal';
import type { Revision } from '../storage/work-area';
import type { Pipeline } from './pipeline';
import type { TakenOver } from './takeover';

/** The same files with new wires. The result takes the current revision's place, and is no step in the history. */
export async function rewire(pipeline: Pipeline, basis: ApplicationRecord): Promise<TakenOver> {
  const revision = pipeline.hold();
  const described = await pipeline.whileOthersWait(
    pipeline.copyCurrent(basis, revision).then(() => describe(pipeline, basis, revision)),
  );
  return pipeline.install(described, revision, {
    basis,
    settings: basis.settings,
    purpose: 'same-code',
    recordOf: (draft) => ({ ...basis, ...draft }),
  });
}

/** One module as its source now has it, and the others as they run. */
export async function refresh(
  pipeline: Pipeline,
  basis: ApplicationRecord,
  module: string,
): Promise<TakenOver> {
  const { memberSource, source } = basis;
  const refuse = (reason?: string): never => {
    throw failure('SPDE0037E', { name: module, application: basis.name }, { reason });
  };
  const hasModule = ({ modules, name }: { modules?: readonly { name: string }[]; name: string }): boolean =>
    (modules ?? [{ name }]).some((each) => each.name === module);
  if (!hasModule(basis)) refuse();
  const readSource = async (into: Revision): Promise<Described<ApplicationKind>> => {
    if (source.kind !== 'path') throw failure('SPDE0038E', { location: source.fileName });
    await pipeline.copy({ path: source.path }, into, basis.settings);
    const fresh = await describe(pipeline, basis, into, module);
    return hasModule(fresh.artifact) ? fresh : refuse('Its source no longer has it.');
  };

  const revision = pipeline.hold();
  if (memberSource) await pipeline.copyCurrent(basis, revision);
  if (memberSource === 'embedded') {
    const sourceCopy = pipeline.hold();
    const fresh = memberIn(await readSource(sourceCopy), sourceCopy, module);
    const stale = memberIn(await describe(pipeline, basis, revision), revision, module);
    if (fresh && stale) {
      await removeTree(stale);
      await rename(fresh, path.join(path.dirname(stale), path.basename(fresh)));
    }
  }
  const described = await (memberSource ? describe(pipeline, basis, revision, module) : readSource(revision));
  return pipeline.install(described, revision, {
    basis,
    settings: basis.settings,
    purpose: 'new-artifact',
    recordOf: (draft) => ({
      ...basis,
      ...draft,
      deployedAt: new Date().toISOString(),
      dependencyStamp: undefined,
      ...nextRevisionHistory(basis),
    }),
  });
}

/** Members from the repository keep the versions that they have in `basis`, all but `except`. */
async function describe(
  pipeline: Pipeline,
  basis: ApplicationRecord,
  revision: Revision,
  except?: string,
): Promise<Described<ApplicationKind>> {
  const described = await pipeline.describe(revision, {
    revision: basis.revision,
    modules: basis.modules,
    except,
  });
  if (isRunnable(described)) return described;
  throw failure(
    'SPDE3000E',
    { location: locationOf(basis.source) },
    { reason: 'It is no longer an application.' },
  );
}

/** `undefined` for a member that lies outside the work copy, as one does that an embedded plan lists. */
function memberIn({ artifact }: Described, { content }: Revision, name: string): string | undefined {
  const member = artifact.memberPaths?.get(name);
  return member !== undefined && isInside(content, member) ? member : undefined;
}
