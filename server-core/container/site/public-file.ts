import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { isInside } from '../../support/files';

const PRIVATE_SEGMENT = /^((WEB|META)-INF$|\.(?!well-known$))/i;
const SERVER_SIDE_SOURCE = /\.(jsp[xf]?|tagx?|class|php|aspx?)$/i;
const NOT_ASCII = /[^\0-\x7f]/;

export interface Found {
  readonly root: string;
  /** The path relative to the root, with links resolved. */
  readonly file: string;
  readonly isFolder: boolean;
}

/** Checks the real path, so that links, letter case and Windows' short names can't disguise a private file. */
export async function findPublicFile(root: string, wanted: string): Promise<Found | undefined> {
  try {
    const real = await realpath(path.join(root, wanted)).catch((error: unknown) => {
      if (!NOT_ASCII.test(wanted)) throw error;
      return findInAnyForm(root, wanted);
    });
    const file = path.relative(root, real);
    const isPrivate = file.split(path.sep).some((segment) => PRIVATE_SEGMENT.test(segment));
    if (!isInside(root, real) || isPrivate || SERVER_SIDE_SOURCE.test(file)) return undefined;
    return { root, file, isFolder: (await stat(real)).isDirectory() };
  } catch {
    return undefined;
  }
}

/** macOS writes `é` in a name as `e` and an accent, and pages ask for it as one character. Either finds the other. */
async function findInAnyForm(root: string, wanted: string): Promise<string> {
  let found = root;
  for (const segment of path.posix.normalize(`/${wanted}`).split('/')) {
    const names = NOT_ASCII.test(segment) ? await readdir(found) : [];
    found = path.join(found, names.find((name) => name.normalize() === segment.normalize()) ?? segment);
  }
  return realpath(found);
}
