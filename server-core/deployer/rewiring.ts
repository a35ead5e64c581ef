import { explain, message, type Message } from '../api/message';
import { isCancelled } from '../api/problem-checks';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import type { DeploymentRunner } from './deployment-runner';
import type { Deployments } from './deployments';
import { rewire } from './pipeline/rebuild';
import type { RevisionGraph } from './revision-graph';
import type { Application } from './running/application';
import type { Registry } from './running/registry';

export interface RewiringDependencies {
  readonly runner: DeploymentRunner;
  readonly registry: Registry;
  readonly deployments: Deployments;
  readonly graph: RevisionGraph;
  readonly log: Logger;
  readonly onChange: () => void;
}

/** Moves applications off the bundles of those that have been replaced or undeployed, providers first. */
export class Rewiring {
  /** The ids of the applications that are being rewired. */
  private readonly underWay = new Set<string>();
  /** An application is tried once for each change of providers, so that those in a cycle can't chase each other. */
  private readonly tried = new Set<string>();
  private readonly background: Background;
  /** Rewiring opens once the applications are back, so that none is started twice. */
  private state: 'waiting' | 'open' | 'closed' = 'waiting';

  constructor(private readonly dependencies: RewiringDependencies) {
    this.background = new Background(dependencies.log.reportError);
  }

  open(): void {
    if (this.state === 'waiting') this.state = 'open';
    this.review();
  }

  /** The applications or the repository have changed. */
  onProvidersChanged(): void {
    this.tried.clear();
    this.review();
  }

  /** The rewirings under way may be stuck on a provider that has just been replaced in its turn. */
  startOver(): void {
    this.background.run(this.dependencies.deployments.cancel(undefined, ({ action }) => action === 'rewire'));
    this.onProvidersChanged();
  }

  idle(): Promise<void> {
    return this.background.idle();
  }

  close(): void {
    this.state = 'closed';
  }

  private review(): void {
    const { registry, graph } = this.dependencies;
    const applicationsOf = (revisions: readonly string[]): Application[] =>
      registry.all.filter(({ record }) => revisions.includes(record.revision));
    for (const application of this.state === 'open' ? registry.all : []) {
      if (!this.isDue(application)) continue;
      const { revision } = application.record;
      const providers = applicationsOf(graph.providersOf(revision));
      if (providers.some((each) => this.isDue(each) || this.underWay.has(each.record.id))) continue;
      // Applications in a cycle can only be wired anew together.
      const cycle = applicationsOf(graph.wiredTo(revision)).filter((each) => !providers.includes(each));
      for (const each of [application, ...cycle])
        if (!this.underWay.has(each.record.id)) this.background.run(this.rewire(each));
    }
  }

  private isDue(application: Application): boolean {
    const { id } = application.record;
    const isStale = this.dependencies.graph.formerProvidersOf(application.record.revision).length > 0;
    if (!isStale) application.warning = undefined;
    return isStale && !this.tried.has(id) && !this.underWay.has(id);
  }

  private async rewire(application: Application): Promise<void> {
    const { runner, registry, log } = this.dependencies;
    const { record } = application;
    const { id } = record;
    this.tried.add(id);
    this.underWay.add(id);
    const onFailure = (problem: Message): void => this.warn(application, problem);
    const rewired = await runner
      .derive(application, { action: 'rewire', log, onFailure }, (pipeline, basis) => {
        // If an earlier change in the queue replaced the application, give up: its successor gets its own review.
        registry.holderOf(record);
        return rewire(pipeline, basis);
      })
      .catch(() => undefined);
    rewired?.reportStart(log, 'SPDE3074I');
    this.underWay.delete(id);
    this.review();
  }

  private warn(application: Application, problem: Message): void {
    const { name, revision } = application.record;
    const { graph, log, onChange } = this.dependencies;
    const providers = graph.formerProvidersOf(revision).join(', ');
    if (!providers || isCancelled(problem)) return;
    const { problems, detail } = problem;
    const reason = problems ? problem.reason : explain(problem).message;
    const isNewReason = reason !== application.warning?.reason;
    application.warning = message(
      'SPDE3075W',
      { application: name, providers },
      { reason, problems, detail },
    );
    if (isNewReason) log.report(application.warning);
    onChange();
  }
}
