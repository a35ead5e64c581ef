import type { ApplicationInfo, Capabilities } from '../../api/application';
import type { Message } from '../../api/message';
import type { Logger } from '../../serviceability/log';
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
  readonly policy: SupervisionPolicy;
  readonly windDown: WindDown;
  readonly log: Logger;
}

/** One entry of the journal, and its state. A new revision or a restart makes a new object with the same id. */
export class Application {
  readonly supervisor: Supervisor;
  /** Lets the application's revisions go, once it has left the journal and stopped. */
  readonly release: Release;
  /** Why the application could not be rewired. */
  warning?: Message;
  private readonly capabilities: Capabilities;

  constructor(
    public record: ApplicationRecord,
    private readonly dependencies: ApplicationDependencies,
    onChange: () => void,
  ) {
    const { launcher, keeper, policy, windDown } = dependencies;
    this.release = keeper.hold(...revisionIdsOf(record));
    this.capabilities = {
      ...launcher.capabilitiesOf(record),
      canRefreshModules: record.source.kind === 'path' || record.memberSource === 'repository',
    };
    this.supervisor = new Supervisor(record.isStopped ? 'STOPPED' : 'STARTING', {
      policy,
      launch: (signal) => launcher.start(this.record, { replaces: [], requireAllModules: false, signal }),
      windDown,
      onEvent: (event) => this.report(event),
      onChange,
    });
  }

  get allModulesRun(): boolean {
    const { instance } = this.supervisor;
    return instance !== undefined && !instance.moduleProblems?.size;
  }

  get info(): Omit<ApplicationInfo, 'hostName' | 'dependants'> {
    const { record, warning, capabilities } = this;
    const { id, name, version, type, naming, origin, contextPath, source, deployedAt } = record;
    const { state, problem, instance } = this.supervisor;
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
      contextPath,
      modules,
      source,
      deployedAt,
      problem,
      warning,
      revisions,
      isWatched,
      capabilities,
    };
  }

  reportStart(log: Logger, code: 'SPDE0010I' | 'SPDE3070I' | 'SPDE3074I' = 'SPDE0010I'): void {
    for (const problem of this.supervisor.instance?.moduleProblems?.values() ?? []) log.report(problem);
    log.write(code, logInserts(this.record));
  }

  private report(event: SupervisionEvent): void {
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
