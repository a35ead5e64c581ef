import { existsSync } from 'node:fs';
import type { RuntimeRegistry } from '../../runtimes/registry';
import type { LaunchSpec } from '../../runtimes/runtime';
import { revisionsOf } from '../storage/history';
import type { ApplicationRecord, RevisionRecord } from '../storage/journal';
import type { WorkArea } from '../storage/work-area';
import { listPackages } from './damage';
import type { FileChange } from './file-changes';
import {
  fileListIn,
  readFileList,
  TOP,
  topAreaOf,
  writeFileList,
  type Area,
  type FileList,
} from './file-list';
import { folderNameOf } from './folder-names';
import { guessShippedFiles, listShippedFiles } from './list-files';
import { RevisionFiles } from './revision-files';

/** Makes each revision's file list, and reads it back. */
export class RevisionFileStore {
  private readonly opened = new Map<string, Promise<RevisionFiles | undefined>>();

  constructor(
    private readonly workArea: WorkArea,
    private readonly runtimes: RuntimeRegistry,
  ) {}

  /** `undefined` for a revision that has no list, because it never got as far as its start. */
  of(revision: string): Promise<RevisionFiles | undefined> {
    const { folder } = this.workArea.revision(revision);
    const files =
      this.opened.get(revision) ??
      readFileList(folder).then((list) => list && new RevisionFiles(folder, list, false));
    this.opened.set(revision, files);
    return files;
  }

  forget(revision: string): void {
    this.opened.delete(revision);
  }

  /**
   * Lists a new revision's files before any of its code runs. If it was copied from another revision, `inherited` are
   * the application's changes to that one's shipped files, which must not pass for the artifact's.
   */
  async list(record: ApplicationRecord, launch: LaunchSpec, inherited: readonly FileChange[]): Promise<void> {
    const list = await this.makeList(record, record.dataFolder, launch, listShippedFiles);
    const top = topAreaOf(list);
    for (const { entry, shipped } of inherited) if (shipped) top?.entries.set(entry, shipped);
    const { folder } = this.workArea.revision(record.revision);
    await Promise.all([writeFileList(folder, list), listPackages(folder, list)]);
    this.opened.set(record.revision, Promise.resolve(new RevisionFiles(folder, list, true)));
  }

  /** Gives a list to each revision that an earlier release left. A failure is tried again at the next start. */
  async guessMissingLists(application: ApplicationRecord): Promise<void> {
    for (const record of revisionsOf(application)) {
      const { revision, launch } = record;
      // Only the current revision's list is read, since the start needs no other.
      const hasList =
        record === application
          ? await this.of(revision)
          : existsSync(fileListIn(this.workArea.revision(revision).folder));
      if (launch && !hasList) await this.guessList(record, launch, application).catch(() => undefined);
    }
  }

  private async guessList(
    record: RevisionRecord,
    launch: LaunchSpec,
    application: ApplicationRecord,
  ): Promise<void> {
    const { folder, content } = this.workArea.revision(record.revision);
    if (!existsSync(content)) return;
    const deployedAt = new Date(record.deployedAt);
    const guessed = await this.makeList(record, application.dataFolder, launch, (area, isWritable) =>
      isWritable ? guessShippedFiles(area, deployedAt.getTime()) : listShippedFiles(area, false),
    );
    const list = { ...guessed, isGuessed: true };
    const files = new RevisionFiles(folder, list, true);
    this.opened.set(record.revision, Promise.resolve(files));
    await files.takeData(record === application ? undefined : deployedAt);
    await writeFileList(folder, list);
  }

  private async makeList(
    { name, type, revision }: RevisionRecord,
    dataFolder: string,
    launch: LaunchSpec,
    listEntries: (folder: string, isWritable: boolean) => Promise<Area['entries']>,
  ): Promise<FileList> {
    const { id, content } = this.workArea.revision(revision);
    const writable = this.runtimes.writableFoldersOf(launch, { id, content });
    const isWritable = writable !== undefined;
    const areas: Area[] = [];
    const modules = [...(writable?.modules ?? [])].map(
      ([module, folder]) => [folderNameOf(`@${module}`), folder] as const,
    );
    for (const [area, folder] of [[TOP, writable?.top ?? content] as const, ...modules])
      areas.push({ name: area, folder, entries: await listEntries(folder, isWritable) });
    return { owner: { name, type, dataFolder }, madeAt: Date.now(), isWritable, areas };
  }
}
