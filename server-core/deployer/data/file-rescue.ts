import { reasonOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { planCarry } from './carry-plan';
import type { DataFolders } from './data-folders';
import { describeFiles, hasChangedSince, hasContent, isWrite, keyOf, type FileChange } from './file-changes';
import { placeFiles } from './place-files';
import type { RevisionFileStore } from './revision-file-store';
import type { RevisionFiles } from './revision-files';

/** Saves an application's files from a revision that has stopped, or that is about to be deleted. */
export class FileRescue {
  constructor(
    private readonly store: RevisionFileStore,
    private readonly folders: DataFolders,
    private readonly log: Logger,
  ) {}

  /**
   * An undeployed application's files are kept for its next deployment, and any others are set aside. Gives `false` if
   * they could not be saved, so that the revision must stay.
   */
  async beforeDeletion(revision: string): Promise<boolean> {
    const files = await this.store.of(revision);
    const isSaved = !files?.holdsData || (await this.tryTo(files, () => this.save(files)));
    this.store.forget(revision);
    return isSaved;
  }

  /**
   * A revision that was replaced by overlap has stopped. It may have written files while it drained, or as it shut
   * down. `carried` are its changes as they were before the switch. Gives whether it had written more.
   */
  async afterDrain(
    revision: string,
    successor: string,
    carried: readonly FileChange[],
    log: Logger,
  ): Promise<boolean> {
    const [from, to] = [await this.store.of(revision), await this.store.of(successor)];
    if (!from?.holdsData || !to || from === to || from.isRunning) return false;
    const known = new Set(carried.filter((change) => !hasChangedSince(change)).map(keyOf));
    let late: FileChange[] = [];
    await this.tryTo(from, async () => {
      const { changes } = await from.readChanges();
      late = changes.filter((change) => change.written && isWrite(change) && !known.has(keyOf(change)));
      if (late.length > 0) await this.carryLate(late, from, to, log);
      await from.dropData();
    });
    return late.length > 0;
  }

  /** The successor is running and may overwrite a file that it never read, so a copy of each is set aside too. */
  private async carryLate(
    late: readonly FileChange[],
    from: RevisionFiles,
    to: RevisionFiles,
    log: Logger,
  ): Promise<void> {
    const { name: application, dataFolder, type } = to.list.owner;
    const folder = await this.folders.named(dataFolder).setAside(late, { isCopied: true });
    log.write('SPDE3112W', { application, files: describeFiles(late.map(keyOf)), folder });
    if (from.list.owner.type !== type) return;
    const taken = new Set((await to.readChanges()).changes.map(keyOf));
    const free = late.filter((change) => !taken.has(keyOf(change)));
    await placeFiles(
      (await planCarry(free, to.list, { prefersWritten: false, targetChanges: new Map() })).placements,
    );
  }

  private async save(files: RevisionFiles): Promise<void> {
    const { name: application, dataFolder } = files.list.owner;
    const data = this.folders.named(dataFolder);
    const changeSet = await files.readChanges();
    const written = changeSet.changes.filter(hasContent);
    if (written.length === 0 && !changeSet.changes.some(isWrite)) return;
    if (!this.folders.ownerOf(dataFolder) && !data.hasKeptFiles()) return data.keep(changeSet);
    if (written.length === 0) return;
    const folder = await data.setAside(written);
    this.log.write('SPDE3101W', { application, files: describeFiles(written.map(keyOf)), folder });
  }

  private async tryTo({ list, folder }: RevisionFiles, save: () => Promise<void>): Promise<boolean> {
    try {
      await save();
      return true;
    } catch (error) {
      this.log.write('SPDE3111W', { application: list.owner.name, folder }, { reason: reasonOf(error) });
      return false;
    }
  }
}
