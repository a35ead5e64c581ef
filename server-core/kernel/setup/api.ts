import type { ApplicationInfo } from '../../api/application';
import type { Handlers, ServerMethods } from '../../api/contract';
import type { FetchInfo } from '../../api/fetching';
import type { ServerInfo } from '../../api/server-state';
import type { Caller } from '../../api-handlers/caller';
import { ConfigEditor } from '../../api-handlers/config-editor';
import { createServerApi, type ApiFactory } from '../../api-handlers/create-api';
import { applicationHandlers } from '../../api-handlers/methods/applications';
import { diagnosisHandlers } from '../../api-handlers/methods/diagnosis';
import { repositoryHandlers } from '../../api-handlers/methods/repository';
import { serverHandlers } from '../../api-handlers/methods/server';
import { UpdateFeed } from '../../api-handlers/update-feed';
import { UploadStaging } from '../../api-handlers/upload-staging';
import { Fetcher } from '../../fetching/fetcher';
import { Fetches } from '../../fetching/fetches';
import { readServerInfo } from '../../monitoring/server-info';
import { readServerState } from '../../monitoring/server-state';
import { UsageSampler } from '../../monitoring/usage-sampler';
import { RepositorySearch } from '../../repository/search';
import type { StartupContext } from './context';
import type { Core } from './core';
import { inspectorUrlOf } from './inspector-url';
import type { Management } from './management';

export interface Api {
  readonly apiFor: ApiFactory;
  readonly getServer: () => ServerInfo;
  readonly feed: UpdateFeed;
}

/** Builds the services that only the API needs, and gives each group of handlers what it uses. */
export function setUpApi(
  { settings, installation, log, resources, runState, changes }: StartupContext,
  {
    deployer,
    modules,
    inventory,
    typeLabels,
    repository,
    writer,
    finder,
    container,
    regions,
    jvm,
    trace,
    dumps,
    cluster,
  }: Core,
  { mbeans, jmxBridge, shell, pages, ports }: Management,
): Api {
  const { home, directories, accessLogDirectory, messages, config } = settings;
  const { limits } = config.deployer.deployer;
  const { forceStop } = runState;
  const { node: clusterNode, farm } = cluster ?? {};

  const listApplications = (): ApplicationInfo[] => [...deployer.listApplications(), ...pages.applications];
  const getServer = (): ServerInfo =>
    readServerInfo({
      runState,
      home,
      pickupDirectory: directories.pickup,
      container,
      managementPorts: ports,
      getInspectorUrl: () => inspectorUrlOf(settings),
      clusterNode,
      typeLabels,
      configMessages: messages,
    });

  const fetches = new Fetches(changes.notify);
  const listFetches = (): FetchInfo[] => fetches.list();
  const fetcher = new Fetcher({ finder, repository, writer, limits, platform: jvm });
  const feed = new UpdateFeed(
    () => readServerState({ getServer, listApplications, deployer, regions, listFetches, repository, dumps }),
    log,
  );
  changes.subscribe(feed.noteChange);
  dumps.on('written', feed.noteChange);
  const sampler = new UsageSampler({ listApplications, regions, router: container.router });
  resources.add(() => sampler.close());
  const staging = new UploadStaging(directories.work, limits);
  resources.add(() => staging.close());
  const search = new RepositorySearch(limits);
  const configEditor = new ConfigEditor({ home, configDirectory: directories.config, repository });

  const handlersFor = (caller: Caller): Handlers<ServerMethods> => ({
    ...serverHandlers({ getServer, runState, directories, container, clusterNode, shell, configEditor }),
    ...applicationHandlers(caller, {
      listApplications,
      deployer,
      lifecycle: deployer.lifecycle,
      farm,
      pages,
      modules,
      inventory,
      sampler,
      recentRequests: container.recentRequests,
      traceDirectory: directories.trace,
      examplesFolder: installation.examples,
    }),
    ...repositoryHandlers(caller, {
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
    }),
    ...diagnosisHandlers({
      logDirectories: directories,
      accessLogDirectory,
      trace,
      dumps,
      dumpStore: dumps.store,
      mbeans,
      jmxBridge,
      limits,
      forceStop,
    }),
  });
  const apiFor: ApiFactory = (client) =>
    createServerApi(client, { handlersFor, deployer, dumps, staging, feed, log });
  return { apiFor, getServer, feed };
}
