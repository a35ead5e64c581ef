import { EventEmitter } from 'node:events';
import type { Action } from '../api/deployment';
import { failure, ListedFailure, problemOf } from '../api/failure';
import type { Message } from '../api/message';
import { isCancelled } from '../api/problem-checks';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import type { FileChange } from './data/file-changes';
import type { FileRescue } from './data/file-rescue';
import type { Deployments, Progress, Subject } from './deployments';
import { fileNameOf, hasVersion, logInserts } from './identity';
import type { Pipeline } from './pipeline/pipeline';
import type { TakenOver } from './pipeline/takeover';
import type { Application } from './running/application';
import type { DrainManager } from './running/drain-manager';
import type { Registry } from './running/registry';
import type { ApplicationRecord } from './storage/journal';

export interface Change extends Subject {
  readonly log: Logger;
  /** Takes the place of logging the problem and listing the change as failed. */
  readonly onFailure?: (problem: Message, progress: Progress) => void;
}

export interface RunnerDependencies {
  readonly registry: Registry;
  readonly deployments: Deployments;
  readonly drains: DrainManager;
  readonly rescue: FileRescue;
  readonly createPipeline: (change: Change, progress: Progress) => Pipeline;
  /** A version has stopped for good: it was undeployed, or another version has replaced it. */
  readonly onUndeployed: (name: string) => void;
  readonly log: Logger;
}

/** Runs changes to what is deployed, in turn for each source, and emits `made` after each that succeeds. */
export class DeploymentRunner extends EventEmitter<{
  made: [action: Action | 'amend' | 'undeploy', gone: readonly Application[]];
}> {
  private readonly retiring: Background;
  private isClosed = false;

  constructor(private readonly dependencies: RunnerDependencies) {
    super();
    this.retiring = new Background(dependencies.log.reportError);
  }

  /** A failure has been reported by the time it is thrown. */
  async make<Result>(change: Change, work: (pipeline: Pipeline) => Promise<Result>): Promise<Result> {
    const { source, log } = change;
    const onFailure = change.onFailure ?? ((problem, progress) => listFailure(problem, progress, log));
    if (this.isClosed) throw failure('SPDE3022W', { location: fileNameOf(source) });
    return this.dependencies.deployments.track(change, async (progress) => {
      const pipeline = this.dependencies.createPipeline(change, progress);
      try {
        return await work(pipeline);
      } catch (error) {
        const { signal } = progress;
        const problem = signal.aborted ? problemOf(signal.reason) : pipeline.withWarnings(problemOf(error));
        onFailure(problem, progress);
        throw new ListedFailure(problem);
      } finally {
        await pipeline.close();
      }
    });
  }

  /** Changes an application as it stands when its turn comes, which may not be as it stands now. */
  derive(
    { record: { source, origin } }: Application,
    change: Pick<Change, 'action' | 'log' | 'onFailure'>,
    work: (pipeline: Pipeline, basis: ApplicationRecord) => Promise<TakenOver>,
  ): Promise<Application> {
    return this.make({ source, origin, isDerived: true, ...change }, async (pipeline) => {
      const basis = this.dependencies.registry.findBySource(source)?.record;
      if (!basis) throw failure('SPDE3022W', { location: fileNameOf(source) });
      return this.complete(await work(pipeline, basis), change);
    });
  }

  /** Begins to drain and stop the replaced applications, and does not wait for that. */
  complete(
    { added, replaced, carried }: TakenOver,
    { action, log }: Pick<Change, 'action' | 'log'>,
  ): Application {
    const { name } = added.record;
    for (const old of replaced) {
      // A script that saw this line for the name and version that are running would take them for gone.
      const livesOn = old.record.name === name && hasVersion(added.record, old.record.version);
      const retired = this.dependencies.drains.replaced(old, name, () => this.saveLateWrites(old, carried));
      this.retiring.run(retired.then(() => livesOn || this.reportUndeployed(old, log)));
    }
    this.emit('made', action, replaced);
    return added;
  }

  /** Changes what is recorded of an application at once, without waiting for its turn. */
  async amend(...amendment: Parameters<Registry['amend']>): Promise<Application> {
    const application = await this.dependencies.registry.amend(...amendment);
    this.emit('made', 'amend', []);
    return application;
  }

  /** Stops an application that has left the journal. Returns once its processes and files are gone. */
  async retireRemoved(application: Application, log: Logger): Promise<void> {
    const { deployments, drains } = this.dependencies;
    const { source } = application.record;
    const retired = Promise.all([
      deployments.cancel(source, ({ isDerived }) => isDerived),
      drains.stopped(application, application.release),
    ]);
    deployments.forgetFailures(source);
    this.retiring.run(retired);
    this.emit('made', 'undeploy', [application]);
    await retired;
    this.reportUndeployed(application, log);
  }

  private reportUndeployed({ record }: Application, log: Logger): void {
    // As the server stops, a successor of the same name is storing what it holds.
    if (!this.isClosed) this.dependencies.onUndeployed(record.name);
    log.write('SPDE0012I', logInserts(record));
  }

  /** An application that has written while it was being overlapped is replaced by handover from then on. */
  private async saveLateWrites({ record: old }: Application, carried: readonly FileChange[]): Promise<void> {
    const { registry, rescue, log } = this.dependencies;
    const findSuccessor = (): Application | undefined =>
      registry.all.find(({ record }) => record.id === old.id);
    const successor = findSuccessor();
    const observed = log.observedBy((warning) => successor?.addWarning(warning));
    if (!successor || !(await rescue.afterDrain(old.revision, successor.record.revision, carried, observed)))
      return;
    const needsHandover = 'It has written files while it was being replaced.';
    await registry
      .amend(
        () => registry.holderOf((findSuccessor() ?? successor).record),
        () => ({ needsHandover }),
      )
      .catch(() => undefined);
  }

  /** Takes no more changes, and cancels those under way. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.dependencies.deployments.close();
  }

  idle(): Promise<void> {
    return this.retiring.idle();
  }
}

/** Logs the problem, and lists the deployment as failed unless it was cancelled. Gives whether it has failed. */
export function listFailure(problem: Message, progress: Progress, log: Logger): boolean {
  log.report(problem);
  const hasFailed = !isCancelled(problem);
  if (hasFailed) progress.update({ state: 'failed', problem });
  return hasFailed;
}
