import pLimit from 'p-limit';
import { contextPathsOf, isSameSource, type ApplicationInfo, type Source } from '../api/application';
import { failure } from '../api/failure';
import type { Container } from '../container/container';
import type { Logger } from '../serviceability/log';
import { Application, type ApplicationObserver } from './application';
import { findReplaced, type Claimant } from './conflicts';
import { hasVersion, hostNameFor } from './identity';
import type { ApplicationRecord, Journal, JournalContent } from './journal';
import type { Instance } from './launcher';

export interface RegistryParts {
  readonly journal: Journal;
  readonly container: Container;
  readonly log: Logger;
  readonly onChange: () => void;
}

export interface Commit {
  readonly record: ApplicationRecord;
  readonly instance: Instance;
  readonly replace: boolean;
  /** Set for a deployment from the pickup folder. */
  readonly stamp?: string;
  readonly signal: AbortSignal;
}

/** What is deployed. A change reaches the journal first and the routes second, one change at a time. */
export class Registry {
  private applications: readonly Application[];
  private stamps: ReadonlyMap<string, string>;
  private hostNames = new Map<Application, string>();
  private readonly exclusively = pLimit(1);
  private readonly observer: ApplicationObserver = {
    stateChanged: () => this.publish(),
    crashed: (problem) => this.parts.log.report(problem),
  };

  constructor(
    content: JournalContent,
    private readonly parts: RegistryParts,
  ) {
    this.applications = content.applications.map((record) => new Application(record, this.observer));
    this.stamps = content.pickup;
    this.publish();
  }

  get all(): readonly Application[] {
    return this.applications;
  }

  get pickupStamps(): ReadonlyMap<string, string> {
    return this.stamps;
  }

  infoOf(application: Application): ApplicationInfo {
    return application.info(this.hostNames.get(application));
  }

  find(name: string, version?: string): Application {
    const matches = this.applications.filter(
      ({ record }) => record.name === name && (version === undefined || hasVersion(record, version)),
    );
    const [only, ...others] = matches;
    if (!only) throw failure('SPDE0039E', { location: version === undefined ? name : `${name} ${version}` });
    if (others.length === 0) return only;
    throw failure('SPDE3021E', {
      application: name,
      versions: matches.map(({ record }) => record.version).join(', '),
    });
  }

  findBySource(source: Source): Application | undefined {
    return this.applications.find(({ record }) => isSameSource(record.source, source));
  }

  /** Throws if the newcomer may not be deployed. */
  replacedBy(newcomer: Claimant, replace: boolean): Application[] {
    const records = this.applications.map(({ record }) => record);
    const replaced = findReplaced(newcomer, records, {
      replace,
      builtIn: this.parts.container.builtInRoutes,
    });
    return this.applications.filter(({ record }) => replaced.includes(record));
  }

  /** The caller retires what was replaced. */
  commit({
    record,
    instance,
    replace,
    stamp,
    signal,
  }: Commit): Promise<{ added: Application; replaced: Application[] }> {
    return this.exclusively(async () => {
      signal.throwIfAborted();
      const replaced = this.replacedBy(record, replace);
      const added = new Application(record, this.observer);
      const next = this.applications.filter((application) => !replaced.includes(application));
      next.splice(replaced[0] ? this.applications.indexOf(replaced[0]) : next.length, 0, added);
      const stamps = new Map(this.stamps);
      if (stamp !== undefined && record.source.kind === 'path') stamps.set(record.source.path, stamp);
      await this.save(next, stamps);
      added.run(instance);
      this.publish();
      return { added, replaced };
    });
  }

  /** `choose` runs in turn with other changes, so it sees what a redeploy has just put there. */
  remove<Chosen extends Application | undefined>(
    choose: () => Chosen,
    forgetPickupPath?: string,
  ): Promise<Chosen> {
    return this.exclusively(async () => {
      const chosen = choose();
      const stamps = new Map([...this.stamps].filter(([path]) => path !== forgetPickupPath));
      if (!chosen && stamps.size === this.stamps.size) return chosen;
      await this.save(
        this.applications.filter((application) => application !== chosen),
        stamps,
      );
      this.publish();
      return chosen;
    });
  }

  private async save(
    applications: readonly Application[],
    stamps: ReadonlyMap<string, string>,
  ): Promise<void> {
    await this.parts.journal.write({
      applications: applications.map(({ record }) => record),
      pickup: stamps,
    });
    this.applications = applications;
    this.stamps = stamps;
  }

  /** Of applications that want one host name, the earliest keeps it. */
  private publish(): void {
    const taken = new Set<string>();
    this.hostNames = new Map();
    const routes = this.applications.flatMap((application) => {
      const { name, contextPath } = application.record;
      if (contextPath === undefined) return [];
      const wanted = hostNameFor(application.record);
      if (wanted !== undefined && !taken.has(wanted)) {
        taken.add(wanted);
        this.hostNames.set(application, wanted);
      }
      return contextPathsOf(application.record).map((each) => ({
        name,
        contextPath: each,
        hostName: each === contextPath ? this.hostNames.get(application) : undefined,
        handler: application.handlerAt(each),
      }));
    });
    this.parts.container.setRoutes(routes);
    this.parts.onChange();
  }
}
