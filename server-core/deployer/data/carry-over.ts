import path from 'node:path';
import { failure, reasonOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { planCarry, type CarryPlan } from './carry-plan';
import type { ChangeSet, DataFolder } from './data-folder';
import { areSame, describeFiles, hasChangedSince, hasContent, keyOf, type FileChange } from './file-changes';
import { placeFiles } from './place-files';
import type { RevisionFiles } from './revision-files';
import { statsOf } from './walk';

export interface CarryOverOptions {
  readonly application: string;
  /** The revision that holds the application's files. Absent for a new application, which may have kept files. */
  readonly from?: RevisionFiles;
  readonly to: RevisionFiles;
  readonly data: DataFolder;
  readonly isRollback: boolean;
  /** Carry nothing, and set all of the application's data aside. */
  readonly isFresh: boolean;
  readonly log: Logger;
}

/**
 * Takes the files that an application has written from one revision to the next. `begin` comes before the start, and
 * leaves the source as it is. Then `finish` follows the journal's write, or `abandon` a failure.
 */
export class CarryOver {
  /** The source's changes as `begin` found them, less any that `finish` could not save. */
  changes: readonly FileChange[] = [];
  private plan?: CarryPlan;
  private wereFilesKept = false;
  /** Where a fresh start has put the content of the data folder. */
  private formerData?: string;
  private readonly targetHeldData: boolean;

  constructor(private readonly options: CarryOverOptions) {
    this.targetHeldData = options.to.holdsData;
  }

  async begin(): Promise<void> {
    const { application, from, to, data, isFresh } = this.options;
    try {
      if (isFresh) await this.startFresh();
      const source = from ? await from.readChanges() : await data.readKept();
      this.wereFilesKept = !from && source !== undefined;
      this.changes = source?.changes ?? [];
      if (this.options.isRollback && !this.targetHeldData) await this.resetTarget();
      // Another kind of application would not expect these files, and a site would publish them.
      if (source && !isFresh && source.type === to.list.owner.type) await this.carry(source);
    } catch (error) {
      throw failure('SPDE3102E', { application }, { reason: reasonOf(error) });
    }
  }

  /** Sets aside the files that were not carried. If that fails, the source goes on holding them. */
  async finish({ isSourceStopped }: { readonly isSourceStopped: boolean }): Promise<void> {
    const { application, from, data, log } = this.options;
    const rejected = this.plan?.rejected ?? this.changes.filter(hasContent);
    try {
      if (rejected.length > 0) await this.setAside(rejected);
      if (this.wereFilesKept) await data.removeKept();
      if (isSourceStopped) await from?.dropData();
    } catch (error) {
      this.changes = this.changes.filter((change) => !rejected.includes(change));
      log.write('SPDE3111W', { application, folder: from?.folder ?? data.path }, { reason: reasonOf(error) });
    }
  }

  /** Call once the target's processes have ended. */
  async abandon(): Promise<void> {
    const { application, to, data, log } = this.options;
    const changed =
      this.plan?.placements.filter(({ change, isShared }) => isShared && hasChangedSince(change)) ?? [];
    if (changed.length > 0)
      log.write('SPDE3110W', {
        application,
        files: describeFiles(changed.map(({ change }) => keyOf(change))),
      });
    if (!this.targetHeldData) await to.dropData().catch(() => undefined);
    if (this.formerData === undefined) return;
    await data.takeBack(this.formerData).catch(log.reportError);
  }

  private async setAside(rejected: readonly FileChange[]): Promise<void> {
    const { application, data, isFresh, log } = this.options;
    // A fresh start has already named one folder for all of the data.
    if (this.formerData !== undefined && (await data.addToSetAside(this.formerData, rejected))) return;
    const folder = await data.setAside(rejected);
    if (isFresh) log.write('SPDE3107W', { application, folder });
    else log.write('SPDE3101W', { application, files: describeFiles(rejected.map(keyOf)), folder });
  }

  private async startFresh(): Promise<void> {
    const { application, data, log } = this.options;
    this.formerData = await data.setAllAside();
    if (this.formerData !== undefined) log.write('SPDE3107W', { application, folder: this.formerData });
  }

  /** An earlier revision may have changes that the application has since undone. The source has those files as shipped. */
  private async resetTarget(): Promise<void> {
    const { from, to } = this.options;
    await to.dropData();
    const changed = new Set(this.changes.map(keyOf));
    const placements = (await to.readChanges()).changes.flatMap((stale) => {
      const area = from?.list.areas.find(({ name }) => name === stale.area);
      const written = area?.entries.get(stale.entry);
      if (!area || !written || !areSame(written, stale.shipped) || changed.has(keyOf(stale))) return [];
      const change = { ...stale, written, file: path.join(area.folder, stale.entry) };
      return statsOf(change.file) ? { change, destination: stale.file, isShared: false } : [];
    });
    await placeFiles(placements);
  }

  private async carry({ changes, isGuessed = false }: ChangeSet): Promise<void> {
    const { application, to, data, isRollback, log } = this.options;
    const own = this.targetHeldData ? (await to.readChanges()).changes : [];
    const plan = await planCarry(changes, to.list, {
      // A guessed list can't say whether the artifact has changed a file.
      prefersWritten: isRollback || isGuessed,
      targetChanges: new Map(own.map((change) => [keyOf(change), change])),
    });
    this.plan = plan;
    if (plan.overwritten.length > 0) {
      const folder = await data.setAside(plan.overwritten);
      log.write('SPDE3101W', { application, files: describeFiles(plan.overwritten.map(keyOf)), folder });
    }
    await to.deleteShipped(plan.deletions);
    await placeFiles(plan.placements);
    if (plan.placements.some(({ change }) => change.shipped)) await to.checkpoint();
  }
}
