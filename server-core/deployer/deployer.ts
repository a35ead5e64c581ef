import type { ApplicationInfo, DeploymentInfo, Identity, Source } from '../api/application';
import { Failure, failure, problemOf } from '../api/failure';
import { message, type Message } from '../api/message';
import type { Container } from '../container/container';
import { ModuleSystem, type ModuleOptions } from '../modules/module-system';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import type { Application } from './application';
import { Deployments, type Progress } from './deployments';
import { fileNameOf, hasVersion, logInserts } from './identity';
import { Launcher } from './launcher';
import { Pipeline, type DeployRequest, type PipelineParts } from './pipeline';
import { recoverApplications } from './recovery';
import { Registry } from './registry';
import { stopDependantsFirst } from './stop-order';
import type { WorkArea } from './work-area';

/** Nobody waits for a replaced revision, so its requests get longer than those of one that is asked to go. */
const DRAIN_MS = { replaced: 30_000, removed: 5000 };

export interface DeployerOptions extends Omit<ModuleOptions, 'bundlesFolder' | 'workDirectory'> {
  readonly workArea: WorkArea;
  readonly container: Container;
  /** Where a deployed library goes. */
  readonly libraryFolder: string;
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
    const { workArea, container, regions, repository, libraryFolder, limits, onChange } = options;
    const log = options.log.as('deployer');
    const registry = new Registry(await workArea.open(log), {
      journal: workArea.journal,
      container,
      log,
      onChange,
    });
    const modules = await ModuleSystem.open(
      { ...options, bundlesFolder: workArea.bundles, workDirectory: workArea.workDirectory },
      registry.all
        .filter(({ record }) => record.modules)
        .map(({ record }) => workArea.revision(record.revision)),
    );
    const launcher = new Launcher(regions, options.log);
    return new Deployer(options, {
      workArea,
      registry,
      launcher,
      modules,
      repository,
      libraryFolder,
      limits,
    });
  }

  get modules(): ModuleSystem {
    return this.parts.modules;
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
        const deployed = await new Pipeline(request, progress, this.parts).run();
        if ('library' in deployed) return infoOfLibrary(deployed.library, request);
        const { added, replaced } = deployed;
        added.reportStart(log);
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
    const { registry, modules } = this.parts;
    const stop = (application: Application): Promise<void> =>
      application.stop(DRAIN_MS.removed, this.options.hurry);
    this.retiring.run(stopDependantsFirst(registry.all, modules, stop));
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
    const { modules, workArea } = this.parts;
    const { revision } = application.record;
    modules.withdraw(revision);
    await application.stop(drainMs, this.options.hurry);
    await modules.discard(revision);
    await workArea.removeRevision(revision);
  }
}

/** A library is never listed, since nothing of it runs; this is only the answer to its deployment. */
function infoOfLibrary(
  { name, version, type }: Identity,
  { source, origin }: DeployRequest,
): ApplicationInfo {
  return {
    name,
    version,
    type,
    state: 'ACTIVE',
    origin,
    source,
    modules: [],
    deployedAt: new Date().toISOString(),
  };
}
