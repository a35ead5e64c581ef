import { rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { CopyTargets } from '../../artifacts/private-copy';
import type { Logger } from '../../serviceability/log';
import { makeFolder } from '../../support/files';
import { OwnedFolders } from '../../support/owned-folders';
import { revisionIdsOf } from './history';
import { DamagedJournal, EMPTY_JOURNAL, Journal, type JournalContent } from './journal';

export interface Revision extends CopyTargets {
  readonly id: string;
  readonly folder: string;
}

/** The deployer's part of the work directory: the journal, and a folder for each revision and installed bundle. */
export class WorkArea {
  readonly journal: Journal;
  readonly bundles: string;
  private readonly root: string;
  private readonly revisions: OwnedFolders;

  constructor(
    readonly workDirectory: string,
    home: string,
  ) {
    this.root = path.join(workDirectory, 'deployer');
    this.revisions = new OwnedFolders(path.join(this.root, 'revisions'));
    this.bundles = path.join(this.root, 'bundles');
    this.journal = new Journal(path.join(this.root, 'journal.json'), home);
  }

  /** Reads the journal, and removes what a crash left half done. */
  async open(log: Logger): Promise<JournalContent> {
    const content = await this.readJournal(log);
    await this.journal.removeDrafts();
    await makeFolder(this.revisions.parent);
    const kept = new Set(content.applications.flatMap(revisionIdsOf));
    await this.revisions.removeAllBut((id) => kept.has(id));
    return content;
  }

  /** Forgets every deployment. `open` then removes the folders that are ours and that no journal lists. */
  async clean(): Promise<void> {
    await rm(this.journal.file, { force: true });
  }

  close(): Promise<void> {
    return this.revisions.close();
  }

  newRevision(): Revision {
    return this.revision(this.revisions.newName());
  }

  revision(id: string): Revision {
    const folder = this.revisions.pathOf(id);
    const { workDirectory } = this;
    return {
      id,
      folder,
      archive: path.join(folder, 'archive'),
      content: path.join(folder, 'content'),
      workDirectory,
    };
  }

  removeRevision(id: string): Promise<void> {
    return this.revisions.remove(id);
  }

  private async readJournal(log: Logger): Promise<JournalContent> {
    try {
      return await this.journal.read();
    } catch (error) {
      if (!(error instanceof DamagedJournal)) throw error;
      const backup = `${this.root}-damaged-${Date.now()}`;
      await rename(this.root, backup);
      log.write('SPDE3050E', { file: this.journal.file, backup }, { reason: error.message });
      return EMPTY_JOURNAL;
    }
  }
}
