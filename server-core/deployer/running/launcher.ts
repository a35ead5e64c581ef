import { contextPathsOf, locationOf } from '../../api/application';
import { Failure, failure, problemOf } from '../../api/failure';
import type { Message } from '../../api/message';
import { wasKilledByOtherApp } from '../../api/problem-checks';
import type { Limits } from '../../artifacts/limits';
import { readAccessLogHeader } from '../../container/access-log/header';
import type { RuntimeRegistry } from '../../runtimes/registry';
import type { RuntimeCapabilities, StartContext } from '../../runtimes/runtime';
import type { Logger } from '../../serviceability/log';
import { secretsIn, type Secrets } from '../../serviceability/secrets';
import { DisposableStore } from '../../support/disposable-store';
import type { DataFolders } from '../data/data-folders';
import { describeFiles } from '../data/file-changes';
import type { RevisionFileStore } from '../data/revision-file-store';
import type { ApplicationRecord } from '../storage/journal';
import type { LaunchSpecs } from '../storage/launch-specs';
import type { WorkArea } from '../storage/work-area';
import { summariesOfStart } from '../summary-log-lines';
import type { Instance } from './instance';
import { checkHealth, settle } from './readiness';

export interface LauncherDependencies {
  readonly runtimes: RuntimeRegistry;
  readonly specs: LaunchSpecs;
  readonly workArea: WorkArea;
  readonly limits: Limits;
  readonly files: RevisionFileStore;
  readonly dataFolders: DataFolders;
  readonly startTimeoutSeconds: number;
  readonly secrets: Secrets;
  readonly log: Logger;
}

const MOST_ATTEMPTS = 10;

interface StartOptions extends Pick<StartContext, 'replaces' | 'requireAllModules' | 'signal'> {
  /** How long a process of the revision's own must stay up before the start counts. */
  readonly settleSeconds?: number;
  /** True for a failure after which the caller tries again, so that the log does not call the start failed. */
  readonly isTriedAgain?: (error: unknown) => boolean;
  readonly onMessage?: (event: Message) => void;
  readonly onProgress?: StartContext['onProgress'];
}

/** Starts a revision as its launch spec says. */
export class Launcher {
  constructor(private readonly dependencies: LauncherDependencies) {}

  capabilitiesOf({ launch }: ApplicationRecord): RuntimeCapabilities {
    return this.dependencies.runtimes.capabilitiesOf(launch);
  }

  /** If the start throws, nothing is left running. */
  async start(record: ApplicationRecord, options: StartOptions): Promise<Instance> {
    const { secrets, startTimeoutSeconds } = this.dependencies;
    const log = this.dependencies.log.observedBy(options.onMessage);
    secrets.add(secretsIn(record.settings));
    if (record.settings.javaOptions && !this.capabilitiesOf(record).takesJavaOptions && !record.modules)
      log.write('SPDE3147W', { application: record.name });
    if (record.settings.start && !this.capabilitiesOf(record).takesStartCommand)
      log.write('SPDE3187W', { application: record.name });
    for (const application of contextPathsOf(record)) log.write('SPSC1000I', { application });
    try {
      const instance = await this.startRetryingIfKilled(record, options);
      for (const contextPath of contextPathsOf(record)) {
        const reason = readAccessLogHeader(instance.accessLogAt?.(contextPath))?.fault;
        if (reason) log.write('SPSC3008W', { setting: `the access log of ${record.name}` }, { reason });
      }
      return instance;
    } catch (error) {
      if (error instanceof Failure && !options.signal.aborted && !options.isTriedAgain?.(error))
        for (const summary of summariesOfStart(record, error.problem, startTimeoutSeconds))
          log.report(summary);
      throw error;
    }
  }

  /** Another application's System.exit says nothing about this one, so the start is tried again. */
  private async startRetryingIfKilled(record: ApplicationRecord, options: StartOptions): Promise<Instance> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.startOnce(record, options);
      } catch (error) {
        if (attempt === MOST_ATTEMPTS || !wasKilledByOtherApp(problemOf(error))) throw error;
      }
    }
  }

  private async startOnce(record: ApplicationRecord, options: StartOptions): Promise<Instance> {
    const { runtimes, specs, dataFolders, workArea, limits, startTimeoutSeconds, log } = this.dependencies;
    const { replaces, requireAllModules, signal, settleSeconds = 0, onProgress = () => undefined } = options;
    const { name, version, type, source, settings } = record;
    const revision = workArea.revision(record.revision);
    const resources = new DisposableStore(log.reportError);
    try {
      const spec = await specs.of(record);
      await this.checkFiles(record, resources);
      const data = dataFolders.named(record.dataFolder);
      if (runtimes.writableFoldersOf(spec, revision)) await data.create();
      const running = await runtimes.start(spec, {
        application: { name, version, type },
        revision,
        location: locationOf(source),
        limits,
        settings,
        dataDirectory: data.path,
        resources,
        replaces,
        history: record.history.map((each) => ({
          content: workArea.revision(each.revision).content,
          spec: each.launch,
        })),
        requireAllModules,
        signal,
        onProgress,
        warn: (warning) => log.observedBy(options.onMessage).report(warning),
      });
      await Promise.all([
        settle(running, settleSeconds, signal),
        checkHealth(running, record, startTimeoutSeconds, signal),
      ]);
      return Object.assign(running, { stop: (forceStop?: AbortSignal) => resources.dispose(forceStop) });
    } catch (error) {
      await resources.dispose();
      throw error;
    }
  }

  /** Refuses a damaged revision. While one runs, a file that goes missing is the application's own doing. */
  private async checkFiles(
    { name, number, revision }: ApplicationRecord,
    resources: DisposableStore,
  ): Promise<void> {
    const files = await this.dependencies.files.of(revision);
    if (!files) return;
    const damaged = await files.findDamage();
    if (damaged.length > 0) {
      const reason = `Missing or cut short: ${describeFiles(damaged)}.`;
      throw failure('SPDE3105E', { application: name, revision: number }, { reason });
    }
    resources.add(await files.beginRun());
  }
}
