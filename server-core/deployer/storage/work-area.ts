import path from 'node:path';
import type { CopyTargets } from '../../artifacts/private-copy';
import type { Logger } from '../../serviceability/log';
import { makeFolder } from '../../support/files';
import { OwnedFolders } from '../../support/owned-folders';
import { rename } from '../../support/rename';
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
    private readonly serverFolders: readonly string[] = [],
  ) {
    this.root = path.join(workDirectory, 'deployer');
    this.revisions = new OwnedFolders(path.join(this.root, 'revisions'));
    this.bundles = path.join(this.root, 'bundles');
    this.journal = new Journal(path.join(this.root, 'journal.json'), home);
  }

  /** Reads the journal. A clean start is about to forget it, and so passes over one that it can't read. */
  async open(log: Logger, isCleanStart: boolean): Promise<JournalContent> {
    const content = await (isCleanStart
      ? this.journal.read().catch(() => EMPTY_JOURNAL)
      : this.readJournal(log));
    await this.journal.removeDrafts();
    await makeFolder(this.revisions.parent);
    return content;
  }

  /** The revisions that a kill has left half made or half removed, or that a clean start has forgotten. */
  async listUnlisted({ applications }: JournalContent): Promise<Revision[]> {
    const listed = new Set(applications.flatMap(revisionIdsOf));
    return (await this.revisions.list()).filter((id) => !listed.has(id)).map((id) => this.revision(id));
  }

  close(): Promise<void> {
    return this.revisions.close();
  }

  newRevision(): Revision {
    return this.revision(this.revisions.newName());
  }

  revision(id: string): Revision {
    const folder = this.revisions.pathOf(id);
    const { workDirectory, serverFolders } = this;
    return {
      id,
      folder,
      archive: path.join(folder, 'archive'),
      content: path.join(folder, 'content'),
      workDirectory,
      serverFolders,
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
