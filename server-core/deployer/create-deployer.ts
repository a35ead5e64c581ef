import type { Limits } from '../artifacts/limits';
import type { Preparer } from '../kinds/preparer';
import type { KindRegistry } from '../kinds/registry';
import type { RuntimeRegistry } from '../runtimes/registry';
import type { Log } from '../serviceability/log';
import type { Secrets } from '../serviceability/secrets';
import { Deployer } from './deployer';
import { DeploymentRunner } from './deployment-runner';
import { Deployments } from './deployments';
import { Pipeline } from './pipeline/pipeline';
import { preview } from './pipeline/preview';
import type { RevisionGraph } from './revision-graph';
import { Application } from './running/application';
import { DrainManager } from './running/drain-manager';
import { Launcher } from './running/launcher';
import { Registry, type RouteTable } from './running/registry';
import type { SupervisionPolicy } from './running/supervisor';
import type { JournalContent, RevisionRecord } from './storage/journal';
import { LaunchSpecs, type ReadOlderRevision } from './storage/launch-specs';
import { RevisionKeeper } from './storage/revision-keeper';
import type { Revision, WorkArea } from './storage/work-area';

export interface DeployerOptions {
  readonly workArea: WorkArea;
  readonly kinds: KindRegistry;
  readonly preparer: Preparer;
  readonly readOlderRevision: ReadOlderRevision;
  readonly runtimes: RuntimeRegistry;
  readonly graph: RevisionGraph;
  readonly routes: RouteTable;
  readonly limits: Limits;
  readonly dataRoot: string;
  readonly startTimeoutSeconds: number;
  readonly drainSeconds: number;
  readonly supervision: SupervisionPolicy;
  /** The server's own folders. Changes in them do not redeploy a watched folder. */
  readonly ownFolders: readonly string[];
  readonly secrets: Secrets;
  readonly log: Log;
  readonly onChange: () => void;
  /** Aborts when a shutdown is to wait no longer. */
  readonly forceStop: AbortSignal;
}

/** Builds the deployer on what `workArea.open` has read. No application is started. */
export async function createDeployer(stored: JournalContent, options: DeployerOptions): Promise<Deployer> {
  const { workArea, kinds, preparer, runtimes, graph, limits, startTimeoutSeconds, secrets, log, onChange } =
    options;
  const specs = new LaunchSpecs(workArea, options.readOlderRevision, limits);
  const content = await specs.complete(stored);
  await restoreGraph(graph, content, workArea);

  const keeper = new RevisionKeeper(workArea, graph);
  const drains = new DrainManager(options.drainSeconds * 1000, options.forceStop);
  const launcher = new Launcher({
    runtimes,
    specs,
    dataRoot: options.dataRoot,
    workArea,
    limits,
    startTimeoutSeconds,
    secrets,
    log: log.as('container'),
  });
  const supervising = {
    launcher,
    keeper,
    policy: options.supervision,
    windDown: drains.briefly,
    log: log.as('supervisor'),
  };
  const registry = new Registry(content, {
    journal: workArea.journal,
    routes: options.routes,
    graph,
    createApplication: (record, onStateChange) => new Application(record, supervising, onStateChange),
    onChange,
  });

  const deployments = new Deployments(onChange);
  const pipelineDependencies = { kinds, preparer, graph, workArea, keeper, registry, launcher, limits };
  const runner = new DeploymentRunner({
    registry,
    deployments,
    drains,
    createPipeline: ({ source, log }, progress) => new Pipeline(source, log, progress, pipelineDependencies),
    log: log.as('deployer'),
  });
  return new Deployer({
    runner,
    registry,
    deployments,
    drains,
    graph,
    kinds,
    workArea,
    keeper,
    preview: (paths, logger) => preview(paths, pipelineDependencies, logger),
    ownFolders: options.ownFolders,
    log,
    onChange,
  });
}

async function restoreGraph(
  graph: RevisionGraph,
  { applications }: JournalContent,
  workArea: WorkArea,
): Promise<void> {
  const withModules = (records: readonly RevisionRecord[]): Revision[] =>
    records.filter(({ modules }) => modules).map(({ revision }) => workArea.revision(revision));
  await graph.restore(withModules(applications), withModules(applications.flatMap(({ history }) => history)));
  // An application that is wired to a stopped one must not wait for that one to start.
  for (const { isStopped, revision } of applications) if (isStopped) graph.commit(revision);
}
