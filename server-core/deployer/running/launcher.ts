import path from 'node:path';
import { contextPathsOf, locationOf } from '../../api/application';
import { Failure, problemOf } from '../../api/failure';
import { wasKilledByOtherApp } from '../../api/problem-checks';
import type { Limits } from '../../artifacts/limits';
import { readAccessLogHeader } from '../../container/access-log/header';
import type { RuntimeRegistry } from '../../runtimes/registry';
import type { RuntimeCapabilities, StartContext } from '../../runtimes/runtime';
import type { Logger } from '../../serviceability/log';
import type { Secrets } from '../../serviceability/secrets';
import { DisposableStore } from '../../support/disposable-store';
import type { ApplicationRecord } from '../storage/journal';
import type { LaunchSpecs } from '../storage/launch-specs';
import type { WorkArea } from '../storage/work-area';
import { summariesOfStart } from '../summary-log-lines';
import type { Instance } from './instance';

export interface LauncherDependencies {
  readonly runtimes: RuntimeRegistry;
  readonly specs: LaunchSpecs;
  readonly workArea: WorkArea;
  readonly limits: Limits;
  readonly dataRoot: string;
  readonly startTimeoutSeconds: number;
  readonly secrets: Secrets;
  readonly log: Logger;
}

const MOST_ATTEMPTS = 10;

type StartOptions = Pick<StartContext, 'replaces' | 'requireAllModules' | 'signal'>;

/** Starts a revision as its launch spec says. */
export class Launcher {
  constructor(private readonly dependencies: LauncherDependencies) {}

  capabilitiesOf({ launch }: ApplicationRecord): RuntimeCapabilities {
    return this.dependencies.runtimes.capabilitiesOf(launch);
  }

  /** If the start throws, nothing is left running. */
  async start(record: ApplicationRecord, options: StartOptions): Promise<Instance> {
    const { secrets, startTimeoutSeconds, log } = this.dependencies;
    secrets.add(Object.values(record.settings.env));
    for (const application of contextPathsOf(record)) log.write('SPSC1000I', { application });
    try {
      const instance = await this.startDespiteOthers(record, options);
      for (const contextPath of contextPathsOf(record)) {
        const reason = readAccessLogHeader(instance.accessLogAt?.(contextPath))?.fault;
        if (reason) log.write('SPSC3008W', { setting: `the access log of ${record.name}` }, { reason });
      }
      return instance;
    } catch (error) {
      if (error instanceof Failure && !options.signal.aborted)
        for (const summary of summariesOfStart(record, error.problem, startTimeoutSeconds))
          log.report(summary);
      throw error;
    }
  }

  /** Another application's System.exit says nothing about this one, so the start is tried again. */
  private async startDespiteOthers(record: ApplicationRecord, options: StartOptions): Promise<Instance> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.startOnce(record, options);
      } catch (error) {
        if (attempt === MOST_ATTEMPTS || !wasKilledByOtherApp(problemOf(error))) throw error;
      }
    }
  }

  private async startOnce(record: ApplicationRecord, options: StartOptions): Promise<Instance> {
    const { runtimes, specs, workArea, limits, log } = this.dependencies;
    const { name, version, type, source, settings } = record;
    const resources = new DisposableStore(log.reportError);
    try {
      const running = await runtimes.start(await specs.of(record), {
        application: { name, version, type },
        revision: workArea.revision(record.revision),
        location: locationOf(source),
        limits,
        settings,
        dataDirectory: path.join(this.dependencies.dataRoot, name),
        resources,
        ...options,
      });
      return Object.assign(running, { stop: (forceStop?: AbortSignal) => resources.dispose(forceStop) });
    } catch (error) {
      await resources.dispose();
      throw error;
    }
  }
}
