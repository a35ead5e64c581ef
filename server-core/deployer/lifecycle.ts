import { stat } from 'node:fs/promises';
import { locationOf, type ApplicationInfo } from '../api/application';
import { failure } from '../api/failure';
import { explain, message } from '../api/message';
import type { RunSettings, SettingsChange } from '../api/run-settings';
import type { Logger } from '../serviceability/log';
import { listFailure, type Change, type DeploymentRunner } from './deployment-runner';
import type { Deployments } from './deployments';
import { logInserts } from './identity';
import { refresh } from './pipeline/rebuild';
import type { Rewiring } from './rewiring';
import type { Application } from './running/application';
import type { DrainManager } from './running/drain-manager';
import type { FailedProbation } from './running/probation';
import type { Registry } from './running/registry';
import { changedSettings, rolledBack } from './storage/history';
import { summaryOfChange } from './summary-log-lines';

/** The version is needed only if several are deployed. */
export interface Target {
  readonly name: string;
  readonly version?: string;
}

/** The actions on an application that is deployed. Each start is a deployment, and can fail without harm. */
export class Lifecycle {
  constructor(
    private readonly runner: DeploymentRunner,
    private readonly registry: Registry,
    private readonly deployments: Deployments,
    private readonly drains: DrainManager,
    private readonly rewiring: Rewiring,
  ) {}

  infoOf(target: Target): ApplicationInfo {
    return this.registry.infoOf(this.find(target));
  }

  settingsOf(target: Target): RunSettings {
    return this.find(target).record.settings;
  }

  async start(target: Target, log: Logger): Promise<ApplicationInfo> {
    const application = this.find(target);
    return application.allModulesRun
      ? this.registry.infoOf(application)
      : this.relaunch(application, 'start', log);
  }

  restart(target: Target, log: Logger): Promise<ApplicationInfo> {
    return this.relaunch(this.find(target), 'restart', log);
  }

  async stop(target: Target, log: Logger): Promise<ApplicationInfo> {
    const { deployments, drains } = this;
    const application = await this.runner.amend(
      () => this.find(target),
      () => ({ isStopped: true }),
    );
    const wasStopped = application.supervisor.state === 'STOPPED';
    await Promise.all([
      deployments.cancel(
        application.record.source,
        ({ action }) => action === 'start' || action === 'restart' || action === 'rollback',
      ),
      drains.stopped(application),
    ]);
    if (!wasStopped) log.write('SPDE3071I', logInserts(application.record));
    return this.registry.infoOf(application);
  }

  async configure(target: Target, change: SettingsChange, log: Logger): Promise<ApplicationInfo> {
    const application = this.find(target);
    if (!application.record.isStopped) return this.relaunch(application, 'restart', log, change);
    const amended = await this.runner.amend(
      () => this.find(target),
      (record) => changedSettings(record, change),
    );
    return this.registry.infoOf(amended);
  }

  async rollBack(target: Target, number: number | undefined, log: Logger): Promise<ApplicationInfo> {
    const added = await this.runner.derive(
      this.find(target),
      { action: 'rollback', log },
      (pipeline, basis) => pipeline.relaunch(basis, rolledBack(basis, number)),
    );
    log.write('SPDE3072I', { ...logInserts(added.record), revision: added.record.number });
    added.reportStart(log);
    return this.onceRewired(added);
  }

  /** Goes back to the revision before one that has crashed on probation, and to the settings that it had. */
  async rollBackAfterCrash(
    { application, previous, crash, seconds }: FailedProbation,
    log: Logger,
  ): Promise<void> {
    const { name, revision, number, source } = application.record;
    const added = await this.runner.derive(application, { action: 'rollback', log }, (pipeline, basis) => {
      if (basis.revision !== revision || basis.isStopped)
        throw failure('SPDE3022W', { location: locationOf(source) });
      const record = { ...rolledBack(basis, previous.number), settings: previous.settings };
      return pipeline.relaunch(basis, record, 'Its new revision has crashed.');
    });
    const inserts = {
      application: name,
      revision: number,
      previous: previous.number,
      seconds: seconds.toFixed(1),
    };
    const warning = message('SPDE3104W', inserts, { reason: explain(crash).message, detail: crash.detail });
    log.report(warning);
    added.addWarning(warning);
    added.reportStart(log);
  }

  async refresh(target: Target, module: string, log: Logger): Promise<ApplicationInfo> {
    const application = this.find(target);
    const inserts = { ...logInserts(application.record), module };
    const onFailure: Change['onFailure'] = (problem, progress) => {
      listFailure(problem, progress, log);
      log.report(summaryOfChange('refresh', module, problem));
      log.write('SPDE0015E', inserts);
    };
    const added = await this.runner.derive(
      application,
      { action: 'refresh', log, onFailure },
      (pipeline, basis) => refresh(pipeline, basis, module),
    );
    log.write('SPDE0014I', inserts);
    return this.onceRewired(added);
  }

  /** A folder that is newly watched is deployed afresh, since nobody knows what has been saved in it. */
  async watch(target: Target, isWatched: boolean): Promise<ApplicationInfo> {
    const { source, origin } = this.find(target).record;
    const isFolder =
      source.kind === 'path' && (await stat(source.path).catch(() => undefined))?.isDirectory();
    if (isWatched && (!isFolder || origin === 'Hot Deployed'))
      throw failure('SPDE3076E', { location: locationOf(source) });
    const application = await this.runner.amend(
      () => this.find(target),
      ({ watchedStamp = '' }) => ({ watchedStamp: isWatched ? watchedStamp : undefined }),
    );
    return this.registry.infoOf(application);
  }

  /** Whoever has changed a provider expects its dependants to have followed. */
  async onceRewired(application: Application): Promise<ApplicationInfo> {
    if (!application.record.modules) return this.registry.infoOf(application);
    await this.rewiring.idle();
    return this.registry.infoOf(this.registry.findBySource(application.record.source) ?? application);
  }

  private async relaunch(
    application: Application,
    action: 'start' | 'restart',
    log: Logger,
    change?: SettingsChange,
  ): Promise<ApplicationInfo> {
    const added = await this.runner.derive(application, { action, log }, (pipeline, basis) =>
      pipeline.relaunch(basis, { ...basis, isStopped: undefined, ...changedSettings(basis, change) }),
    );
    added.reportStart(log, 'SPDE3070I');
    return this.registry.infoOf(added);
  }

  private find({ name, version }: Target): Application {
    return this.registry.find(name, version);
  }
}
