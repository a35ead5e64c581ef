import { setMaxListeners } from 'node:events';
import type { Limits } from '../artifacts/limits';
import type { HoldLimits } from '../container/held-requests';
import type { Preparer } from '../kinds/preparer';
import type { KindRegistry } from '../kinds/registry';
import type { RuntimeRegistry } from '../runtimes/registry';
import type { Log } from '../serviceability/log';
import type { Secrets } from '../serviceability/secrets';
import { DataFolders } from './data/data-folders';
import { FileRescue } from './data/file-rescue';
import { RevisionFileStore } from './data/revision-file-store';
import { Deployer } from './deployer';
import { DeploymentRunner, type RunnerDependencies } from './deployment-runner';
import { Deployments } from './deployments';
import { openStorage } from './open-storage';
import { Pipeline } from './pipeline/pipeline';
import { preview } from './pipeline/preview';
import { Takeover, type TakenOver, type TakeoverRequest } from './pipeline/takeover';
import type { RevisionGraph } from './revision-graph';
import { Application } from './running/application';
import { DrainManager } from './running/drain-manager';
import { Launcher } from './running/launcher';
import { Probation } from './running/probation';
import { Registry, type RouteTable } from './running/registry';
import type { SupervisionPolicy } from './running/supervisor';
import { SourceFolders } from './source-folders';
import type { JournalContent } from './storage/journal';
import { LaunchSpecs, type ReadOlderRevision } from './storage/launch-specs';
import { RevisionKeeper } from './storage/revision-keeper';
import type { WorkArea } from './storage/work-area';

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
  readonly settleSeconds: number;
  readonly probationSeconds: number;
  readonly handover: HoldLimits & { readonly drainSeconds: number };
  readonly isCleanStart: boolean;
  readonly supervision: SupervisionPolicy;
  /** The server's own folders. Changes in them do not redeploy a watched folder. */
  readonly ownFolders: readonly string[];
  readonly secrets: Secrets;
  readonly log: Log;
  readonly onChange: () => void;
  readonly onUndeployed: RunnerDependencies['onUndeployed'];
  /** Aborts when a shutdown is to wait no longer. */
  readonly forceStop: AbortSignal;
}

/** Builds the deployer on what `workArea.open` has read. No application is started. */
export async function createDeployer(stored: JournalContent, options: DeployerOptions): Promise<Deployer> {
  const { workArea, kinds, preparer, runtimes, graph, limits, startTimeoutSeconds, settleSeconds, handover } =
    options;
  const { secrets, log, onChange } = options;
  const specs = new LaunchSpecs(workArea, options.readOlderRevision, limits);
  const files = new RevisionFileStore(workArea, runtimes);
  const dataFolders = new DataFolders(options.dataRoot, workArea.journal);
  const rescue = new FileRescue(files, dataFolders, log.as('deployer'));
  const content = await openStorage(stored, options.isCleanStart, {
    workArea,
    specs,
    files,
    rescue,
    dataFolders,
    graph,
  });

  const keeper = new RevisionKeeper(workArea, graph, rescue);
  const drains = new DrainManager(
    options.drainSeconds * 1000,
    handover.drainSeconds * 1000,
    options.forceStop,
  );
  const launcher = new Launcher({
    runtimes,
    specs,
    files,
    dataFolders,
    workArea,
    limits,
    startTimeoutSeconds,
    secrets,
    log: log.as('container'),
  });
  const supervising = {
    launcher,
    keeper,
    dataFolders,
    policy: options.supervision,
    windDown: drains.briefly,
    log: log.as('supervisor'),
  };
  const registry = new Registry(content, {
    journal: workArea.journal,
    routes: options.routes,
    holdLimits: handover,
    graph,
    createApplication: (record, onStateChange) => new Application(record, supervising, onStateChange),
    onChange,
  });

  const shutdown = new AbortController();
  setMaxListeners(0, shutdown.signal);
  const probation = new Probation(registry, options.probationSeconds);
  const takingOver = {
    registry,
    launcher,
    drains,
    probation,
    files,
    dataFolders,
    settleSeconds,
    shutdown: shutdown.signal,
  };
  const takeOver = (request: TakeoverRequest): Promise<TakenOver> => new Takeover(request, takingOver).run();
  const pipelineDependencies = {
    kinds,
    preparer,
    graph,
    workArea,
    keeper,
    registry,
    files,
    dataFolders,
    takeOver,
    limits,
  };
  const deployments = new Deployments(onChange);
  const runner = new DeploymentRunner({
    registry,
    deployments,
    drains,
    rescue,
    createPipeline: ({ source, log }, progress) => new Pipeline(source, log, progress, pipelineDependencies),
    onUndeployed: options.onUndeployed,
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
    probation,
    files,
    dataFolders,
    shutdown,
    preview: (paths, logger) => preview(paths, pipelineDependencies, logger),
    sourceFolders: new SourceFolders(kinds, limits, options.ownFolders),
    log,
    onChange,
  });
}
