/**
 * Express 5 refuses to send a file whose path has a dot folder, and Linux's place for data is below `.local`. Node
 * resolves links, so only a real path without one will do.
 */
import { existsSync } from 'node:fs';
import { lstat, mkdir, readlink, realpath, rename, rm, symlink } from 'node:fs/promises';
import path from 'node:path';
import { findRunningServers } from '../../management/control/home-lock';
import { firstDotFolderOf, ifPresent, makeFolder } from '../../support/files';

const NAME = 'dm-studio-home';

/**
 * Moves a home beside the first dot folder in its path, and leaves a link in its place. Gives the new path if there
 * was a home to move. A home that is in use, or that can't be moved in one step, stays where it is.
 */
export async function moveOutOfDotFolder(home: string): Promise<string | undefined> {
  const draft = `${home}.link`;
  await makeFolder(path.dirname(home));
  const dotFolder = firstDotFolderOf(await realpath(path.dirname(home)));
  if (!dotFolder) return undefined;
  // The link is made first, so after a kill in between it still says where the home has gone.
  if (!(await ifPresent(lstat(home))) && existsSync(draft)) await rename(draft, home);
  const stats = await ifPresent(lstat(home));
  if (stats?.isSymbolicLink()) {
    // Deleting the folder is a way to start afresh.
    const target = await readlink(home);
    if (path.basename(target).startsWith(NAME)) await makeFolder(path.resolve(path.dirname(home), target));
    return undefined;
  }
  if (stats && (await findRunningServers(home)).length > 0) return undefined;

  const target = freePathIn(path.dirname(dotFolder));
  try {
    await rm(draft, { force: true });
    await symlink(target, draft, 'junction');
    await (stats ? rename(home, target) : mkdir(target));
  } catch {
    await rm(draft, { force: true });
    return undefined;
  }
  await rename(draft, home);
  return stats && target;
}

function freePathIn(parent: string): string {
  for (let number = 1; ; number++) {
    const candidate = path.join(parent, number === 1 ? NAME : `${NAME}-${number}`);
    if (!existsSync(candidate)) return candidate;
  }
}
