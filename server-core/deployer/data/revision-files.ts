import { existsSync } from 'node:fs';
import { rm, rmdir, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { ApplicationData } from '../../api/data';
import { isInside, removeTree } from '../../support/files';
import { findDamage, findRemoved, FLUSH_MS, readCheckpoint, writeCheckpoint } from './damage';
import type { ChangeSet } from './data-folder';
import { findChanges, isWrite, keyOf, type FileChange } from './file-changes';
import type { FileList } from './file-list';
import { statsOf } from './walk';

/** While this file is in a revision's folder, the application's files there may be the only copy. */
const HOLDS_DATA = 'holds-data';

/** When the revision last took over its application's files; `undefined` if it does not hold them. */
export function holdsDataSince(revisionFolder: string): number | undefined {
  return statsOf(path.join(revisionFolder, HOLDS_DATA))?.mtimeMs;
}

/** A revision's files on disk, and how they differ from its file list. */
export class RevisionFiles {
  private processes = 0;
  /** Checkpoints are written one at a time, so that the last one is true. */
  private checkpointing: Promise<void> = Promise.resolve();

  constructor(
    readonly folder: string,
    readonly list: FileList,
    /** The files were made, or found undamaged, since the server started. */
    private isChecked: boolean,
  ) {}

  get holdsData(): boolean {
    return holdsDataSince(this.folder) !== undefined;
  }

  get isRunning(): boolean {
    return this.processes > 0;
  }

  /** A link through which the application may write outside its folder. */
  get outsideLink(): string | undefined {
    for (const { folder, entries } of this.list.areas)
      for (const [entry, shipped] of entries)
        if (
          shipped.kind === 'link' &&
          !isInside(folder, path.resolve(folder, path.dirname(entry), shipped.target))
        )
          return entry;
    return undefined;
  }

  /** The application's own changes. A damaged file is not among them, and so is never carried over. */
  async readChanges(): Promise<ChangeSet> {
    const { owner, isGuessed, isWritable } = this.list;
    const all = isWritable ? await findChanges(this.list) : [];
    const damaged = new Set(isWritable ? await this.findDamage(all) : []);
    return { type: owner.type, isGuessed, changes: all.filter((change) => !damaged.has(keyOf(change))) };
  }

  async measureWrites(): Promise<ApplicationData['ownFiles']> {
    const { changes } = await this.readChanges();
    const sizes = changes
      .filter(isWrite)
      .flatMap(({ written }) => (written?.kind === 'file' ? written.size : []));
    const bytes = sizes.reduce((sum, size) => sum + size, 0);
    return { path: this.list.areas[0]?.folder ?? this.folder, count: sizes.length, bytes };
  }

  /** The keys of the damaged files. */
  async findDamage(changes?: readonly FileChange[]): Promise<string[]> {
    if (this.isChecked) return [];
    const damaged = await findDamage(this.folder, this.list, changes ?? (await findChanges(this.list)));
    this.isChecked = damaged.length === 0;
    return damaged;
  }

  async takeData(since = new Date()): Promise<void> {
    const marker = path.join(this.folder, HOLDS_DATA);
    await writeFile(marker, '');
    await utimes(marker, since, since);
  }

  /** For a revision whose changes have been saved elsewhere, or were only copies. Deletes the files that were made. */
  async dropData(): Promise<void> {
    await rm(path.join(this.folder, HOLDS_DATA), { force: true });
    const made = (await this.readChanges()).changes.filter(
      ({ shipped, isUncertain }) => !shipped && !isUncertain,
    );
    const folders = new Set(made.flatMap(({ file, written }) => (written?.kind === 'folder' ? file : [])));
    for (const { file } of made) if (!folders.has(path.dirname(file))) await removeTree(file);
  }

  /** Deletes shipped files for the application. The checkpoint comes first, so that a kill can't make that look like damage. */
  async deleteShipped(files: readonly Pick<FileChange, 'area' | 'entry' | 'file'>[]): Promise<void> {
    if (files.length === 0) return;
    await this.checkpoint(files.map(keyOf));
    // A folder goes after its content, and only if that leaves it empty.
    for (const { file } of files.toReversed())
      await (statsOf(file)?.isDirectory() ? rmdir(file).catch(() => undefined) : rm(file, { force: true }));
  }

  /** Call before each start, and call the result once that start's processes have ended. */
  async beginRun(): Promise<() => Promise<void>> {
    this.processes += 1;
    const earlier = await this.checkpointing.then(() => readCheckpoint(this.folder));
    if (earlier?.isStopped) await writeCheckpoint(this.folder, { ...earlier, isStopped: false });
    const timer = setTimeout(() => void this.checkpoint(), FLUSH_MS).unref();
    return () => {
      clearTimeout(timer);
      this.processes -= 1;
      return this.checkpoint();
    };
  }

  /** Notes which shipped files the application has removed. Never fails. */
  checkpoint(alsoRemoved: readonly string[] = []): Promise<void> {
    const write = async (): Promise<void> => {
      if (!existsSync(this.folder)) return;
      const removed = [...findRemoved((await this.readChanges()).changes), ...alsoRemoved];
      await writeCheckpoint(this.folder, { at: Date.now(), isStopped: !this.isRunning, removed });
    };
    return (this.checkpointing = this.checkpointing.then(write).catch(() => undefined));
  }
}
