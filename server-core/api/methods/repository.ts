import { z } from 'zod';
import type { ItemDetail, RepositoryItem, RepositoryOverview, SearchHit } from '../repository';
import { absolutePath, takes, text } from './method';

export const repositoryMethods = {
  listRepository: takes({}).returns<readonly RepositoryItem[]>(),
  getRepositoryOverview: takes({}).returns<RepositoryOverview>(),
  describeRepositoryItem: takes({ path: absolutePath }).returns<ItemDetail>(),
  /** By exported package, or by the names of classes and other files. The first search of those reads every artifact. */
  searchRepository: takes({ by: z.enum(['package', 'content']), text }).returns<readonly SearchHit[]>(),
  /** Copies it into the home's repository, and gives its path there. */
  addToRepository: takes({ path: absolutePath }).returns<string>(),
  /** As `addToRepository`, for `group:artifact:version` from Maven, or a package from npm. */
  fetchToRepository: takes({ artifact: text }).returns<string>(),
  /** Deletes it. Only what is in the home's repository folder can be. */
  removeFromRepository: takes({ path: absolutePath }).returns(),
  /** Puts a folder, or without one the local Maven repository, at the end of the chain. Gives its name there. */
  addRepository: takes({ folder: absolutePath.optional() }).returns<string>(),
};
