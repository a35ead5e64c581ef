import { NO_CAPABILITIES, type ApplicationInfo, type Identity } from '../api/application';
import { message, type Message } from '../api/message';
import { hasChangedDuringCopy, isBug, isDamagedArchive } from '../api/problem-checks';
import type { KindRegistry } from '../kinds/registry';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import { listFailure, type DeploymentRunner } from './deployment-runner';
import type { Deployments, Progress } from './deployments';
import { fileNameOf } from './identity';
import type { Lifecycle } from './lifecycle';
import { workCopyIn } from './pipeline/artifact-stager';
import { DeployAction, type DeployRequest } from './pipeline/deploy';
import type { RevisionGraph } from './revision-graph';
import type { Registry } from './running/registry';
import type { SourceFolders } from './source-folders';
import type { RevisionKeeper } from './storage/revision-keeper';
import type { Revision, WorkArea } from './storage/work-area';
import { summaryOfChange } from './summary-log-lines';

export interface RequestHandlerDependencies {
  readonly runner: DeploymentRunner;
  readonly lifecycle: Lifecycle;
  readonly registry: Registry;
  readonly deployments: Deployments;
  readonly graph: RevisionGraph;
  readonly kinds: KindRegistry;
  readonly workArea: WorkArea;
  readonly keeper: RevisionKeeper;
  readonly sourceFolders: SourceFolders;
  readonly log: Logger;
}

/** Handles a request to deploy: runs it, logs its failure, and tries it again when a missing dependency arrives. */
export class DeployRequestHandler {
  private readonly background: Background;

  constructor(private readonly dependencies: RequestHandlerDependencies) {
    this.background = new Background(dependencies.log.reportError);
  }

  /** Returns once the application runs. A failure has been logged by the time it is thrown. */
  async deploy(request: DeployRequest): Promise<ApplicationInfo> {
    const { source, origin, log, isSave = false } = request;
    const { runner, lifecycle, registry, deployments, workArea, sourceFolders } = this.dependencies;
    const revision = workArea.newRevision();
    const onFailure = (problem: Message, progress: Progress): void => {
      this.reportFailure(problem, request, progress);
      this.waitIfLacking(problem, request, progress, revision);
    };
    const change = { action: 'deploy', source, origin, log, isDerived: isSave, onFailure } as const;
    const deployed = await runner
      .make(change, async (pipeline) => {
        const action = new DeployAction(
          request,
          pipeline,
          registry.findBySource(source)?.record,
          sourceFolders,
        );
        const outcome = await action.run(pipeline.hold(revision.id));
        if (!('added' in outcome)) return outcome;
        outcome.added.reportStart(log);
        const hadDependants = outcome.replaced.some((old) => registry.dependantsOf(old).length > 0);
        return { application: runner.complete(outcome, change), hadDependants };
      })
      // The missing dependency may have arrived while the deployment was failing.
      .finally(() => deployments.retryWhatIsDue());
    if (!('application' in deployed)) return infoOfStored(deployed, revision, request);
    // Pickup must stay free to take the fix for a provider that makes its dependants hang.
    const awaitsDependants = deployed.hadDependants && origin !== 'Hot Deployed';
    return awaitsDependants
      ? lifecycle.onceRewired(deployed.application)
      : registry.infoOf(deployed.application);
  }

  idle(): Promise<void> {
    return this.background.idle();
  }

  private reportFailure(problem: Message, request: DeployRequest, progress: Progress): void {
    const { source, origin, log, mayBeIncomplete, isSave } = request;
    const { registry, kinds } = this.dependencies;
    const resource = fileNameOf(source);
    const running = registry.findBySource(source);
    if (mayBeIncomplete && (isDamagedArchive(problem) || hasChangedDuringCopy(problem))) {
      const incomplete = message('SPDE3040W', { resource }, { reason: problem.reason });
      progress.update({ state: 'incomplete', problem: incomplete });
      if (!progress.wasIncomplete) log.report(incomplete);
    } else if (listFailure(problem, progress, log)) {
      if (isBug(problem)) log.write('SPDE0027E', { module: resource });
      for (const summary of kinds.summariesOfFailure(resource)) log.report(summary);
      if (running) log.report(summaryOfChange('update', running.record.name, problem));
      if (origin !== 'Hot Deployed') log.write('SPDE0011E', {});
      else log.write(running ? 'SPDE0006E' : 'SPDE0005E', { resource });
    } else if (running && origin !== 'Hot Deployed' && !isSave) {
      // A save or a newer file cancels the update before it as a matter of course.
      log.report(summaryOfChange('update', running.record.name, problem));
    }
  }

  /** An upload can't be read again, so its work copy is kept for the next try. Pickup tries again by itself. */
  private waitIfLacking(
    problem: Message,
    request: DeployRequest,
    progress: Progress,
    revision: Revision,
  ): void {
    const { graph, kinds, keeper } = this.dependencies;
    const isLacking =
      graph.isMissingDependency(problem) &&
      (problem.problems?.some(({ kind }) => kind.startsWith('missing')) ?? true);
    if (!isLacking || !(request.retry ?? request.origin === 'Hot Deployed')) return;
    progress.update({ isWaiting: true });
    if (!request.retry) return;
    const held = request.source.kind === 'upload' ? [revision.id] : [];
    const release = keeper.hold(...held);
    const tryAgain = async (): Promise<void> => {
      const releaseCopy = keeper.hold(...held);
      const original =
        held.length > 0
          ? { path: workCopyIn(revision, fileNameOf(request.source), kinds) }
          : request.original;
      await this.deploy({ ...request, original }).catch(() => undefined);
      await releaseCopy();
    };
    progress.keep({
      isDue: () => graph.isWorthRetrying(problem),
      start: () => this.background.run(tryAgain()),
      release: () => this.background.run(release()),
    });
  }
}

/** An artifact that went into the repository is never listed. This is only the answer to its deployment. */
function infoOfStored(
  { name, version, type }: Identity,
  { id }: Revision,
  { source, origin }: DeployRequest,
): ApplicationInfo {
  return {
    id,
    name,
    version,
    type,
    capabilities: NO_CAPABILITIES,
    state: 'ACTIVE',
    origin,
    source,
    deployedAt: new Date().toISOString(),
    modules: [],
    revisions: [],
    dependants: [],
  };
}
