import type { ApplicationInfo, DeploymentInfo, Identity, Preview, Source } from '../api/application';
import type { ModuleSystem } from '../modules/module-system';
import type { Logger } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';
import { openDependencies, type DeployerOptions } from './dependencies';
import { DeployRequestHandler } from './deploy-request-handler';
import { DeploymentRunner, type RunnerDependencies } from './deployment-runner';
import { FarmDeployments } from './farm-deployments';
import { fileNameOf, logInserts } from './identity';
import { Lifecycle, type Target } from './lifecycle';
import type { DeployRequest } from './pipeline/deploy';
import { preview } from './pipeline/preview';
import { Rewiring } from './rewiring';
import { recoverApplications } from './running/recovery';
import { recordsOf } from './running/registry';
import { stopDependantsFirst } from './running/stop-order';
import { WatchedFolders } from './watched-folders';

/** An application that hangs as it comes back holds up rewiring for no longer than this. */
const RECOVERY_PATIENCE_MS = 10_000;

/** The operations behind every door, and what the log says of them. */
export class Deployer {
  readonly lifecycle: Lifecycle;
  readonly farmDeployments: FarmDeployments;
  /** Each application in the journal has come back, or failed to. */
  hasRecovered = false;
  private readonly runner: DeploymentRunner;
  private readonly rewiring: Rewiring;
  private readonly watchedFolders: WatchedFolders;
  private readonly requestHandler: DeployRequestHandler;

  private constructor(
    private readonly options: DeployerOptions,
    private readonly dependencies: RunnerDependencies,
  ) {
    const { ownFolders, repository, onChange } = options;
    const log = options.log.as('deployer');
    this.runner = new DeploymentRunner(dependencies, log);
    this.rewiring = new Rewiring(this.runner, log, onChange);
    this.lifecycle = new Lifecycle(this.runner, this.rewiring);
    this.farmDeployments = new FarmDeployments(dependencies, (target, logger) =>
      this.undeploy(target, logger),
    );
    this.requestHandler = new DeployRequestHandler(this.runner, this.lifecycle, options, log);
    this.watchedFolders = new WatchedFolders({
      ...dependencies,
      ownFolders,
      deploy: (request) => this.deploy(request),
      log: options.log.as('fs-watcher'),
    });
    this.runner.on('made', (action, gone) => {
      this.watchedFolders.sync();
      if (action === 'rewire') return dependencies.deployments.retryWhatIsDue();
      if (gone.some(({ record }) => record.modules)) this.rewiring.startOver();
      this.onProvidersChanged();
    });
    repository.on('change', () => this.onProvidersChanged());
  }

  static async open(options: DeployerOptions): Promise<Deployer> {
    return new Deployer(options, await openDependencies(options));
  }

  get modules(): ModuleSystem {
    return this.dependencies.modules;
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

  listDeployments(): DeploymentInfo[] {
    return this.dependencies.deployments.list();
  }

  async recover(): Promise<void> {
    this.watchedFolders.sync();
    const recovery = recoverApplications(this.dependencies.registry.all, this.options.log.as('recovery'));
    await waitAtMost(recovery, RECOVERY_PATIENCE_MS);
    this.rewiring.open();
    await Promise.all([recovery, this.rewiring.idle()]);
    this.hasRecovered = true;
    this.options.onChange();
  }

  deploy(request: DeployRequest): Promise<ApplicationInfo> {
    return this.requestHandler.deploy(request);
  }

  check(paths: readonly string[], log: Logger): Promise<Preview> {
    return preview(paths, this.dependencies, log);
  }

  dismissDeployment(id: string): void {
    this.dependencies.deployments.dismiss(id);
  }

  cancelDeployments(source: Source): Promise<void> {
    return this.dependencies.deployments.cancel(source, ({ action }) => action === 'deploy');
  }

  /** Returns once the application's processes and files are gone, and its dependants are rewired if they can be. */
  async undeploy({ name, version }: Target, log: Logger): Promise<ApplicationInfo> {
    const { registry } = this.dependencies;
    const info = registry.infoOf(registry.find(name, version));
    const removed = await registry
      .remove(() => registry.find(name, version))
      .catch((error: unknown) => {
        log.reportError(error);
        log.write('SPDE0013E', logInserts(info));
        throw error;
      });
    await this.runner.retireRemoved(removed, log);
    if (info.dependants.length > 0) await this.rewiring.idle();
    return info;
  }

  /** Undeploys whatever came from a path that has left the pickup folder. */
  async withdraw(path: string, log: Logger): Promise<void> {
    const { registry, deployments } = this.dependencies;
    const source = { kind: 'path', path } as const;
    deployments.forgetFailures(source);
    try {
      const removed = await registry.remove(() => registry.findBySource(source), path);
      if (removed) await this.runner.retireRemoved(removed, log);
      else log.write('SPDE0019I', { artifact: fileNameOf(source) });
    } catch (error) {
      log.reportError(error);
      log.write('SPDE0007E', { resource: fileNameOf(source) });
    }
  }

  /** Stops every application, and leaves the journal as it is for the next start. */
  async stop(): Promise<void> {
    const { registry, modules, drains, workArea } = this.dependencies;
    this.rewiring.close();
    await Promise.all([this.watchedFolders.close(), this.runner.close()]);
    await Promise.all([
      drains.hasten(),
      stopDependantsFirst(registry.all, modules, (application) => drains.stopped(application)),
    ]);
    await Promise.all([this.runner.idle(), this.rewiring.idle(), this.requestHandler.idle()]);
    await Promise.all([modules.close(), workArea.close()]);
  }

  private onProvidersChanged(): void {
    this.rewiring.onProvidersChanged();
    this.dependencies.deployments.retryWhatIsDue();
  }
}
