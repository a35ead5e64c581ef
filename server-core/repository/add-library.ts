import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../api/failure';
import { makeFolder } from '../support/files';
import { writeAtomically } from '../support/write-atomically';
import type { Repository } from './repository';

/** Puts a library where the repository finds it, over any earlier copy in `folder`. Returns its path. */
export async function addLibrary(
  { name, version, file }: { readonly name: string; readonly version: string; readonly file: string },
  folder: string,
  repository: Repository,
): Promise<string> {
  const pathInUse = async (): Promise<string | undefined> =>
    (await repository.current()).named('library', name).find(({ listing }) => listing.version === version)
      ?.path;
  const refuse = (reason: string): never => {
    throw failure('SPDE3068E', { library: name }, { reason });
  };
  const earlier = await pathInUse();
  const bytes = await readFile(file);
  if (earlier !== undefined && path.dirname(earlier) !== folder)
    return bytes.equals(await readFile(earlier))
      ? earlier
      : refuse(`Another version ${version} is in '${earlier}'.`);

  const target =
    earlier ?? path.join(folder, `${encodeURIComponent(name).replace(/^\./, '%2E')}-${version}.libd`);
  try {
    await makeFolder(folder);
    await writeAtomically(target, bytes);
  } catch (error) {
    refuse(reasonOf(error));
  }
  if (await pathInUse()) return target;
  await rm(target);
  return refuse(`No repository in the chain searches '${folder}'.`);
}
