import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { EventLoopYielder } from '../../support/event-loop-yielder';

/**
 * The folder where tools cache what they built from the sources. The sources have changed, so the cache is
 * not shared.
 */
const BUILD_CACHE = '.cache';

/**
 * Gives a new work copy some folders of an earlier one, as hard links. No bytes are copied, yet each copy
 * stands alone and a package finds the right project above it. Returns the members of `folders` that the
 * earlier copy had.
 */
export async function shareFolders(
  earlier: string,
  copy: string,
  folders: readonly string[],
  signal: AbortSignal,
): Promise<Set<string>> {
  const shared = new Set(folders.filter((folder) => existsSync(path.join(earlier, folder))));
  const yielder = new EventLoopYielder();
  // The list grows while it is walked.
  const queue = [...shared];
  for (const folder of queue) {
    signal.throwIfAborted();
    mkdirSync(path.join(copy, folder), { recursive: true });
    for (const child of readdirSync(path.join(earlier, folder), { withFileTypes: true })) {
      const entry = path.join(folder, child.name);
      const [from, to] = [path.join(earlier, entry), path.join(copy, entry)];
      if (child.isFile()) shareFile(from, to);
      else if (child.isSymbolicLink()) copyLink(from, to);
      else if (child.isDirectory() && child.name !== BUILD_CACHE) queue.push(entry);
      await yielder.yieldIfDue();
    }
  }
  return shared;
}

function shareFile(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    // FAT and some network drives have no hard links.
    copyFileSync(from, to);
  }
}

/** The new link is relative, since a junction reads back as an absolute path into the earlier copy. */
function copyLink(from: string, to: string): void {
  const folder = path.dirname(from);
  const target = path.relative(folder, path.resolve(folder, readlinkSync(from))) || '.';
  symlinkSync(target, to, statSync(from, { throwIfNoEntry: false })?.isDirectory() ? 'junction' : 'file');
}
