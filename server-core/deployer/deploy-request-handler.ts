import { NO_CAPABILITIES, type ApplicationInfo, type Identity } from '../api/application';
import { message, type Message } from '../api/message';
import { WAR_NAME } from '../artifacts/war';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import { listFailure, type DeploymentRunner } from './deployment-runner';
import type { Progress } from './deployments';
import { fileNameOf } from './identity';
import type { Lifecycle } from './lifecycle';
import { copyIn } from './pipeline/artifact-stager';
import { DeployAction, type DeployOptions, type DeployRequest } from './pipeline/deploy';
import { summaryOfChange } from './pipeline/summary-log-lines';
import type { Registry } from './running/registry';
import type { Revision } from './storage/work-area';

/** Sees a request to deploy through: what is said of it, and its further tries if it lacks a dependency. */
export class DeployRequestHandler {
  private readonly background: Background;

  constructor(
    private readonly runner: DeploymentRunner,
    private readonly lifecycle: Lifecycle,
    private readonly options: DeployOptions,
    log: Logger,
  ) {
    this.background = new Background(log.reportError);
  }

  /** Returns once the application runs. A failure has been logged by the time it is thrown. */
  async deploy(request: DeployRequest): Promise<ApplicationInfo> {
    const { source, origin, log, isSave = false } = request;
    const { runner } = this;
    const { dependencies } = runner;
    const revision = dependencies.workArea.newRevision();
    const onFailure = (problem: Message, progress: Progress): void => {
      reportDeployFailure(problem, request, progress, dependencies.registry);
      this.waitIfLacking(problem, request, progress, revision);
    };
    const change = { action: 'deploy', source, origin, log, isDerived: isSave, onFailure } as const;
    const deployed = await runner
      .make(change, async (pipeline) => {
        const outcome = await new DeployAction(request, pipeline, this.options).run(
          pipeline.hold(revision.id),
        );
        if (!('added' in outcome)) return outcome;
        outcome.added.reportStart(log);
        const hadDependants = outcome.replaced.some(
          (old) => dependencies.registry.dependantsOf(old).length > 0,
        );
        return { application: runner.complete(outcome, change), hadDependants };
      })
      // What it waits for may have come while it was failing.
      .finally(() => dependencies.deployments.retryWhatIsDue());
    if (!('application' in deployed)) return infoOfLibrary(deployed, request);
    // Pickup must stay free to take the fix for a provider that makes its dependants hang.
    const awaitsDependants = deployed.hadDependants && origin !== 'Hot Deployed';
    return awaitsDependants
      ? this.lifecycle.onceRewired(deployed.application)
      : dependencies.registry.infoOf(deployed.application);
  }

  idle(): Promise<void> {
    return this.background.idle();
  }

  /** An upload can't be read again, so its work copy is kept for the next try. Pickup tries again by itself. */
  private waitIfLacking(
    problem: Message,
    request: DeployRequest,
    progress: Progress,
    revision: Revision,
  ): void {
    const { modules, keeper } = this.runner.dependencies;
    const isLacking =
      modules.isMissingDependency(problem) &&
      (problem.problems?.some(({ kind }) => kind.startsWith('missing')) ?? true);
    if (!isLacking || !(request.retry ?? request.origin === 'Hot Deployed')) return;
    progress.update({ isWaiting: true });
    if (!request.retry) return;
    const held = request.source.kind === 'upload' ? [revision.id] : [];
    const release = keeper.hold(...held);
    const tryAgain = async (): Promise<void> => {
      const releaseCopy = keeper.hold(...held);
      const original =
        held.length > 0 ? { path: copyIn(revision, fileNameOf(request.source)) } : request.original;
      await this.deploy({ ...request, original }).catch(() => undefined);
      await releaseCopy();
    };
    progress.keep({
      isDue: () => modules.isWorthRetrying(problem),
      start: () => this.background.run(tryAgain()),
      release: () => this.background.run(release()),
    });
  }
}

function reportDeployFailure(
  problem: Message,
  { source, origin, log, mayBeArriving, isSave }: DeployRequest,
  progress: Progress,
  registry: Registry,
): void {
  const resource = fileNameOf(source);
  const running = registry.findBySource(source);
  if (mayBeArriving && (problem.code === 'SPDE0046E' || problem.code === 'SPDE3008E')) {
    const incomplete = message('SPDE3040W', { resource }, { reason: problem.reason });
    progress.update({ state: 'incomplete', problem: incomplete });
    if (!progress.wasIncomplete) log.report(incomplete);
  } else if (listFailure(problem, progress, log)) {
    if (problem.code === 'SPKE3000E') log.write('SPDE0027E', { module: resource });
    if (WAR_NAME.test(resource)) log.write('SPSC2000E', { war: resource });
    if (running) log.report(summaryOfChange('update', running.record.name, problem));
    if (origin !== 'Hot Deployed') log.write('SPDE0011E', {});
    else log.write(running ? 'SPDE0006E' : 'SPDE0005E', { resource });
  } else if (running && origin !== 'Hot Deployed' && !isSave) {
    // A save or a newer file cancels the update before it as a matter of course.
    log.report(summaryOfChange('update', running.record.name, problem));
  }
}

/** A library is never listed, since nothing of it runs; this is only the answer to its deployment. */
function infoOfLibrary(
  { name, version, type }: Identity,
  { source, origin }: DeployRequest,
): ApplicationInfo {
  const deployedAt = new Date().toISOString();
  return {
    id: `${type} ${name} ${version}`,
    capabilities: NO_CAPABILITIES,
    name,
    version,
    type,
    state: 'ACTIVE',
    origin,
    source,
    deployedAt,
    modules: [],
    revisions: [],
    dependants: [],
  };
}
