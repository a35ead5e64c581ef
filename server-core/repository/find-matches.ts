import type { Dirent } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { isMissing } from '../support/files';
import { ANY_FOLDERS, type SearchPattern, type Segment } from './search-pattern';

/** The files and folders that match, in a fixed order. Wildcards pass over hidden names. */
export async function findMatches(
  { root, segments }: SearchPattern,
  onUnreadable: (folder: string, error: unknown) => void,
): Promise<string[]> {
  const matches = new Set<string>();
  const followedLinks = new Set<string>();

  const childrenOf = (folder: string): Promise<Dirent[]> =>
    readdir(folder, { withFileTypes: true }).then(
      (children) =>
        children
          .filter(({ name }) => !name.startsWith('.'))
          .sort((one, other) => (one.name < other.name ? -1 : 1)),
      (error: unknown) => {
        if (!isMissing(error)) onUnreadable(folder, error);
        return [];
      },
    );

  /** A link may lead back up, so each target is entered once. */
  async function mayEnter(folder: string, child: Dirent): Promise<boolean> {
    if (!child.isSymbolicLink()) return child.isDirectory();
    const target = await realpath(path.join(folder, child.name)).catch(() => undefined);
    return target !== undefined && !followedLinks.has(target) && Boolean(followedLinks.add(target));
  }

  async function walk(at: string, remaining: readonly Segment[]): Promise<void> {
    const [segment, ...rest] = remaining;
    if (segment === undefined) return void matches.add(at);
    if (typeof segment === 'string' && segment !== ANY_FOLDERS) return walk(path.join(at, segment), rest);
    const children = await childrenOf(at);
    if (segment instanceof RegExp) {
      for (const { name } of children) if (segment.test(name)) await walk(path.join(at, name), rest);
    } else if (at === root || !isArtifact(children)) {
      await walk(at, rest);
      for (const child of children)
        if (await mayEnter(at, child)) await walk(path.join(at, child.name), remaining);
    }
  }

  const isFolder = segments.length === 0 && (await stat(root).catch(() => undefined))?.isDirectory();
  await walk(root, isFolder && !(await childrenOf(root)).some(isMetaInf) ? [/./] : segments);
  return [...matches];
}

/** True for an unpacked bundle or package, whose files are not searched for further artifacts. */
function isArtifact(children: readonly Dirent[]): boolean {
  return children.some((child) => isMetaInf(child) || child.name === 'package.json');
}

function isMetaInf({ name }: Dirent): boolean {
  return /^META-INF$/i.test(name);
}
