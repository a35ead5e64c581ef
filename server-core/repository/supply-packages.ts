import path from 'node:path';
import { FolderContents } from '../artifacts/contents/folder-contents';
import { copyPlace } from '../artifacts/contents/places';
import type { ReadContext } from '../artifacts/limits';
import { findInstalledPackage, fits } from '../artifacts/node/installed-package';
import { PACKAGE_NAME, parsePackageSummary } from '../artifacts/node/packed-package';
import { wrapperOf } from '../artifacts/read-manifest';
import { unpackArchive } from '../artifacts/unpack/archive';
import { isFile, removeTree } from '../support/files';
import { rename } from '../support/rename';
import { readBytes } from '../support/text';
import type { Repository } from './repository';
import type { RepositorySnapshot } from './snapshot';

export interface SupplyContext {
  readonly repository: Repository;
  readonly workDirectory: string;
  readonly context: ReadContext;
}

/** Packages whose versions need each other would nest for ever. Deeper dependencies are left to npm. */
const DEEPEST_NESTING = 8;

/**
 * Unpacks into `root`'s node_modules the dependencies that it lacks and the repository has, and then theirs.
 * Returns the names of the dependencies that are still missing.
 */
export async function supplyPackages(root: string, supplier: SupplyContext): Promise<string[]> {
  const missing = new Set<string>();
  let snapshot: RepositorySnapshot | undefined;
  // Each item is a package's folder, followed by the folders whose node_modules that package can see. The
  // list grows while it is walked.
  const queue: (readonly [string, ...string[]])[] = [[root]];
  for (const lookup of queue) {
    const [dependant] = lookup;
    const { dependencies } = parsePackageSummary(await readBytes(path.join(dependant, 'package.json')));
    for (const [name, range] of Object.entries(dependencies)) {
      const visible = await findInstalledPackage(lookup, name);
      if (visible && fits(visible, range)) continue;
      snapshot ??= await supplier.repository.current();
      const source =
        PACKAGE_NAME.test(name) && lookup.length < DEEPEST_NESTING && snapshot.findPackage(name, range);
      if (source) {
        const folder = path.join(visible ? dependant : root, 'node_modules', name);
        await unpackPackage(source, folder, supplier);
        queue.push(visible ? [folder, ...lookup] : [folder, root]);
      } else {
        missing.add(name);
      }
    }
  }
  return [...missing];
}

async function unpackPackage(
  source: string,
  folder: string,
  { workDirectory, ...supplier }: SupplyContext,
): Promise<void> {
  const context = { ...supplier.context, location: source };
  await removeTree(folder);
  if (!(await isFile(source))) return copyPlace({ path: source, inner: [] }, folder, workDirectory, context);
  const staging = `${folder}.unpacking`;
  await unpackArchive(source, staging, context);
  const wrapper = await wrapperOf(new FolderContents(staging, context));
  await rename(path.join(staging, wrapper?.name ?? ''), folder);
  await removeTree(staging);
}
