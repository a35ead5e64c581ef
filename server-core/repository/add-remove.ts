/** Putting artifacts into the home's repository, and taking them out. */
import { existsSync } from 'node:fs';
import { cp, rename, stat } from 'node:fs/promises';
import path from 'node:path';
import { Failure, failure, reasonOf } from '../api/failure';
import { explain } from '../api/message';
import type { Limits } from '../artifacts/limits';
import { headerIn } from '../artifacts/modular/model';
import { isInside, makeFolder, removeTree } from '../support/files';
import type { Listing } from './listing';
import { readRepositoryFile } from './read-file';
import type { Repository } from './repository';

/**
 * Copies an artifact into the repository and returns its new path. An artifact that the repository would not
 * list is refused, and nothing is overwritten.
 */
export async function addToRepository(
  file: string,
  root: string,
  repository: Repository,
  limits: Limits,
  label = file,
): Promise<string> {
  const refuse = (reason: string): never => {
    throw failure('SPOP3004E', { file: label }, { reason });
  };
  const context = { location: file, limits, signal: new AbortController().signal };
  const parsed = await stat(file)
    .then((stats) => readRepositoryFile(stats, context))
    .catch((error: unknown) =>
      refuse(error instanceof Failure ? explain(error.problem).message : reasonOf(error)),
    );
  if (!parsed)
    return refuse('It is not a bundle, a library, a PAR, a plan, a configuration or an npm package.');
  const { type, name, version } = parsed.listing;
  const duplicate = (await repository.current())
    .named(type, name)
    .find(({ listing }) => listing.version === version);
  if (duplicate) refuse(`'${name}' version ${version} is already there, as '${duplicate.path}'.`);

  const folder = path.join(root, type === 'library' ? 'libraries' : 'bundles', 'usr');
  const target =
    freePathIn(folder, path.basename(file), dependsOnFileName(parsed.listing) ? '' : version) ??
    refuse(`'${path.basename(file)}' is in the way.`);
  // Copy to a path outside the searched folders first, so that a sweep never sees a partial copy.
  const temporary = path.join(root, `.arriving-${process.hrtime.bigint()}`);
  try {
    await makeFolder(folder);
    await cp(file, temporary, {
      recursive: true,
      dereference: true,
      filter: (each) => path.basename(each) !== '.git',
    });
    await rename(temporary, target);
  } catch (error) {
    await removeTree(temporary);
    refuse(reasonOf(error));
  }
  if ((await repository.current()).entries.some((entry) => entry.path === target)) return target;
  await removeTree(target);
  return refuse(`No repository in the chain searches '${folder}'.`);
}

export async function removeFromRepository(
  file: string,
  root: string,
  repository: Repository,
): Promise<void> {
  const { entries } = await repository.current();
  const isListed = [...entries, ...repository.skipped].some((each) => each.path === file);
  if (!isListed || !isInside(root, file)) throw failure('SPOP3005E', { file });
  await removeTree(file).catch((error: unknown) => {
    throw failure('SPOP3005E', { file }, { reason: reasonOf(error) });
  });
  await repository.current();
}

/** True if renaming the file would make it another configuration, or move a WAR to another context path. */
function dependsOnFileName(listing: Listing): boolean {
  if (listing.type !== 'bundle') return listing.type === 'configuration';
  return listing.facts.type === 'war' && !headerIn(listing.facts.headers, 'Web-ContextPath');
}

/** Adds the version to a file name that is taken, since builds often give every version the same name. */
function freePathIn(folder: string, name: string, version: string): string | undefined {
  const versioned = name.replace(
    /(\.tar\.gz|\.[^.]*)?$/i,
    (extension) => `-${encodeURIComponent(version)}${extension}`,
  );
  return (version ? [name, versioned] : [name])
    .map((each) => path.join(folder, each))
    .find((each) => !existsSync(each));
}
