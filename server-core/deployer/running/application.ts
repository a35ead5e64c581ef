import type { ApplicationInfo } from '../../api/application';
import type { Message } from '../../api/message';
import type { Log, Logger } from '../../serviceability/log';
import { logInserts } from '../identity';
import type { Launcher } from '../pipeline/launcher';
import { revisionIdsOf, revisionsOf } from '../storage/history';
import type { ApplicationRecord } from '../storage/journal';
import type { Release, RevisionKeeper } from '../storage/revision-keeper';
import type { WindDown } from './instance';
import { Supervisor, type SupervisionEvent, type SupervisionPolicy } from './supervisor';

export interface ApplicationDependencies {
  readonly launcher: Launcher;
  readonly keeper: RevisionKeeper;
  readonly supervision: SupervisionPolicy;
  readonly windDown: WindDown;
  readonly log: Log;
  readonly onChange: () => void;
}

/** One entry of the journal, and how it is faring. */
export class Application {
  readonly supervisor: Supervisor;
  /** Lets its revisions go, once it has left the journal and stopped. */
  readonly release: Release;
  /** Why it could not be rewired. */
  warning?: Message;

  constructor(
    public record: ApplicationRecord,
    private readonly dependencies: ApplicationDependencies,
  ) {
    const { launcher, keeper, supervision: policy, windDown, onChange } = dependencies;
    this.release = keeper.hold(...revisionIdsOf(record));
    this.supervisor = new Supervisor(record.isStopped ? 'STOPPED' : 'STARTING', {
      policy,
      launch: (signal) => launcher.start(this.record, { replaces: [], requireAllModules: false, signal }),
      windDown,
      onEvent: (event) => this.report(event),
      onChange,
    });
  }

  /** It runs, and so does each of its modules. */
  get allModulesRun(): boolean {
    const { instance } = this.supervisor;
    return instance !== undefined && !instance.moduleProblems?.size;
  }

  get info(): Omit<ApplicationInfo, 'hostName' | 'dependants'> {
    const { record, warning } = this;
    const { name, version, type, origin, contextPath, source, deployedAt, isFolder, watchedStamp } = record;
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
    const canBeWatched = isFolder && origin !== 'Hot Deployed';
    const isWatched = watchedStamp !== undefined || (canBeWatched ? false : undefined);
    return {
      id: record.revision,
      capabilities: {
        takesSettings: modules.some(
          (each) =>
            !('isJava' in each && each.isJava) && !['site', 'war', 'configuration'].includes(each.type),
        ),
        canRefreshModules: source.kind === 'path' || type === 'plan',
      },
      name,
      version,
      type,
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
    };
  }

  reportStart(log: Logger, code: 'SPDE0010I' | 'SPDE3070I' | 'SPDE3074I' = 'SPDE0010I'): void {
    for (const problem of this.supervisor.instance?.moduleProblems?.values() ?? []) log.report(problem);
    log.write(code, logInserts(this.record));
  }

  private report(event: SupervisionEvent): void {
    const log = this.dependencies.log.as('supervisor');
    const [application, attempts] = [this.record.name, this.dependencies.supervision.restarts];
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
      case 'revived':
        return this.reportStart(log, 'SPDE3070I');
      case 'gave-up':
        return log.write('SPDE3037E', { application, attempts });
    }
  }
}
