import type { ApplicationInfo, ApplicationState } from '../api/application';
import { problemOf } from '../api/failure';
import type { Message } from '../api/message';
import { unavailable } from '../container/unavailable';
import type { WebHandler } from '../container/web-handler';
import type { Logger } from '../serviceability/log';
import { logInserts } from './identity';
import type { ApplicationRecord } from './journal';
import type { Instance } from './launcher';

export interface ApplicationObserver {
  stateChanged(): void;
  crashed(problem: Message): void;
}

/** One entry of the journal, and how it is faring. */
export class Application {
  private problem?: Message;
  private instance?: Instance;
  private starting?: Promise<unknown>;
  private readonly stopping = new AbortController();

  constructor(
    readonly record: ApplicationRecord,
    private readonly observer: ApplicationObserver,
  ) {}

  private get state(): ApplicationState {
    if (this.problem) return 'FAILED';
    return this.instance ? 'ACTIVE' : 'STARTING';
  }

  handlerAt(contextPath: string): WebHandler {
    const { name } = this.record;
    if (this.problem)
      return unavailable(`'${name}' is not running. The log has the reason, as ${this.problem.code}.`);
    return this.instance?.handlerAt(contextPath) ?? unavailable(`'${name}' is starting.`);
  }

  info(hostName: string | undefined): ApplicationInfo {
    const { name, version, type, origin, contextPath, source, deployedAt } = this.record;
    const { state, problem } = this;
    const modules = this.record.modules?.map((module, index) => ({
      ...module,
      problem: this.instance?.moduleProblems?.get(index),
    })) ?? [{ name, version, type }];
    return {
      name,
      version,
      type,
      state,
      origin,
      contextPath,
      modules,
      hostName,
      source,
      deployedAt,
      problem,
    };
  }

  run(instance: Instance): void {
    this.instance = instance;
    instance.takeOver?.();
    void instance.ended?.then((problem) => {
      if (this.stopping.signal.aborted) return;
      this.fail(problem);
      this.observer.crashed(problem);
    });
  }

  reportStart(log: Logger): void {
    for (const problem of this.instance?.moduleProblems?.values() ?? []) log.report(problem);
    log.write('SPDE0010I', logInserts(this.record));
  }

  /** Starts it again after a restart of the server, and says how that went. */
  recover(start: (signal: AbortSignal) => Promise<Instance>): Promise<'started' | 'stopped' | Message> {
    const { signal } = this.stopping;
    const outcome = start(signal).then(
      (instance) => {
        this.run(instance);
        this.observer.stateChanged();
        return signal.aborted ? 'stopped' : 'started';
      },
      (error: unknown) => (signal.aborted ? 'stopped' : this.fail(problemOf(error))),
    );
    this.starting = outcome;
    return outcome;
  }

  async stop(drainMs: number, hurry: AbortSignal): Promise<void> {
    this.stopping.abort();
    await this.starting;
    await this.instance?.stop(drainMs, hurry);
  }

  private fail(problem: Message): Message {
    this.problem = problem;
    this.observer.stateChanged();
    return problem;
  }
}
