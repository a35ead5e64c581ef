import type { Dirent } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { failure } from '../../api/failure';
import { isFile, isInside } from '../../support/files';
import type { TreeWriter } from './tree-writer';

const COPIES_AT_ONCE = 16;

export interface FolderCopyOptions {
  readonly location: string;
  /** The server's work folder, which may lie inside the folder being copied. */
  readonly exclude: string;
}

/** Copies a folder so that the copy stands alone. */
export async function copyFolder(
  folder: string,
  tree: TreeWriter,
  options: FolderCopyOptions,
): Promise<void> {
  const root = await realpath(folder);
  const excluded = await realpath(options.exclude);
  const isNodePackage = await isFile(path.join(root, 'package.json'));
  const limit = pLimit(COPIES_AT_ONCE);
  /** Real folders that are in the copy, with their entry names, so a link into one stays a link. */
  const copied = new Map([[root, '']]);

  async function copyChildren(real: string, prefix: string): Promise<void> {
    const children = (await readdir(real, { withFileTypes: true })).filter(({ name }) => name !== '.git');
    const placeOf = ({ name }: Dirent): [string, string] => [
      path.join(real, name),
      path.posix.join(prefix, name),
    ];
    const files = children
      .filter((child) => child.isFile())
      .map((file) => limit(copyEntry, ...placeOf(file)));
    // Every copy must have ended before a failure leads to the removal of the tree.
    await Promise.allSettled(files);
    await Promise.all(files);
    for (const child of children) {
      if (child.isDirectory()) await copyEntry(...placeOf(child));
      else if (child.isSymbolicLink()) await copyLink(...placeOf(child));
    }
  }

  async function copyEntry(real: string, entry: string): Promise<void> {
    const facts = await stat(real);
    if (facts.isFile()) await tree.addCopy(entry, facts, real);
    if (!facts.isDirectory() || real === excluded) return;
    await tree.addFolder(entry);
    await copyChildren(real, entry);
  }

  async function copyLink(link: string, entry: string): Promise<void> {
    const target = await realpath(link).catch(() => undefined);
    if (target === undefined) return;
    for (const [real, prefix] of copied) {
      if (!isInside(real, target)) continue;
      const targetEntry = path.join(prefix, path.relative(real, target));
      return tree.addLink(entry, path.relative(path.dirname(entry), targetEntry) || '.');
    }
    // Workspaces and `npm link` put links to other folders in node_modules; .env is often one too.
    if (!isNodePackage || isInside(target, root))
      throw failure('SPDE3001E', { entry, location: options.location });
    copied.set(target, entry);
    return copyEntry(target, entry);
  }

  await copyChildren(root, '');
}
