import path from 'node:path';
import type { Identity, Preview } from '../../api/application';
import type { Message } from '../../api/message';
import { parseLibrary } from '../../artifacts/modular/descriptors';
import type { ProvisionRequest } from '../../modules/provision/provisioner';
import { labelOf, type Library } from '../../osgi/bundle';
import { supplyPackages } from '../../repository/supply-packages';
import type { Logger } from '../../serviceability/log';
import { readBytes } from '../../support/text';
import type { Application } from '../running/application';
import { ArtifactStager } from './artifact-stager';
import type { PipelineDependencies } from './pipeline';

/** The pipeline as far as resolving, on copies that are thrown away. It throws what a deployment would. */
export async function preview(
  paths: readonly string[],
  dependencies: PipelineDependencies,
  log: Logger,
): Promise<Preview> {
  const { workArea, keeper, registry, modules, repository, limits } = dependencies;
  const { signal } = new AbortController();
  const copies = [...new Set(paths)].map((location) => ({ location, revision: workArea.newRevision() }));
  const release = keeper.hold(...copies.map(({ revision }) => revision.id));
  const deployed: Identity[] = [];
  const installed: Preview['installed'][number][] = [];
  const warnings: Message[] = [];
  const replaced = new Set<Application>();
  const requests: ProvisionRequest[] = [];
  const libraries: Library[] = [];
  try {
    for (const { location, revision } of copies) {
      const context = { location, limits, signal };
      const stager = new ArtifactStager(path.basename(location), context, () => undefined);
      await stager.stage({ path: location }, revision);
      const artifact = await stager.describe(revision, modules.memberFinder());
      deployed.push(identityOf(artifact));
      if ('file' in artifact) {
        libraries.push(parseLibrary(await readBytes(artifact.file)).library);
        continue;
      }
      const gone = registry.replacedBy({ ...artifact, source: { kind: 'path', path: location } }, true);
      for (const application of gone) replaced.add(application);
      if ('isModular' in artifact) {
        warnings.push(...artifact.warnings);
        const replaces = gone.map(({ record }) => record.revision);
        requests.push({ revision: revision.id, artifact, location, replaces, log, signal });
      } else if (artifact.type === 'node') {
        const missing = await supplyPackages(artifact.root, {
          repository,
          context,
          workDirectory: revision.workDirectory,
        });
        installed.push(...missing.map((name) => ({ name, from: 'npm' })));
      }
    }
    const [first, ...others] = requests;
    const bundles = first ? await modules.preview([first, ...others], libraries) : [];
    installed.push(...bundles.map((bundle) => ({ name: labelOf(bundle), from: bundle.origin })));
  } finally {
    await release();
  }
  const rewired = new Set(
    [...replaced].flatMap((each) => registry.dependantsOf(each)).filter((each) => !replaced.has(each)),
  );
  const identitiesOf = (applications: Set<Application>): Identity[] =>
    [...applications].map(({ record }) => identityOf(record));
  return { deployed, installed, warnings, replaced: identitiesOf(replaced), rewired: identitiesOf(rewired) };
}

function identityOf({ name, version, type }: Identity): Identity {
  return { name, version, type };
}
