import type { Container } from '../container/container';
import { ModuleSystem, type ModuleOptions } from '../modules/module-system';
import type { Secrets } from '../serviceability/secrets';
import type { RunnerDependencies } from './deployment-runner';
import { Deployments } from './deployments';
import type { DeployOptions } from './pipeline/deploy';
import { Launcher } from './pipeline/launcher';
import { DrainManager } from './running/drain-manager';
import { Registry } from './running/registry';
import type { SupervisionPolicy } from './running/supervisor';
import type { RevisionRecord } from './storage/journal';
import { RevisionKeeper } from './storage/revision-keeper';
import type { Revision, WorkArea } from './storage/work-area';

export interface DeployerOptions
  extends Omit<ModuleOptions, 'bundlesFolder' | 'workDirectory'>, DeployOptions {
  readonly workArea: WorkArea;
  readonly container: Container;
  readonly secrets: Secrets;
  readonly drainSeconds: number;
  readonly supervision: SupervisionPolicy;
  readonly onChange: () => void;
  /** Aborts when a shutdown is to wait no longer. */
  readonly forceStop: AbortSignal;
}

/** Builds the deployer's parts from what the work folder holds. Nothing is started. */
export async function openDependencies(options: DeployerOptions): Promise<RunnerDependencies> {
  const { workArea, regions, jvm, repository, limits, drainSeconds, forceStop, onChange } = options;
  const { journal, bundles: bundlesFolder, workDirectory } = workArea;
  const content = await workArea.open(options.log.as('deployer'));
  const modular = (records: readonly RevisionRecord[]): Revision[] =>
    records.filter((record) => record.modules).map(({ revision }) => workArea.revision(revision));
  const modules = await ModuleSystem.open(
    { ...options, bundlesFolder, workDirectory },
    modular(content.applications),
    modular(content.applications.flatMap(({ history }) => history)),
  );
  // Those that are wired to a stopped application must not wait for it to start.
  for (const { isStopped, revision } of content.applications) if (isStopped) modules.commit(revision);

  const keeper = new RevisionKeeper(workArea, modules);
  const launcher = new Launcher({ ...options, modules });
  const drains = new DrainManager(drainSeconds * 1000, forceStop);
  const registry = new Registry(content, {
    ...options,
    journal,
    modules,
    keeper,
    launcher,
    windDown: drains.briefly,
  });
  const deployments = new Deployments(onChange);
  return {
    workArea,
    keeper,
    registry,
    launcher,
    modules,
    regions,
    jvm,
    repository,
    limits,
    deployments,
    drains,
  };
}
