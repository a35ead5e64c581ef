import { existsSync, lstatSync, type Stats } from 'node:fs';
import { readlink, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { failure } from '../../api/failure';
import { isFile, isInside } from '../../support/files';
import { contentNamesOf } from '../folder-names';
import { withoutHomeContent } from '../homes';
import { WAR_NAME } from '../war';
import { leadsToData } from './data-links';
import type { TreeWriter } from './tree-writer';

const IN_PACKAGES = /(^|\/)node_modules(\/|$)/;
const BELOW_PACKAGES = /(^|\/)node_modules\//;

export interface CopyOptions {
  readonly location: string;
  /** The server's work folder, which may lie inside the folder being copied. */
  readonly exclude: string;
  /** The server's other folders, which its config may have put outside its home. */
  readonly serverFolders?: readonly string[];
  /** True for an entry that the copy has already, or does not need. */
  readonly isSkipped?: (entry: string) => boolean;
  /** The application's own folder, if the one being copied is a larger one around that. */
  readonly application?: string;
  /** A link from a Node app or a WAR to data outside it stays a link. */
  readonly keepsDataLinks?: boolean;
}

/** Copies a folder so that the copy stands alone, but for any links to data that it is to keep. */
export async function copyFolder(folder: string, tree: TreeWriter, options: CopyOptions): Promise<void> {
  const root = await realpath(folder);
  const excluded = await realpath(options.exclude);
  const serverFolders = await Promise.all(
    (options.serverFolders ?? []).map((each) => realpath(each).catch(() => each)),
  );
  const isWorkCopy = isInside(excluded, root);
  const has = (name: string): Promise<boolean> => isFile(path.join(options.application ?? root, name));
  const isSurelyNodeApp = (await has('package.json')) && !(await has('index.html'));
  const keepsDataLinks =
    options.keepsDataLinks && (isWorkCopy || isSurelyNodeApp || isWar(root, options.location));
  /**
   * Maps each copied real path to its entry name, so that a link to something already copied stays a link.
   */
  const copied = new Map([[root, '']]);

  async function copyChildren(real: string, prefix: string): Promise<void> {
    for (const name of withoutHomeContent(real, contentNamesOf(real))) {
      const child = path.join(real, name);
      await copyEntry(child, prefix ? `${prefix}/${name}` : name, lstatSync(child));
    }
  }

  /** Sockets, pipes and devices are left out. */
  async function copyEntry(real: string, entry: string, stats: Stats): Promise<void> {
    if (options.isSkipped?.(entry)) return;
    const isShared = isWorkCopy && BELOW_PACKAGES.test(entry);
    if (stats.isFile()) await tree.addCopy(entry, stats, real, isShared);
    if (stats.isSymbolicLink()) await copyLink(real, entry);
    if (!stats.isDirectory() || real === excluded || serverFolders.includes(real)) return;
    await tree.addFolder(entry);
    await copyChildren(real, entry);
  }

  async function copyLink(link: string, entry: string): Promise<void> {
    const target = await realpath(link).catch(() => undefined);
    if (keepsDataLinks && isInside(root, link) && (await keepIfData(link, entry, target))) return;
    if (target === undefined) return;
    for (const [real, prefix] of copied) {
      if (!isInside(real, target)) continue;
      const targetEntry = path.join(prefix, path.relative(real, target));
      return tree.addLink(entry, path.relative(path.dirname(entry), targetEntry) || '.');
    }
    // Workspaces, `npm link` and shared .env files link outside. A site's link would publish its target.
    const mayFollow = isSurelyNodeApp || BELOW_PACKAGES.test(entry);
    if (!mayFollow || isInside(target, root))
      throw failure('SPDE3001E', { entry, location: options.location });
    copied.set(target, entry);
    return copyEntry(target, entry, lstatSync(target));
  }

  /** A link whose target is missing is kept too: the application may create it, or its disk may be away. */
  async function keepIfData(link: string, entry: string, real: string | undefined): Promise<boolean> {
    const target = real ?? path.resolve(path.dirname(link), await readlink(link));
    if (isInside(root, target) || isInside(target, root) || isInside(excluded, target)) return false;
    const stats = await stat(target).catch(() => undefined);
    if (stats && !stats.isDirectory() && !stats.isFile()) return false;
    const isFolder = stats?.isDirectory() ?? path.extname(target) === '';
    // A work copy's links were judged when it was made, and what was written through them since changes nothing.
    const isData = isWorkCopy ? !IN_PACKAGES.test(entry) : leadsToData(entry, target, isFolder);
    if (isData) await tree.addOutsideLink(entry, target, isFolder);
    return isData;
  }

  await copyChildren(root, '');
}

/** A folder that is only named like a WAR is not enough: a link that is its one entry would be served as its root. */
function isWar(root: string, location: string): boolean {
  const signs = WAR_NAME.test(location) ? ['WEB-INF', 'index.html'] : ['WEB-INF/web.xml'];
  return signs.some((name) => existsSync(path.join(root, name)));
}
