import { lstatSync, type Stats } from 'node:fs';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { failure } from '../../api/failure';
import { isFile, isInside } from '../../support/files';
import { contentNamesOf } from '../folder-names';
import type { TreeWriter } from './tree-writer';

export interface CopyOptions {
  readonly location: string;
  /** The server's work folder, which may lie inside the folder being copied. */
  readonly exclude: string;
  /** Entries that the copy has already. */
  readonly present?: ReadonlySet<string>;
}

/** Copies a folder so that the copy stands alone. */
export async function copyFolder(folder: string, tree: TreeWriter, options: CopyOptions): Promise<void> {
  const root = await realpath(folder);
  const excluded = await realpath(options.exclude);
  const isWorkCopy = isInside(excluded, root);
  const has = (name: string): Promise<boolean> => isFile(path.join(root, name));
  const isSurelyNodeApp = (await has('package.json')) && !(await has('index.html'));
  /**
   * Maps each copied real path to its entry name, so that a link to something already copied stays a link.
   */
  const copied = new Map([[root, '']]);

  async function copyChildren(real: string, prefix: string): Promise<void> {
    for (const name of contentNamesOf(real)) {
      const child = path.join(real, name);
      await copyEntry(child, prefix ? `${prefix}/${name}` : name, lstatSync(child));
    }
  }

  /** Sockets, pipes and devices are left out. */
  async function copyEntry(real: string, entry: string, stats: Stats): Promise<void> {
    if (options.present?.has(entry)) return;
    const isShared = isWorkCopy && /(^|\/)node_modules\//.test(entry);
    if (stats.isFile()) await tree.addCopy(entry, stats, real, isShared);
    if (stats.isSymbolicLink()) await copyLink(real, entry);
    if (!stats.isDirectory() || real === excluded) return;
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
    // Workspaces, `npm link` and shared .env files link outside. A site's link would publish its target.
    const mayFollow = isSurelyNodeApp || entry.startsWith('node_modules/');
    if (!mayFollow || isInside(target, root))
      throw failure('SPDE3001E', { entry, location: options.location });
    copied.set(target, entry);
    return copyEntry(target, entry, lstatSync(target));
  }

  await copyChildren(root, '');
}
