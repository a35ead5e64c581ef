import type { Preview } from '../api/application';
import { labelOf } from '../osgi/bundle';
import type { LaunchSpec } from '../runtimes/runtime';
import type { Logger } from '../serviceability/log';
import {
  isRunnable,
  type ApplicationKind,
  type BuildContext,
  type BuildOutput,
  type Described,
  type KindServices,
  type PrepareContext,
  type ProjectKind,
  type RepositoryKind,
} from './kind';

export interface PreviewItem {
  readonly described: Described;
  readonly context: PrepareContext;
}

/** Lends the server's services to the kinds, so that the deployer need not hold them. */
export class Preparer {
  constructor(private readonly services: KindServices) {}

  build(kind: ProjectKind, folder: string, context: BuildContext): Promise<BuildOutput> {
    return kind.build(folder, context, this.services);
  }

  prepare({ kind, artifact }: Described<ApplicationKind>, context: PrepareContext): Promise<LaunchSpec> {
    return kind.prepare(artifact, context, this.services);
  }

  store({ kind, artifact }: Described<RepositoryKind>, log: Logger): Promise<void> {
    return kind.store(artifact, log, this.services);
  }

  /** The packages and bundles that deploying the artifacts together would install. Throws as their deployment would. */
  async preview(items: readonly PreviewItem[]): Promise<Preview['installed']> {
    const installed: Preview['installed'][number][] = [];
    for (const { described, context } of items)
      if (isRunnable(described))
        installed.push(
          ...((await described.kind.preview?.(described.artifact, context, this.services)) ?? []),
        );

    const requests = items.flatMap(
      ({ described, context: { revision, location, replaces, log, signal } }) => {
        const artifact = described.artifact.resolverInput?.application;
        return artifact ? { revision: revision.id, artifact, location, replaces, log, signal } : [];
      },
    );
    const libraries = items.flatMap(({ described }) => described.artifact.resolverInput?.library ?? []);
    const bundles = await this.services.modules.preview(requests, libraries);
    return [...installed, ...bundles.map((bundle) => ({ name: labelOf(bundle), from: bundle.origin }))];
  }
}
