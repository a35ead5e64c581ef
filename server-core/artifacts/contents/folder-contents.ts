import { readdirSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { ifPresent, isFile, isInside } from '../../support/files';
import { readBytes } from '../../support/text';
import type { ReadContext } from '../limits';
import { copyFolder, type CopyOptions } from '../unpack/folder';
import type { TreeWriter } from '../unpack/tree-writer';
import { withoutSystemFiles, type Child, type Contents } from './contents';
import { ZipContents } from './zip-contents';

export class FolderContents implements Contents {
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
    const full = path.join(this.root, file);
    return isInside(this.root, full) && !file.includes('\0') && (await isFile(full));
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
    return (await this.has(file)) ? readBytes(path.join(this.root, file), limit) : undefined;
  }

  enter<Result>({ name }: Child, use: (inner: Contents) => Promise<Result>): Promise<Result> {
    return withPath(path.join(this.root, name), this.context, use);
  }

  copyTo(tree: TreeWriter, options: CopyOptions): Promise<void> {
    return copyFolder(this.root, tree, options);
  }

  private async *walk(): AsyncGenerator<string> {
    const yielder = new EventLoopYielder();
    const folders = [''];
    for (const folder of folders) {
      await yielder.yieldIfDue();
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
