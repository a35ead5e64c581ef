import { readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { ifPresent, isInside, isMissing, SMALL_BYTES } from '../../support/files';
import { checkSize } from '../../support/text';
import type { ReadContext } from '../limits';
import { copyFolder, type CopyOptions } from '../unpack/folder';
import type { TreeWriter } from '../unpack/tree-writer';
import { withoutSystemFiles, type Child, type Contents } from './contents';
import { ZipContents } from './zip-contents';

export class FolderContents implements Contents {
  private readonly yielder = new EventLoopYielder();

  constructor(
    private readonly root: string,
    private readonly context: ReadContext,
  ) {}

  async children(): Promise<Child[]> {
    const children = (await readdir(this.root)).map(async (name) => {
      const stats = await ifPresent(stat(path.join(this.root, name)));
      return { name, isFolder: stats?.isDirectory() ?? false };
    });
    return withoutSystemFiles(await Promise.all(children));
  }

  async has(file: string): Promise<boolean> {
    await this.yielder.yieldIfDue();
    return this.statsOfFile(file) !== undefined;
  }

  async list(): Promise<string[]> {
    const files: string[] = [];
    for await (const file of this.walk()) files.push(file);
    return files;
  }

  async find(pattern: RegExp): Promise<string | undefined> {
    for await (const file of this.walk()) if (pattern.test(file)) return file;
    return undefined;
  }

  async read(file: string, limit: number): Promise<Buffer | undefined> {
    await this.yielder.yieldIfDue();
    const stats = this.statsOfFile(file);
    if (!stats) return undefined;
    checkSize(stats.size, limit);
    const full = path.join(this.root, file);
    return stats.size < SMALL_BYTES ? readFileSync(full) : readFile(full);
  }

  enter<Result>({ name }: Child, use: (inner: Contents) => Promise<Result>): Promise<Result> {
    return withPath(path.join(this.root, name), this.context, use);
  }

  copyTo(tree: TreeWriter, options: CopyOptions): Promise<void> {
    return copyFolder(this.root, tree, options);
  }

  /** Synchronous, since each of a WAR's classes is read, and a trip to the thread pool takes longer than the reading. */
  private statsOfFile(file: string): Stats | undefined {
    const full = path.join(this.root, file);
    if (!isInside(this.root, full) || file.includes('\0')) return undefined;
    try {
      const stats = statSync(full, { throwIfNoEntry: false });
      return stats?.isFile() ? stats : undefined;
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }

  private async *walk(): AsyncGenerator<string> {
    const folders = [''];
    for (const folder of folders) {
      await this.yielder.yieldIfDue();
      for (const child of readdirSync(path.join(this.root, folder), { withFileTypes: true })) {
        const entry = path.posix.join(folder, child.name);
        if (child.name === 'node_modules') continue;
        if (child.isDirectory()) folders.push(entry);
        else yield entry;
      }
    }
  }
}

/** Opens a folder or a zip. */
export async function withPath<Result>(
  location: string,
  context: ReadContext,
  use: (contents: Contents) => Promise<Result>,
): Promise<Result> {
  const stats = await stat(location);
  return stats.isDirectory()
    ? use(new FolderContents(location, context))
    : ZipContents.withFile(location, stats.size, context, use);
}
