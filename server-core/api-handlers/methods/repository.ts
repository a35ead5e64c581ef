import type { Handlers } from '../../api/contract';
import { failure } from '../../api/failure';
import type { Fetched } from '../../api/fetching';
import type { repositoryMethods } from '../../api/methods/repository';
import type { RepositoryOverview } from '../../api/repository';
import type { Limits } from '../../artifacts/limits';
import type { Deployer } from '../../deployer/deployer';
import { detailOf } from '../../dry-run/item-detail';
import type { Fetcher } from '../../fetching/fetcher';
import type { Fetches } from '../../fetching/fetches';
import type { ModuleInventory } from '../../modules/module-inventory';
import type { Jvm } from '../../regions/jvm/jvm';
import type { Repository } from '../../repository/repository';
import type { RepositoryWriter } from '../../repository/repository-writer';
import type { RepositorySearch } from '../../repository/search';
import { isInside } from '../../support/files';
import type { Caller } from '../caller';
import type { ConfigEditor } from '../config-editor';
import { itemsOf } from './repository-items';

interface RepositoryHandlerDependencies {
  readonly repository: Repository;
  readonly writer: RepositoryWriter;
  readonly fetcher: Fetcher;
  readonly fetches: Fetches;
  readonly search: Pick<RepositorySearch, 'find'>;
  readonly configEditor: Pick<ConfigEditor, 'findUnusedMavenFolder' | 'addRepository'>;
  readonly deployer: Pick<Deployer, 'listApplications'>;
  readonly inventory: Pick<ModuleInventory, 'listBundles' | 'originsInUse'>;
  readonly jvm: Pick<Jvm, 'systemBundle'>;
  readonly limits: Limits & { readonly resolverSteps: number };
  readonly forceStop: AbortSignal;
}

/** Describing and searching use the last snapshot, since sweeping a big repository takes a while. */
export function repositoryHandlers(
  { log }: Caller,
  {
    repository,
    writer,
    fetcher,
    fetches,
    search,
    configEditor,
    deployer,
    inventory,
    jvm,
    limits,
    forceStop,
  }: RepositoryHandlerDependencies,
): Handlers<typeof repositoryMethods> {
  const listChain = (): RepositoryOverview['chain'] =>
    repository.chain.map(({ name, pattern }) => ({ name, folder: pattern.root }));
  return {
    async listRepository({ withExt }) {
      const snapshot = await repository.current();
      return itemsOf(
        withExt ? snapshot.allEntries : snapshot.entries,
        deployer.listApplications(),
        inventory.originsInUse,
        listChain(),
      );
    },
    getRepositoryOverview: async () => ({
      chain: listChain(),
      skipped: repository.skipped,
      mavenFolder: await configEditor.findUnusedMavenFolder(),
    }),
    async describeRepositoryItem({ path }) {
      const { snapshot } = repository;
      const entry = snapshot.allEntries.find((each) => each.path === path);
      if (!entry) throw failure('SPDE0045E', { location: path });
      const detail = await detailOf(entry, inventory.listBundles(), {
        snapshot,
        limits,
        signal: forceStop,
        system: jvm.systemBundle,
      });
      return { ...detail, isRemovable: snapshot.entries.includes(entry) && isInside(writer.root, path) };
    },
    async searchRepository({ by, text, withExt, withLibraries }) {
      const { snapshot } = repository;
      // The jars of `ext` may not be here yet, so only their packages can be searched.
      const ext = withExt && by === 'package' ? snapshot.ext?.() : undefined;
      const found = await Promise.all(
        [snapshot, ...(ext ? [ext] : [])].map((each) => search.find(each, by, text, withLibraries)),
      );
      return found.flat();
    },
    addToRepository: ({ path }) => writer.add(path),
    fetchToRepository: ({ artifact, id }) =>
      fetches.track(id, artifact, async (watcher) => {
        const [fetched] = await fetcher.fetch({ artifacts: [artifact], mustBeNew: true, log, ...watcher });
        return (fetched as Fetched).path;
      }),
    fetchAllToRepository: ({ id, ...request }) =>
      fetches.track(id, request.artifacts.join("', '"), (watcher) =>
        fetcher.fetch({ ...request, log, ...watcher }),
      ),
    findMissingBundles: ({ path, id }) =>
      fetches.track(id, path, (watcher) => fetcher.explain(path, watcher)),
    cancelFetch: ({ id }) => fetches.cancel(id),
    removeFromRepository: ({ path }) => writer.remove(path),
    addRepository: ({ folder }) => configEditor.addRepository(folder),
  };
}
