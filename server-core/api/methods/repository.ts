import { z } from 'zod';
import type { Fetched } from '../fetching';
import type { Message } from '../message';
import type { ItemDetail, RepositoryItem, RepositoryOverview, SearchHit } from '../repository';
import { absolutePath, takes, text } from './method';

const withExt = z.boolean().optional();
/** The caller's own name for the call, under which it appears in the state's `fetches` and can be cancelled. */
const id = text.optional();
/** An artifact of `ext` has no file, and so a path such as `ext:name/version`. */
const itemPath = z.union([absolutePath, z.string().startsWith('ext:')], 'Expected an absolute path');

export const repositoryMethods = {
  /** With `withExt`, the list ends with the artifacts that the server itself offers. */
  listRepository: takes({ withExt }).returns<readonly RepositoryItem[]>(),
  getRepositoryOverview: takes({}).returns<RepositoryOverview>(),
  describeRepositoryItem: takes({ path: itemPath }).returns<ItemDetail>(),
  /**
   * Searches by exported package, or by class and file name. The first content search reads every artifact.
   */
  searchRepository: takes({
    by: z.enum(['package', 'content']),
    text,
    withExt,
    /** Also find a library by its members' packages. */
    withLibraries: z.boolean().optional(),
  }).returns<readonly SearchHit[]>(),
  /** Copies the artifact into the home's repository, and returns its path there. */
  addToRepository: takes({ path: absolutePath }).returns<string>(),
  /** As `addToRepository`, for `group:artifact:version` from Maven, or a package from npm. */
  fetchToRepository: takes({ artifact: text, id }).returns<string>(),
  /**
   * As `fetchToRepository`, but adds all or nothing, and passes over what is there already. With `wrap`, an artifact may
   * also be a jar's absolute path.
   */
  fetchAllToRepository: takes({
    artifacts: z.array(text).min(1),
    /** Also add the bundles that the artifacts need in order to resolve. */
    withDependencies: z.boolean().optional(),
    /** Make a bundle of any plain jar. */
    wrap: z.boolean().optional(),
    id,
  }).returns<readonly Fetched[]>(),
  /** Says why an item does not resolve, with a proposal if a search finds one. Gives nothing if it resolves. */
  findMissingBundles: takes({ path: absolutePath, id }).returns<Message | undefined>(),
  cancelFetch: takes({ id: text }).returns(),
  /** Deletes the artifact. Only artifacts in the home's repository folder can be deleted. */
  removeFromRepository: takes({ path: absolutePath }).returns(),
  /** Appends a folder (by default the local Maven repository) to the chain, and returns its name there. */
  addRepository: takes({ folder: absolutePath.optional() }).returns<string>(),
};
