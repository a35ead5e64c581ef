import type { ApplicationInfo, Capabilities } from '../../api/application';
import type { Message } from '../../api/message';
import type { WebHandler } from '../../container/web-handler';
import type { Logger } from '../../serviceability/log';
import { unlessAborted } from '../../support/waiting';
import type { DataFolders } from '../data/data-folders';
import { logInserts } from '../identity';
import { revisionIdsOf, revisionsOf } from '../storage/history';
import type { ApplicationRecord } from '../storage/journal';
import type { Release, RevisionKeeper } from '../storage/revision-keeper';
import type { WindDown } from './instance';
import type { Launcher } from './launcher';
import { Supervisor, type SupervisionEvent, type SupervisionPolicy } from './supervisor';

export interface ApplicationDependencies {
  readonly launcher: Launcher;
  readonly keeper: RevisionKeeper;
  readonly dataFolders: DataFolders;
  readonly policy: SupervisionPolicy;
  readonly windDown: WindDown;
  readonly log: Logger;
}

/** One entry of the journal, and its state. A new revision or a restart makes a new object with the same id. */
export class Application {
  /** `resume` replaces the supervisor, since its stop is final. */
  supervisor: Supervisor;
  /** Lets the application's revisions go, once it has left the journal and stopped. */
  readonly release: Release;
  /** Settles at this revision's first crash. */
  readonly nextCrash: Promise<Message>;
  /** Why the application could not be rewired. */
  warning?: Message;
  /** The warnings of the deployment that put this revision in service. */
  warnings: readonly Message[] = [];
  /** Why that deployment was a handover. */
  handover?: Message;
  private readonly capabilities: Capabilities;
  private onCrash!: (crash: Message) => void;
  private interceptor?: (handler: WebHandler) => WebHandler;
  private isSettling = false;
  private isSuspended = false;

  constructor(
    public record: ApplicationRecord,
    private readonly dependencies: ApplicationDependencies,
    private readonly onChange: () => void,
  ) {
    const { launcher, keeper } = dependencies;
    this.release = keeper.hold(...revisionIdsOf(record));
    this.capabilities = {
      ...launcher.capabilitiesOf(record),
      canRefreshModules: record.source.kind === 'path' || record.memberSource === 'repository',
    };
    this.nextCrash = new Promise((resolve) => (this.onCrash = resolve));
    this.supervisor = this.createSupervisor();
  }

  /** The application runs, or its supervisor is about to start it. */
  get isLive(): boolean {
    return this.supervisor.state !== 'STOPPED' && this.supervisor.state !== 'FAILED';
  }

  get allModulesRun(): boolean {
    const { instance } = this.supervisor;
    return instance !== undefined && !instance.moduleProblems?.size;
  }

  get info(): Omit<ApplicationInfo, 'hostName' | 'dependants'> {
    const { record, warning, capabilities } = this;
    const { id, name, version, type, naming, origin, source, deployedAt } = record;
    const { problem, instance } = this.supervisor;
    const isInBetween = (this.isSettling || this.isSuspended) && !record.isStopped;
    const state = isInBetween ? 'STARTING' : this.supervisor.state;
    const modules = record.modules?.map((module, index) => ({
      ...module,
      problem: instance?.moduleProblems?.get(index),
    })) ?? [{ name, version, type }];
    const revisions = revisionsOf(record).map(
      ({ name, version, type, number, deployedAt, wasRolledBack }) => ({
        name,
        version,
        type,
        number,
        deployedAt,
        wasRolledBack,
      }),
    );
    const canBeWatched = record.isFolder && origin !== 'Hot Deployed';
    const isWatched = record.watchedStamp !== undefined || (canBeWatched ? false : undefined);
    return {
      id,
      name,
      version,
      type,
      naming,
      state,
      origin,
      contextPath: instance?.isWorker ? undefined : record.contextPath,
      prefersHost: instance?.prefersHost || undefined,
      modules,
      source,
      deployedAt,
      problem,
      warning,
      warnings: this.warnings.length > 0 ? this.warnings : undefined,
      handover: this.handover,
      dataDirectory: this.dependencies.dataFolders.named(record.dataFolder).path,
      revisions,
      isWatched,
      isBuilt: record.builtFileName === undefined ? record.launch?.isBuilt : true,
      capabilities,
    };
  }

  reportStart(log: Logger, code: 'SPDE0010I' | 'SPDE3070I' | 'SPDE3074I' = 'SPDE0010I'): void {
    for (const problem of this.supervisor.instance?.moduleProblems?.values() ?? []) log.report(problem);
    log.write(code, logInserts(this.record));
  }

  handlerAt(contextPath: string): WebHandler | undefined {
    const handler = this.supervisor.instance?.handlerAt(contextPath);
    return handler && this.interceptor ? this.interceptor(handler) : handler;
  }

  /** Puts a handler in front of each of the revision's own. `undefined` takes it away. */
  intercept(interceptor: typeof this.interceptor): void {
    this.interceptor = interceptor;
    this.onChange();
  }

  addWarning(warning: Message): void {
    this.warnings = [...this.warnings, warning];
    this.onChange();
  }

  /** The application serves, but counts as starting. A crash meanwhile is the deployment's to report. */
  async whileSettling<Result>(wait: () => Promise<Result>): Promise<Result> {
    this.isSettling = true;
    try {
      return await wait();
    } finally {
      this.isSettling = false;
      this.onChange();
    }
  }

  /** Stops the processes for a handover, and leaves the record as it is. */
  suspend(windDown: WindDown): Promise<void> {
    this.isSuspended = true;
    return this.supervisor.stop(windDown);
  }

  /** Starts the revision again after a handover has failed. A shutdown does not wait for that. */
  async resume(shutdown: AbortSignal): Promise<void> {
    const { log } = this.dependencies;
    this.isSuspended = false;
    this.supervisor = this.createSupervisor();
    const started = this.supervisor
      .recover()
      .then((isRunning) => isRunning && this.reportStart(log, 'SPDE3070I'), log.reportError);
    await unlessAborted(started, shutdown).catch(() => undefined);
  }

  private createSupervisor(): Supervisor {
    const { launcher, policy, windDown } = this.dependencies;
    return new Supervisor(this.record.isStopped ? 'STOPPED' : 'STARTING', {
      policy,
      launch: (signal) => launcher.start(this.record, { replaces: [], requireAllModules: false, signal }),
      windDown,
      onEvent: (event) => this.report(event),
      onChange: this.onChange,
    });
  }

  private report(event: SupervisionEvent): void {
    if (event.kind === 'crashed') this.onCrash(event.problem);
    if (this.isSettling) return;
    const { log, policy } = this.dependencies;
    const [application, attempts] = [this.record.name, policy.restarts];
    switch (event.kind) {
      case 'crashed':
        return log.report(event.problem);
      case 'retrying':
        return log.write('SPDE3036W', {
          application,
          attempt: event.attempt,
          attempts,
          seconds: event.seconds,
        });
      case 'restarted':
        return this.reportStart(log, 'SPDE3070I');
      case 'gave-up':
        return log.write('SPDE3037E', { application, attempts });
    }
  }
}
