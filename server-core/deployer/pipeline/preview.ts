import type { Identity, Preview } from '../../api/application';
import { NO_SETTINGS } from '../../api/run-settings';
import { isRunnable } from '../../kinds/kind';
import type { PreviewItem } from '../../kinds/preparer';
import type { Logger } from '../../serviceability/log';
import type { Application } from '../running/application';
import { recordsOf, revisionsIn } from '../running/registry';
import { ArtifactStager } from './artifact-stager';
import { withFreeName } from './free-name';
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
  const listeners = { onProgress: ignore, onOutput: ignore, beginBuild: ignore };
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
      const source = { kind: 'path', path: location } as const;
      const artifact = withFreeName(described.artifact, source, recordsOf(registry.all));
      const gone = isRunnable(described) ? registry.replacedBy({ ...artifact, source }, true) : [];
      for (const application of gone) replaced.add(application);
      items.push({
        described: { ...described, artifact },
        context: {
          ...context,
          ...listeners,
          revision,
          replaces: revisionsIn(gone),
          settings: NO_SETTINGS,
          log,
        },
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
