import { resolve } from 'node:path';
import type { ApplicationInfo } from '../../api/application';
import type { Handlers } from '../../api/contract';
import type { Fetched } from '../../api/fetching';
import type { applicationMethods } from '../../api/methods/applications';
import type { BuiltInPages } from '../../built-in-pages/built-in-pages';
import type { RecentRequests } from '../../container/recent-requests';
import type { Deployer } from '../../deployer/deployer';
import { logInserts } from '../../deployer/identity';
import type { Lifecycle, Target } from '../../deployer/lifecycle';
import type { Farm } from '../../farm/farm';
import type { ModuleInventory } from '../../modules/module-inventory';
import type { ModuleSystem } from '../../modules/module-system';
import type { UsageSampler } from '../../monitoring/usage-sampler';
import { traceOf } from '../../serviceability/application-traces';
import type { Caller } from '../caller';
import { listExamples } from '../examples';
import { requireCluster } from './require-cluster';

interface ApplicationHandlerDependencies {
  /** Includes the built-in pages. */
  readonly listApplications: () => readonly ApplicationInfo[];
  readonly deployer: Pick<
    Deployer,
    | 'deploy'
    | 'undeploy'
    | 'check'
    | 'listDeployments'
    | 'dismissDeployment'
    | 'dataOf'
    | 'listData'
    | 'deleteData'
  >;
  readonly lifecycle: Lifecycle;
  /** Absent outside a cluster. */
  readonly farm?: Pick<Farm, 'publish' | 'withdraw'>;
  readonly pages: Pick<BuiltInPages, 'applications' | 'undeploy' | 'refusal'>;
  readonly modules: Pick<ModuleSystem, 'services'>;
  readonly inventory: Pick<ModuleInventory, 'listBundles'>;
  readonly sampler: Pick<UsageSampler, 'samplesOf'>;
  readonly recentRequests: Pick<RecentRequests, 'of'>;
  readonly traceDirectory: string;
  readonly examplesFolder: string;
}

export function applicationHandlers(
  { origin, log, retry: retriesByDefault }: Caller,
  {
    listApplications,
    deployer,
    lifecycle,
    farm,
    pages,
    modules,
    inventory,
    sampler,
    recentRequests,
    traceDirectory,
    examplesFolder,
  }: ApplicationHandlerDependencies,
): Handlers<typeof applicationMethods> {
  const pageOf = ({ name }: Target): ApplicationInfo | undefined =>
    pages.applications.find((page) => page.name === name);
  const infoOf = (target: Target): ApplicationInfo => pageOf(target) ?? lifecycle.infoOf(target);
  const unlessBuiltIn = (target: Target): Target => {
    if (pageOf(target)) throw pages.refusal(target.name);
    return target;
  };
  return {
    listApplications: ({ all = false }) => listApplications().filter(({ isBuiltIn }) => all || !isBuiltIn),
    listExamples: () => listExamples(examplesFolder),
    async deploy({ path: written, retry = retriesByDefault, fetch, wrap, ...options }) {
      const path = resolve(written);
      const fetched: Fetched[] = [];
      const application = await deployer.deploy({
        source: { kind: 'path', path },
        original: { path },
        ...options,
        origin,
        log,
        retry,
        ifMissing: { fetch, wrap, onFetched: (added) => fetched.push(...added) },
      });
      return fetch ? { ...application, fetched } : application;
    },
    deployToFarm: ({ path }) => requireCluster(farm).publish(resolve(path)),
    async undeploy(target) {
      const page = pageOf(target);
      const info = infoOf(target);
      if (info.origin === 'Farm') await farm?.withdraw(info);
      if (page) await pages.undeploy(page.name);
      return page ?? deployer.undeploy(target, log);
    },
    getApplication: infoOf,
    startApplication: (target) => lifecycle.start(unlessBuiltIn(target), log),
    stopApplication: (target) => lifecycle.stop(unlessBuiltIn(target), log),
    restartApplication: (target) => lifecycle.restart(unlessBuiltIn(target), log),
    rollback: ({ revision, ...target }) => lifecycle.rollBack(unlessBuiltIn(target), revision, log),
    refresh: ({ module, ...target }) => lifecycle.refresh(unlessBuiltIn(target), module, log),
    watch: ({ isWatched, ...target }) => lifecycle.watch(unlessBuiltIn(target), isWatched),
    getSettings: (target) => lifecycle.settingsOf(unlessBuiltIn(target)),
    configure: ({ settings, ...target }) => lifecycle.configure(unlessBuiltIn(target), settings, log),
    dismissDeployment: ({ id }) => deployer.dismissDeployment(id),
    listDeployments: () => deployer.listDeployments(),
    check: ({ paths }) =>
      deployer.check(
        paths.map((each) => resolve(each)),
        log,
      ),
    readSamples: (target) => sampler.samplesOf(infoOf(target)),
    readRequests: (target) => recentRequests.of(infoOf(target).id),
    async findTrace(target) {
      const info = infoOf(target);
      return { path: await traceOf(traceDirectory, info.name, [info.version, logInserts(info).version]) };
    },
    getData: (target) => deployer.dataOf(unlessBuiltIn(target)),
    listData: () => deployer.listData(),
    deleteData: ({ name }) => deployer.deleteData(name, log),
    listBundles: () => inventory.listBundles(),
    listServices: () => modules.services,
  };
}
