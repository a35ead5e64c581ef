import type { ApplicationInfo, DeploymentInfo, Source } from '../api/application';
import { Failure, failure, problemOf } from '../api/failure';
import { message, type Message } from '../api/message';
import type { Limits } from '../artifacts/limits';
import type { Container } from '../container/container';
import type { Log, Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import type { Application } from './application';
import { Deployments, type Progress } from './deployments';
import { fileNameOf, hasVersion, logInserts } from './identity';
import type { Launcher } from './launcher';
import { runPipeline, type DeployRequest, type PipelineParts } from './pipeline';
import { recoverApplications } from './recovery';
import { Registry } from './registry';
import type { WorkArea } from './work-area';

/** Nobody waits for a replaced revision, so its requests get longer than those of one that is asked to go. */
const DRAIN_MS = { replaced: 30_000, removed: 5000 };

export interface DeployerOptions {
  readonly workArea: WorkArea;
  readonly container: Container;
  readonly launcher: Launcher;
  readonly limits: Limits;
  readonly log: Log;
  readonly onChange: () => void;
  /** Aborts when a shutdown is to wait no longer. */
  readonly hurry: AbortSignal;
}

/** The operations behind every door, and what the log says of them. */
export class Deployer {
  private readonly deployments: Deployments;
  private readonly retiring: Background;
  private isStopping = false;

  private constructor(
    private readonly options: DeployerOptions,
    private readonly parts: PipelineParts,
  ) {
    this.deployments = new Deployments(options.onChange);
    this.retiring = new Background(options.log.as('deployer').reportError);
  }

  static async open(options: DeployerOptions): Promise<Deployer> {
    const { workArea, container, launcher, limits, onChange } = options;
    const log = options.log.as('deployer');
    const registry = new Registry(await workArea.open(log), {
      journal: workArea.journal,
      container,
      log,
      onChange,
    });
    return new Deployer(options, { workArea, registry, launcher, limits });
  }

  get pickupStamps(): ReadonlyMap<string, string> {
    return this.parts.registry.pickupStamps;
  }

  listApplications(): ApplicationInfo[] {
    const { registry } = this.parts;
    return registry.all.map((application) => registry.infoOf(application));
  }

  listDeployments(): DeploymentInfo[] {
    return this.deployments.list();
  }

  recover(): Promise<void> {
    return recoverApplications(this.parts, this.options.log.as('recovery'));
  }

  /** Returns once the application runs. A failure has been logged by the time it is thrown. */
  async deploy(request: DeployRequest): Promise<ApplicationInfo> {
    const { source, origin, log } = request;
    if (this.isStopping) throw failure('SPDE3022W', { location: fileNameOf(source) });
    return this.deployments.track(source, origin, async (progress) => {
      try {
        const { added, replaced } = await runPipeline(request, progress, this.parts);
        log.write('SPDE0010I', logInserts(added.record));
        for (const old of replaced) this.retiring.run(this.retireReplaced(old, added, log));
        return this.parts.registry.infoOf(added);
      } catch (error) {
        const problem = problemOf(progress.signal.aborted ? progress.signal.reason : error);
        this.reportFailure(problem, request, progress);
        throw new Failure(problem);
      }
    });
  }

  dismissDeployment(id: string): void {
    this.deployments.dismiss(id);
  }

  cancelDeployments(source: Source): Promise<void> {
    return this.deployments.cancel(source);
  }

  /** Returns once the application's processes and files are gone. */
  async undeploy(name: string, version: string | undefined, log: Logger): Promise<ApplicationInfo> {
    const { registry } = this.parts;
    const info = registry.infoOf(registry.find(name, version));
    const removed = await registry
      .remove(() => registry.find(name, version))
      .catch((error: unknown) => {
        log.reportError(error);
        log.write('SPDE0013E', logInserts(info));
        throw error;
      });
    await this.retireRemoved(removed, log);
    return info;
  }

  /** Undeploys whatever came from a path that has left the pickup folder. */
  async withdraw(path: string, log: Logger): Promise<void> {
    const { registry } = this.parts;
    const source = { kind: 'path', path } as const;
    this.deployments.forgetFailures(source);
    try {
      const removed = await registry.remove(() => registry.findBySource(source), path);
      if (removed) await this.retireRemoved(removed, log);
    } catch (error) {
      log.reportError(error);
      log.write('SPDE0007E', { resource: fileNameOf(source) });
    }
  }

  /** Stops every application, and leaves the journal as it is for the next start. */
  async stop(): Promise<void> {
    this.isStopping = true;
    await this.deployments.cancel();
    for (const application of this.parts.registry.all) {
      this.retiring.run(application.stop(DRAIN_MS.removed, this.options.hurry));
    }
    await this.retiring.idle();
  }

  private reportFailure(
    problem: Message,
    { source, origin, log, mayBeArriving }: DeployRequest,
    progress: Progress,
  ): void {
    const resource = fileNameOf(source);
    if (mayBeArriving && (problem.code === 'SPDE0046E' || problem.code === 'SPDE3008E')) {
      const incomplete = message('SPDE3040W', { resource }, { reason: problem.reason });
      progress.update({ state: 'incomplete', problem: incomplete });
      if (!progress.wasIncomplete) log.report(incomplete);
      return;
    }
    log.report(problem);
    if (problem.code === 'SPDE3022W') return;
    progress.update({ state: 'failed', problem });
    if (origin !== 'Hot Deployed') log.write('SPDE0011E', {});
    else log.write(this.parts.registry.findBySource(source) ? 'SPDE0006E' : 'SPDE0005E', { resource });
  }

  private async retireReplaced(old: Application, successor: Application, log: Logger): Promise<void> {
    await this.retire(old, DRAIN_MS.replaced);
    // A script that saw this line for the name and version that are running would take them for gone.
    const livesOn =
      old.record.name === successor.record.name && hasVersion(successor.record, old.record.version);
    if (!livesOn) log.write('SPDE0012I', logInserts(old.record));
  }

  private async retireRemoved(application: Application, log: Logger): Promise<void> {
    const retired = this.retire(application, DRAIN_MS.removed);
    this.retiring.run(retired);
    await retired;
    log.write('SPDE0012I', logInserts(application.record));
  }

  private async retire(application: Application, drainMs: number): Promise<void> {
    await application.stop(drainMs, this.options.hurry);
    await this.parts.workArea.removeRevision(application.record.revision);
  }
}
