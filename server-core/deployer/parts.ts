import type { Container } from '../container/container';
import { ModuleSystem, type ModuleOptions } from '../modules/module-system';
import type { Secrets } from '../serviceability/secrets';
import type { DeployOptions } from './actions/deploy';
import type { ChangeParts } from './changes';
import { Deployments } from './deployments';
import type { RevisionRecord } from './journal';
import { Launcher } from './launcher';
import { Registry } from './registry';
import { Retirements } from './retirements';
import { RevisionKeeper } from './revision-keeper';
import type { SupervisionPolicy } from './supervisor';
import type { Revision, WorkArea } from './work-area';

export interface DeployerOptions
  extends Omit<ModuleOptions, 'bundlesFolder' | 'workDirectory'>, DeployOptions {
  readonly workArea: WorkArea;
  readonly container: Container;
  readonly secrets: Secrets;
  readonly drainSeconds: number;
  readonly supervision: SupervisionPolicy;
  readonly onChange: () => void;
  /** Aborts when a shutdown is to wait no longer. */
  readonly hurry: AbortSignal;
}

/** Builds the deployer's parts from what the work folder holds. Nothing is started. */
export async function openParts(options: DeployerOptions): Promise<ChangeParts> {
  const { workArea, regions, jvm, repository, limits, drainSeconds, hurry, onChange } = options;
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
  const retirements = new Retirements(drainSeconds * 1000, hurry);
  const registry = new Registry(content, {
    ...options,
    journal,
    modules,
    keeper,
    launcher,
    windDown: retirements.briefly,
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
    retirements,
  };
}
