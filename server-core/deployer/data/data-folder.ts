import { mkdir, readdir } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { failure, reasonOf } from '../../api/failure';
import { errorCode, ifPresent, makeFolder, removeTree } from '../../support/files';
import { rename } from '../../support/rename';
import { writeAtomically } from '../../support/write-atomically';
import { syncFolder } from '../storage/durable-file';
import { keyOf, type FileChange } from './file-changes';
import { entrySchema, readJson } from './file-list';
import { PARTIAL_SUFFIX } from './file-roles';
import { entryOf } from './list-files';
import { placeFiles } from './place-files';
import { statsOf, walk } from './walk';

/** The files that an undeployed application had written in its own folder. */
const KEPT = 'kept-files';
/** A folder for each occasion on which files could not stay where the application had written them. */
const SET_ASIDE = 'set-aside';

const keptSchema = z.object({
  type: z.string(),
  isGuessed: z.boolean().optional(),
  changes: z.array(
    z.object({
      area: z.string(),
      entry: z.string(),
      shipped: entrySchema.optional(),
      isDeleted: z.boolean(),
      isUncertain: z.boolean().optional(),
    }),
  ),
});

/** The changes that an application of some type has made to the files that it came with. */
export interface ChangeSet {
  readonly type: string;
  readonly isGuessed?: boolean;
  readonly changes: readonly FileChange[];
}

/** An application's data folder. All in it is the application's, but for two folders that the server fills. */
export class DataFolder {
  private readonly kept: string;

  constructor(readonly path: string) {
    this.kept = this.pathOf(KEPT);
  }

  async create(): Promise<void> {
    await makeFolder(this.path).catch((error: unknown) => {
      throw failure('SPDE3113E', { folder: this.path }, { reason: reasonOf(error) });
    });
  }

  /** The first file that the application itself has stored here. */
  findOwnFile(): Promise<string | undefined> {
    return this.findFile((entry) => entry === SET_ASIDE || entry.startsWith(KEPT));
  }

  async isEmpty(): Promise<boolean> {
    return (await this.findFile()) === undefined;
  }

  async measure(): Promise<number> {
    let bytes = 0;
    for await (const { stats } of walk(this.path)) if (stats.isFile()) bytes += stats.size;
    return bytes;
  }

  /** Gives the folder that the files are now in as well. The originals stay. */
  async setAside(changes: readonly FileChange[], { isCopied = false } = {}): Promise<string> {
    const folder = await this.newSetAsideFolder();
    await placeIn(folder, changes, !isCopied);
    return folder;
  }

  /** Adds files to what `setAllAside` has moved. Gives false, and adds none, if that already has kept files. */
  async addToSetAside(folder: string, changes: readonly FileChange[]): Promise<boolean> {
    const kept = path.join(folder, KEPT);
    if (statsOf(kept)) return false;
    await placeIn(kept, changes, true);
    return true;
  }

  /** Moves all but what is already set aside. Gives where it went, or `undefined` if there was nothing. */
  async setAllAside(): Promise<string | undefined> {
    if ((await this.findFile((entry) => entry === SET_ASIDE)) === undefined) return undefined;
    const folder = await this.newSetAsideFolder();
    await moveChildren(this.path, folder, SET_ASIDE).catch(async (error: unknown) => {
      await moveChildren(folder, this.path);
      throw error;
    });
    return folder;
  }

  /** Undoes `setAllAside`. Files that have been stored since are set aside in their turn. */
  async takeBack(folder: string): Promise<void> {
    await this.setAllAside();
    for (const name of await readdir(folder)) await removeTree(this.pathOf(name));
    await moveChildren(folder, this.path);
    await removeTree(folder);
  }

  hasKeptFiles(): boolean {
    return statsOf(this.kept) !== undefined;
  }

  /** Keeps an undeployed application's files for its next deployment. They appear all at once, or not at all. */
  async keep({ type, isGuessed, changes }: ChangeSet): Promise<void> {
    const partial = this.kept + PARTIAL_SUFFIX;
    await removeTree(partial);
    await makeFolder(partial);
    const present = changes.filter(({ written }) => written);
    await placeIn(path.join(partial, 'files'), present, true);
    const listed = changes.map(({ area, entry, shipped, written, isUncertain }) => ({
      area,
      entry,
      shipped,
      isDeleted: !written,
      isUncertain,
    }));
    await writeAtomically(
      path.join(partial, 'changes.json'),
      JSON.stringify({ type, isGuessed, changes: listed }),
    );
    await rename(partial, this.kept);
    await syncFolder(this.path);
  }

  /** Takes the files as they now are, since their owner may have edited or removed some. */
  async readKept(): Promise<ChangeSet | undefined> {
    const stored = await readJson(path.join(this.kept, 'changes.json'), keptSchema);
    const changes = stored?.changes.flatMap(({ isDeleted, ...change }) => {
      const file = path.join(this.kept, 'files', keyOf(change));
      const stats = statsOf(file);
      const written = stats && entryOf({ entry: change.entry, file, stats });
      return isDeleted ? { ...change, file } : written ? { ...change, file, written } : [];
    });
    return stored && changes && { ...stored, changes };
  }

  /** The rename comes first, so that a kill can't leave half of the kept files to pass for all. */
  async removeKept(): Promise<void> {
    const partial = this.kept + PARTIAL_SUFFIX;
    await removeTree(partial);
    await ifPresent(rename(this.kept, partial));
    await removeTree(partial);
  }

  async setKeptAside(): Promise<void> {
    await rename(this.kept, path.join(await this.newSetAsideFolder(), KEPT));
  }

  private async findFile(isSkipped?: (entry: string) => boolean): Promise<string | undefined> {
    for await (const { entry, stats } of walk(this.path, isSkipped)) if (!stats.isDirectory()) return entry;
    return undefined;
  }

  private async newSetAsideFolder(): Promise<string> {
    await makeFolder(this.pathOf(SET_ASIDE));
    for (let time = Date.now(); ; time++) {
      const folder = this.pathOf(SET_ASIDE, new Date(time).toISOString().replaceAll(':', '-'));
      try {
        await mkdir(folder);
        return folder;
      } catch (error) {
        if (errorCode(error) !== 'EEXIST') throw error;
      }
    }
  }

  private pathOf(...names: string[]): string {
    return path.join(this.path, ...names);
  }
}

function placeIn(folder: string, changes: readonly FileChange[], isShared: boolean): Promise<void> {
  return placeFiles(
    changes.map((change) => ({ change, destination: path.join(folder, keyOf(change)), isShared })),
  );
}

async function moveChildren(from: string, to: string, except?: string): Promise<void> {
  for (const name of await readdir(from))
    if (name !== except) await rename(path.join(from, name), path.join(to, name));
}
