import type { ApplicationInfo, Identity, Preview, Source } from '../api/application';
import type { ApplicationData, DataFolderInfo } from '../api/data';
import type { DeploymentInfo } from '../api/deployment';
import type { Message } from '../api/message';
import type { KindRegistry } from '../kinds/registry';
import type { Log, Logger } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';
import type { DataFolders } from './data/data-folders';
import type { RevisionFileStore } from './data/revision-file-store';
import { DeployRequestHandler } from './deploy-request-handler';
import type { DeploymentRunner } from './deployment-runner';
import type { Deployments } from './deployments';
import { FarmDeployments } from './farm-deployments';
import { fileNameOf, logInserts } from './identity';
import { Lifecycle, type Target } from './lifecycle';
import type { DeployRequest } from './pipeline/deploy';
import type { RevisionGraph } from './revision-graph';
import { Rewiring } from './rewiring';
import type { DrainManager } from './running/drain-manager';
import type { Probation } from './running/probation';
import { recoverApplications } from './running/recovery';
import { recordsOf, type Registry } from './running/registry';
import { stopDependantsFirst } from './running/stop-order';
import type { SourceFolders } from './source-folders';
import type { RevisionKeeper } from './storage/revision-keeper';
import type { WorkArea } from './storage/work-area';
import { PageUpdater } from './watching/page-updater';
import { WatchedFolders } from './watching/watched-folders';

/** An application that hangs as it comes back holds up rewiring for no longer than this. */
const RECOVERY_PATIENCE_MS = 10_000;

export interface DeployerDependencies {
  readonly runner: DeploymentRunner;
  readonly registry: Registry;
  readonly deployments: Deployments;
  readonly drains: DrainManager;
  readonly graph: RevisionGraph;
  readonly kinds: KindRegistry;
  readonly workArea: WorkArea;
  readonly keeper: RevisionKeeper;
  readonly probation: Probation;
  readonly files: RevisionFileStore;
  readonly dataFolders: DataFolders;
  /** Tells deployments under way that the server is stopping. */
  readonly shutdown: AbortController;
  readonly preview: (paths: readonly string[], log: Logger) => Promise<Preview>;
  readonly sourceFolders: SourceFolders;
  readonly log: Log;
  readonly onChange: () => void;
}

/** The operations on deployments that every client shares. `createDeployer` builds it. */
export class Deployer {
  readonly lifecycle: Lifecycle;
  readonly farmDeployments: FarmDeployments;
  /** Each application in the journal has come back, or failed to. */
  hasRecovered = false;
  private readonly rewiring: Rewiring;
  private readonly watchedFolders: WatchedFolders;
  private readonly requestHandler: DeployRequestHandler;

  constructor(private readonly dependencies: DeployerDependencies) {
    const { runner, registry, deployments, drains, graph, kinds, workArea, keeper, sourceFolders, onChange } =
      dependencies;
    const log = dependencies.log.as('deployer');
    const rewiring = (this.rewiring = new Rewiring({ runner, registry, deployments, graph, log, onChange }));
    const lifecycle = (this.lifecycle = new Lifecycle(runner, registry, deployments, drains, rewiring));
    this.farmDeployments = new FarmDeployments(registry, deployments, (target, logger) =>
      this.undeploy(target, logger),
    );
    this.requestHandler = new DeployRequestHandler({
      runner,
      lifecycle,
      registry,
      deployments,
      graph,
      kinds,
      workArea,
      keeper,
      sourceFolders,
      log,
    });
    const watchLog = dependencies.log.as('fs-watcher');
    this.watchedFolders = new WatchedFolders({
      registry,
      deployments,
      sourceFolders,
      pageUpdater: new PageUpdater(runner, registry, dependencies.files, watchLog),
      deploy: (request) => this.deploy(request),
      log: watchLog,
    });
    dependencies.probation.on('failed', (failed) => {
      // The runner logs and lists a rollback that fails.
      void lifecycle
        .rollBackAfterCrash(failed, log)
        .catch(() => undefined)
        .finally(failed.release);
    });
    runner.on('made', (action, gone) => {
      this.watchedFolders.sync();
      if (action === 'rewire') return deployments.retryWhatIsDue();
      if (gone.some(({ record }) => record.modules)) rewiring.startOver();
      this.onProvidersChanged();
    });
  }

  get pickupStamps(): ReadonlyMap<string, string> {
    return this.dependencies.registry.pickupStamps;
  }

  listApplications(): ApplicationInfo[] {
    const { registry } = this.dependencies;
    return registry.all.map((application) => registry.infoOf(application));
  }

