/** Saves what applications wrote in a working directory from the time when the JVM had no lasting one. */
import { cp, lstat, readdir } from 'node:fs/promises';
import path from 'node:path';
import { errorCode, ifPresent, makeFolder, removeTree } from '../../support/files';
import { rename } from '../../support/rename';

const TOMCAT_WORK_FOLDER = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const EQUINOX_STORAGE = 'equinox';

/**
 * Moves each file to the same path in `lasting`. A file whose place is taken goes to `recovered`, as do bundles' data
 * areas, which Equinox knew only by number. Returns false if there was nothing to move.
 */
export async function rescueFiles(source: string, lasting: string): Promise<boolean> {
  const aside = path.join(lasting, 'recovered', path.basename(source));
  let hasMoved = false;
  for (const entry of await readdir(source, { withFileTypes: true })) {
    const { name } = entry;
    if (entry.isDirectory() && (name === EQUINOX_STORAGE || TOMCAT_WORK_FOLDER.test(name))) continue;
    await merge(path.join(source, name), path.join(lasting, name), path.join(aside, name));
    hasMoved = true;
  }
  const bundles = path.join(source, EQUINOX_STORAGE, 'org.eclipse.osgi');
  for (const number of (await ifPresent(readdir(bundles))) ?? []) {
    const area = path.join(bundles, number, 'data');
    if (!(await ifPresent(readdir(area)))?.length) continue;
    await move(area, path.join(aside, `bundle-${number}`));
    hasMoved = true;
  }
  return hasMoved;
}

async function merge(source: string, target: string, aside: string): Promise<void> {
  const existing = await ifPresent(lstat(target));
  if (!existing) return move(source, target);
  if (!existing.isDirectory() || !(await lstat(source)).isDirectory()) return move(source, aside);
  for (const name of await readdir(source))
    await merge(path.join(source, name), path.join(target, name), path.join(aside, name));
}

/** Across disks the copy gets its name only when it is whole, so that no application opens half a file. */
async function move(source: string, target: string): Promise<void> {
  await makeFolder(path.dirname(target));
  try {
    await rename(source, target);
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    const draft = `${target}.dm-studio-draft`;
    await removeTree(draft);
    await cp(source, draft, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    await rename(draft, target);
    await removeTree(source);
  }
}
