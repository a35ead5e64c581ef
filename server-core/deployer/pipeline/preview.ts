import type { Identity, Preview } from '../../api/application';
import { isRunnable } from '../../kinds/kind';
import type { PreviewItem } from '../../kinds/preparer';
import type { Logger } from '../../serviceability/log';
import type { Application } from '../running/application';
import { recordsOf, revisionsIn } from '../running/registry';
import { ArtifactStager } from './artifact-stager';
import type { PipelineDependencies } from './pipeline';

/** The pipeline as far as resolving, on copies that are thrown away. Throws what a deployment would. */
export async function preview(
  paths: readonly string[],
  {
    kinds,
    preparer,
    graph,
    workArea,
    keeper,
    registry,
    limits,
  }: Omit<PipelineDependencies, 'files' | 'dataFolders' | 'takeOver'>,
  log: Logger,
): Promise<Preview> {
  const { signal } = new AbortController();
  const ignore = (): void => undefined;
  const copies = [...new Set(paths)].map((location) => ({ location, revision: workArea.newRevision() }));
  const release = keeper.hold(...copies.map(({ revision }) => revision.id));
  try {
    const items: PreviewItem[] = [];
    const replaced = new Set<Application>();
    for (const { location, revision } of copies) {
      const context = { location, limits, signal };
      const stager = new ArtifactStager(kinds, context, ignore);
      await stager.copy({ path: location }, revision);
      const described = await stager.describe(
        revision,
        graph.memberFinder(() => recordsOf(registry.all)),
      );
      const candidate = { ...described.artifact, source: { kind: 'path', path: location } } as const;
      const gone = isRunnable(described) ? registry.replacedBy(candidate, true) : [];
      for (const application of gone) replaced.add(application);
      items.push({
        described,
        context: { ...context, revision, replaces: revisionsIn(gone), log, onProgress: ignore },
      });
    }
    const installed = await preparer.preview(items);
    const artifacts = items.map(({ described }) => described.artifact);
    const rewired = [...replaced]
      .flatMap((each) => registry.dependantsOf(each))
      .filter((each) => !replaced.has(each));
    return {
      deployed: artifacts.map(identityOf),
      installed,
      warnings: artifacts.flatMap(({ warnings = [] }) => warnings),
      replaced: [...replaced].map(({ record }) => identityOf(record)),
      rewired: [...new Set(rewired)].map(({ record }) => identityOf(record)),
    };
  } finally {
    await release();
  }
}

function identityOf({ name, version, type }: Identity): Identity {
  return { name, version, type };
}