  /** The current revision of each application. */
  listRevisions(): (Identity & { readonly revision: string })[] {
    return recordsOf(this.dependencies.registry.all);
  }

  async dataOf({ name, version }: Target): Promise<ApplicationData> {
    const { registry, files, dataFolders, workArea } = this.dependencies;
    const { revision, dataFolder } = registry.find(name, version).record;
    const data = dataFolders.named(dataFolder);
    const ownFiles = (await (await files.of(revision))?.measureWrites()) ?? {
      path: workArea.revision(revision).content,
      count: 0,
      bytes: 0,
    };
    return { path: data.path, bytes: await data.measure(), ownFiles };
  }

  listData(): Promise<DataFolderInfo[]> {
    return this.dependencies.dataFolders.list();
  }

  deleteData(name: string, log: Logger): Promise<void> {
    return this.dependencies.dataFolders.delete(name, log);
  }

  listDeployments(): DeploymentInfo[] {
    return this.dependencies.deployments.list();
  }

  async recover(): Promise<void> {
    this.watchedFolders.sync();
    const recovery = recoverApplications(
      this.dependencies.registry.all,
      this.dependencies.log.as('recovery'),
    );
    await waitAtMost(recovery, RECOVERY_PATIENCE_MS);
    this.rewiring.open();
    await Promise.all([recovery, this.rewiring.idle()]);
    this.hasRecovered = true;
    this.dependencies.onChange();
  }

  deploy(request: DeployRequest): Promise<ApplicationInfo> {
    return this.requestHandler.deploy(request);
  }

  check(paths: readonly string[], log: Logger): Promise<Preview> {
    return this.dependencies.preview(paths, log);
  }

  /** Call when the repository has changed. Rewirings and deployments that lacked something are tried again. */
  onProvidersChanged(): void {
    this.rewiring.onProvidersChanged();
    this.dependencies.deployments.retryWhatIsDue();
  }

  /** Makes resolutions wait for an artifact that is on its way. Call the result just before deploying it. */
  expectArtifact(): () => void {
    return this.dependencies.graph.expectArtifact();
  }

  /** True if a dependency was missing, and the repository or the applications have changed since. */
  isWorthRetrying(problem: Message): boolean {
    return this.dependencies.graph.isWorthRetrying(problem);
  }

  dismissDeployment(id: string): void {
    this.dependencies.deployments.dismiss(id);
  }

  cancelDeployments(source: Source): Promise<void> {
    return this.dependencies.deployments.cancel(source, ({ action }) => action === 'deploy');
  }

  /** Returns once the application's processes and files are gone, and its dependants are rewired if they can be. */
  async undeploy(
    { name, version, deleteData = false }: Target & { readonly deleteData?: boolean },
    log: Logger,
  ): Promise<ApplicationInfo> {
    const { runner, registry, dataFolders } = this.dependencies;
    const info = registry.infoOf(registry.find(name, version));
    const removed = await registry
      .remove(() => registry.find(name, version))
      .catch((error: unknown) => {
        log.reportError(error);
        log.write('SPDE0013E', logInserts(info));
        throw error;
      });
    await runner.retireRemoved(removed, log);
    await dataFolders.onUndeployed(removed.record, deleteData, log);
    if (info.dependants.length > 0) await this.rewiring.idle();
    return info;
  }

  /** Undeploys whatever came from a path that has left the pickup folder. */
  async withdraw(path: string, log: Logger): Promise<void> {
    const { runner, registry, deployments, dataFolders } = this.dependencies;
    const source = { kind: 'path', path } as const;
    deployments.forgetFailures(source);
    try {
      const removed = await registry.remove(() => registry.findBySource(source), path);
      if (!removed) return log.write('SPDE0019I', { artifact: fileNameOf(source) });
      await runner.retireRemoved(removed, log);
      await dataFolders.onUndeployed(removed.record, false, log);
    } catch (error) {
      log.reportError(error);
      log.write('SPDE0007E', { resource: fileNameOf(source) });
    }
  }

  /** Stops every application, and leaves the journal as it is for the next start. */
  async stop(): Promise<void> {
    const { runner, registry, graph, drains, workArea, shutdown } = this.dependencies;
    shutdown.abort();
    this.rewiring.close();
    await Promise.all([this.watchedFolders.close(), runner.close()]);
    await Promise.all([
      drains.hasten(),
      stopDependantsFirst(registry.all, graph, (application) => drains.stopped(application)),
    ]);
    await Promise.all([runner.idle(), this.rewiring.idle(), this.requestHandler.idle()]);
    await workArea.close();
  }
}
