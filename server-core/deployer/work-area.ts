import { randomBytes } from 'node:crypto';
import { mkdir, readdir, rename } from 'node:fs/promises';
import path from 'node:path';
import type { CopyTargets } from '../artifacts/private-copy';
import type { Logger } from '../serviceability/log';
import { removeTree } from '../support/files';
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
  private readonly revisions: string;

  constructor(
    readonly workDirectory: string,
    home: string,
  ) {
    this.root = path.join(workDirectory, 'deployer');
    this.revisions = path.join(this.root, 'revisions');
    this.bundles = path.join(this.root, 'bundles');
    this.journal = new Journal(path.join(this.root, 'journal.json'), home);
  }

  /** Reads the journal, and removes what a crash left half done. */
  async open(log: Logger): Promise<JournalContent> {
    const content = await this.readJournal(log);
    await mkdir(this.revisions, { recursive: true });
    const kept = new Set(content.applications.map((record) => record.revision));
    for (const id of await readdir(this.revisions)) if (!kept.has(id)) await this.removeRevision(id);
    return content;
  }

  /** Forgets every deployment. Only our own files go, since the work directory may be shared with anything. */
  async clean(): Promise<void> {
    await removeTree(this.journal.file);
    await removeTree(this.revisions);
    await removeTree(this.bundles);
  }

  /** Named at random, never after the artifact, so users' text stays out of paths. */
  newRevision(): Revision {
    return this.revision(randomBytes(6).toString('hex'));
  }

  revision(id: string): Revision {
    const folder = path.join(this.revisions, id);
    const { workDirectory } = this;
    return {
      id,
      folder,
      archive: path.join(folder, 'archive'),
      content: path.join(folder, 'content'),
      workDirectory,
    };
  }

  /** A folder that is locked now goes at the next start. */
  async removeRevision(id: string): Promise<void> {
    await removeTree(path.join(this.revisions, id)).catch(() => undefined);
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
