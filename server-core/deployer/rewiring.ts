import { locationOf } from '../api/application';
import { explain, message, type Message } from '../api/message';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import type { DeploymentRunner } from './deployment-runner';
import { rewire } from './pipeline/rebuild';
import type { Application } from './running/application';

/** Moves applications off the bundles of those that have been replaced or undeployed, providers first. */
export class Rewiring {
  /** By source, which an application keeps through a rewiring. */
  private readonly underWay = new Set<string>();
  /** Each is tried once for each piece of news, so that those in a cycle can't chase each other. */
  private readonly tried = new Set<string>();
  private readonly background: Background;
  /** It opens once the applications are back, so that one is not started twice. */
  private state: 'waiting' | 'open' | 'closed' = 'waiting';

  constructor(
    private readonly runner: DeploymentRunner,
    private readonly log: Logger,
    private readonly onChange: () => void,
  ) {
    this.background = new Background(log.reportError);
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

  /** Those under way may be stuck on a provider that has just been replaced in its turn. */
  startOver(): void {
    this.background.run(
      this.runner.dependencies.deployments.cancel(undefined, ({ action }) => action === 'rewire'),
    );
    this.onProvidersChanged();
  }

  idle(): Promise<void> {
    return this.background.idle();
  }

  close(): void {
    this.state = 'closed';
  }

  private review(): void {
    const { registry, modules } = this.runner.dependencies;
    const applicationsOf = (revisions: readonly string[]): Application[] =>
      registry.all.filter(({ record }) => revisions.includes(record.revision));
    for (const application of this.state === 'open' ? registry.all : []) {
      if (!this.isDue(application)) continue;
      const { revision } = application.record;
      const providers = applicationsOf(modules.providersOf(revision));
      if (providers.some((each) => this.isDue(each) || this.underWay.has(keyOf(each)))) continue;
      // Those in a cycle with it can only be wired anew together.
      const mates = applicationsOf(modules.wiredTo(revision)).filter((each) => !providers.includes(each));
      for (const each of [application, ...mates])
        if (!this.underWay.has(keyOf(each))) this.background.run(this.rewire(each));
    }
  }

  private isDue(application: Application): boolean {
    const key = keyOf(application);
    const isStale =
      this.runner.dependencies.modules.formerProvidersOf(application.record.revision).length > 0;
    if (!isStale) application.warning = undefined;
    return isStale && !this.tried.has(key) && !this.underWay.has(key);
  }

  private async rewire(application: Application): Promise<void> {
    const { runner, log } = this;
    const { record } = application;
    const key = keyOf(application);
    this.tried.add(key);
    this.underWay.add(key);
    const onFailure = (problem: Message): void => this.warn(application, problem);
    const rewired = await runner
      .derive(application, { action: 'rewire', log, onFailure }, (pipeline, basis) => {
        // A change that was ahead of it in the queue has been news, so what it left is reviewed afresh.
        runner.dependencies.registry.holderOf(record);
        return rewire(pipeline, basis);
      })
      .catch(() => undefined);
    rewired?.reportStart(log, 'SPDE3074I');
    this.underWay.delete(key);
    this.review();
  }

  private warn(application: Application, problem: Message): void {
    const { name, revision } = application.record;
    const providers = this.runner.dependencies.modules.formerProvidersOf(revision).join(', ');
    if (!providers || problem.code === 'SPDE3022W') return;
    const { problems, detail } = problem;
    const reason = problems ? problem.reason : explain(problem).message;
    const isNews = reason !== application.warning?.reason;
    application.warning = message(
      'SPDE3075W',
      { application: name, providers },
      { reason, problems, detail },
    );
    if (isNews) this.log.report(application.warning);
    this.onChange();
  }
}

function keyOf({ record }: Application): string {
  return locationOf(record.source);
}
