import type { FolderFingerprint } from '../../artifacts/fingerprint';
import type { Pages } from '../../runtimes/runtime';
import type { Logger } from '../../serviceability/log';
import { describeFiles } from '../data/file-changes';
import { topAreaOf } from '../data/file-list';
import { replaceShippedFiles, type Replacement } from '../data/replace-shipped';
import type { RevisionFileStore } from '../data/revision-file-store';
import type { RevisionFiles } from '../data/revision-files';
import type { DeploymentRunner } from '../deployment-runner';
import type { Registry } from '../running/registry';
import type { SourceFolder } from '../source-folders';
import type { ApplicationRecord } from '../storage/journal';

export interface Save {
  readonly record: ApplicationRecord;
  readonly folder: SourceFolder;
  /** The folder as it was when the record's revision took its files, and as it is now. */
  readonly before: FolderFingerprint;
  readonly after: FolderFingerprint;
}

/** Puts saved pages into the revision that runs, which spares its restart. */
export class PageUpdater {
  constructor(
    private readonly runner: Pick<DeploymentRunner, 'make' | 'amend'>,
    private readonly registry: Pick<Registry, 'holderOf'>,
    private readonly files: Pick<RevisionFileStore, 'of'>,
    private readonly log: Logger,
  ) {}

  /** Gives false if the save needs a redeploy, which also reports whatever has gone wrong here. */
  async update(save: Save): Promise<boolean> {
    const { source, origin, number, history, settings } = save.record;
    // A revision that was rolled back to has older files than `before`, and a health check must be able to refuse a save.
    const isPossible = history.every((each) => each.number < number) && settings.health === undefined;
    try {
      const replacements = isPossible ? this.findReplacements(save) : undefined;
      if (!replacements) return false;
      const { log } = this;
      const change = {
        action: 'deploy',
        source,
        origin,
        log,
        isDerived: true,
        onFailure: () => undefined,
      } as const;
      return await this.runner.make(change, (pipeline) => {
        pipeline.hold(save.record.revision);
        return this.replace(save, replacements);
      });
    } catch {
      return false;
    }
  }

  /** `undefined` unless the save has only edited pages. */
  private findReplacements({ record, folder, before, after }: Save): Replacement[] | undefined {
    const pages = this.registry.holderOf(record).supervisor.instance?.pages;
    if (!pages || before.files.size !== after.files.size) return undefined;
    const replacements: Replacement[] = [];
    for (const [sourceEntry, { stamp, path, size }] of after.files) {
      const former = before.files.get(sourceEntry);
      if (former?.stamp === stamp) continue;
      const entry = folder.deployedPathOf(sourceEntry);
      if (former?.size === undefined || size === undefined || entry === undefined || !pages.includes(entry))
        return undefined;
      replacements.push({ entry, source: path, formerSize: former.size });
    }
    return replacements;
  }

  private async replace(save: Save, replacements: readonly Replacement[]): Promise<boolean> {
    const { record, after } = save;
    const { runner, registry, log } = this;
    const pages = registry.holderOf(record).supervisor.instance?.pages;
    const files = await this.files.of(record.revision);
    if (!pages || !files || hasGeneratedPages(save, files, pages)) return false;
    if (!(await replaceShippedFiles(files, replacements)) || !(await pages.reload())) return false;
    const application = await runner.amend(
      () => registry.holderOf(record),
      () => ({ watchedStamp: after.sources }),
    );
    const names = describeFiles(replacements.map(({ entry }) => entry));
    log.write('SPDE3192I', { files: names, application: record.name });
    application.reportStart(log);
    return true;
  }
}

/** A page that a build has made, such as `all.min.js`, may have been made from the file that was saved. */
function hasGeneratedPages({ folder, before }: Save, { list }: RevisionFiles, pages: Pages): boolean {
  if (!folder.isBuilt) return false;
  const copied = new Set([...before.files.keys()].map(folder.deployedPathOf));
  const shipped = topAreaOf(list)?.entries ?? [];
  return [...shipped].some(
    ([entry, { kind }]) => kind === 'file' && pages.includes(entry) && !copied.has(entry),
  );
}
