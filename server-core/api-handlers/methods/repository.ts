import { join } from 'node:path';
import type { Handlers } from '../../api/contract';
import { failure } from '../../api/failure';
import type { repositoryMethods } from '../../api/methods/repository';
import { detailOf } from '../../dry-run/item-detail';
import type { HandlerDependencies } from '../../kernel/api-handlers/handler-dependencies';
import { addToRepository, removeFromRepository } from '../../repository/add-remove';
import { withFetched } from '../../repository/fetch';
import { isInside } from '../../support/files';
import { itemsOf } from './repository-items';

/** Those that follow a listing use the shelf that it left, since sweeping a big repository takes a while. */
export function repositoryHandlers(dependencies: HandlerDependencies): Handlers<typeof repositoryMethods> {
  const { repository, deployer, inventory, search, configFiles, settings, forceStop } = dependencies;
  const { limits } = settings.config.deployer.deployer;
  const root = join(settings.home, 'repository');
  return {
    listRepository: async () =>
      itemsOf((await repository.current()).entries, deployer.listApplications(), inventory.originsInUse),
    getRepositoryOverview: async () => ({
      chain: repository.chain.map(({ name, pattern }) => ({ name, folder: pattern.root })),
      skipped: repository.skipped,
      mavenFolder: await configFiles.findUnusedMavenFolder(),
    }),
    async describeRepositoryItem({ path }) {
      const { snapshot } = repository;
      const entry = snapshot.entries.find((each) => each.path === path);
      if (!entry) throw failure('SPDE0045E', { location: path });
      const detail = await detailOf(entry, inventory.listBundles(), {
        snapshot,
        limits,
        signal: forceStop,
        system: dependencies.jvm.systemBundle,
      });
      return { ...detail, isRemovable: isInside(root, path) };
    },
    searchRepository: ({ by, text }) => search.find(repository.snapshot, by, text),
    addToRepository: ({ path }) => addToRepository(path, root, repository, limits),
    fetchToRepository: ({ artifact }) =>
      withFetched(artifact, forceStop, (file) => addToRepository(file, root, repository, limits, artifact)),
    removeFromRepository: ({ path }) => removeFromRepository(path, root, repository),
    addRepository: ({ folder }) => configFiles.addRepository(folder),
  };
}
