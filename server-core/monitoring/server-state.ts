import type { ApplicationInfo } from '../api/application';
import type { FetchInfo } from '../api/fetching';
import type { ServerInfo, ServerState } from '../api/server-state';
import type { Deployer } from '../deployer/deployer';
import type { RegionDirectory } from '../regions/region-directory';
import type { Repository } from '../repository/repository';
import type { Dumps } from '../serviceability/dumps';

interface ServerStateSources {
  readonly getServer: () => ServerInfo;
  readonly listApplications: () => readonly ApplicationInfo[];
  readonly deployer: Pick<Deployer, 'listDeployments'>;
  readonly regions: Pick<RegionDirectory, 'all'>;
  readonly listFetches: () => readonly FetchInfo[];
  readonly repository: Pick<Repository, 'changeCount'>;
  readonly dumps: Pick<Dumps, 'withDump' | 'count'>;
}

/** The state that clients follow. Each problem in it names the dump that it led to. */
export function readServerState({
  getServer,
  listApplications,
  deployer,
  regions,
  listFetches,
  repository,
  dumps,
}: ServerStateSources): ServerState {
  return {
    server: getServer(),
    applications: listApplications().map((application) => dumps.withDump(application)),
    deployments: deployer.listDeployments().map((deployment) => dumps.withDump(deployment)),
    dumpCount: dumps.count,
    regions: regions.all.map(({ info }) => ({
      ...info,
      deadlock: dumps.withDump({ problem: info.deadlock }).problem,
    })),
    fetches: listFetches(),
    repositoryEdition: repository.changeCount,
  };
}
