import pLimit from 'p-limit';
import { isSameSource, locationOf, type ApplicationInfo, type Source } from '../../api/application';
import { failure } from '../../api/failure';
import type { Container } from '../../container/container';
import type { HeldRequests, HoldLimits } from '../../container/held-requests';
import { findReplaced, type Candidate } from '../conflicts';
import { hasVersion } from '../identity';
import type { RevisionGraph } from '../revision-graph';
import type { ApplicationRecord, Journal, JournalContent } from '../storage/journal';
import type { Application } from './application';
import type { Instance } from './instance';
import { assignHostNames, routesOf } from './routes';

export type RouteTable = Pick<Container, 'builtInRoutes' | 'setRoutes' | 'holdRequests'>;

export interface RegistryDependencies {
  readonly journal: Journal;
  readonly routes: RouteTable;
  readonly holdLimits: HoldLimits;
  readonly graph: RevisionGraph;
  readonly createApplication: (record: ApplicationRecord, onChange: () => void) => Application;
  readonly onChange: () => void;
}

export interface Commit {
  /** Runs in turn with other changes, and so sees what they have left. Throws to refuse the commit. */
  readonly decide: () => { record: ApplicationRecord; replaced: Application[] };
  /** Absent for an application that stays stopped. */
  readonly instance?: Instance;
  /** Set for a deployment from the pickup folder. */
  readonly stamp?: string;
}

export interface Committed {
  readonly added: Application;
  readonly replaced: readonly Application[];
}

export interface Hold {
  readonly requests: HeldRequests;
  /** Call once. The requests go on when the application's last hold is released. */
  readonly release: () => void;
}

/** The deployed applications. A change reaches the journal first and the routes second, one change at a time. */
export class Registry {
  private applications: readonly Application[];
  private stamps: ReadonlyMap<string, string>;
  private hostNames = new Map<Application, string>();
  /** By the application's id, so that a hold outlasts the switch to a new revision. */
  private readonly holds = new Map<string, { readonly requests: HeldRequests; count: number }>();
  private readonly exclusively = pLimit(1);

  constructor(
    content: JournalContent,
    private readonly dependencies: RegistryDependencies,
  ) {
    this.applications = content.applications.map((record) => this.applicationOf(record));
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
    const dependants = this.dependantsOf(application).map(({ record: { name, version, type } }) => ({
      name,
      version,
      type,
    }));
    const { info } = application;
    return { ...info, hostName: info.contextPath && this.hostNames.get(application), dependants };
  }

  dependantsOf({ record }: Application): Application[] {
    const { graph } = this.dependencies;
    return record.modules
      ? this.applications.filter((other) => graph.wiredTo(other.record.revision).includes(record.revision))
      : [];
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

  /** Throws if the candidate may not be deployed. */
  replacedBy(candidate: Candidate, replace: boolean): Application[] {
    const replaced = findReplaced(candidate, recordsOf(this.applications), {
      replace,
      builtIn: this.dependencies.routes.builtInRoutes,
    });
    return this.applications.filter(({ record }) => replaced.includes(record));
  }

  /** The application whose record this is. Throws if a change has replaced the record since it was read. */
  holderOf(record: ApplicationRecord): Application {
    const holder = this.applications.find((application) => application.record === record);
    if (!holder) throw failure('SPDE3022W', { location: locationOf(record.source) });
    return holder;
  }

  /** The caller stops the applications that were replaced. */
  commit({ decide, instance, stamp }: Commit): Promise<Committed> {
    const { graph } = this.dependencies;
    return this.exclusively(async () => {
      const { record, replaced } = decide();
      const staying = this.applications.filter((application) => !replaced.includes(application));
      const place = replaced[0] ? this.applications.indexOf(replaced[0]) : staying.length;
      const stamps = new Map(this.stamps);
      if (stamp !== undefined && record.source.kind === 'path') stamps.set(record.source.path, stamp);
      await this.save(recordsOf(staying).toSpliced(place, 0, record), stamps);

      const added = this.applicationOf(record);
      this.applications = staying.toSpliced(place, 0, added);
      for (const { revision } of recordsOf(replaced))
        if (revision !== record.revision) graph.withdraw(revision);
      graph.commit(record.revision);
      if (instance) added.supervisor.adopt(instance);
      this.publish();
      return { added, replaced };
    });
  }

  /** Changes an application's record, and leaves its processes alone. */
  amend(
    choose: () => Application,
    change: (
      record: ApplicationRecord,
    ) => Partial<Pick<ApplicationRecord, 'isStopped' | 'settings' | 'watchedStamp' | 'needsHandover'>>,
  ): Promise<Application> {
    return this.exclusively(async () => {
      const chosen = choose();
      const record = { ...chosen.record, ...change(chosen.record) };
      await this.save(
        recordsOf(this.applications).with(this.applications.indexOf(chosen), record),
        this.stamps,
      );
      chosen.record = record;
      this.dependencies.onChange();
      return chosen;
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
      const staying = this.applications.filter((application) => application !== chosen);
      await this.save(recordsOf(staying), stamps);
      this.applications = staying;
      if (chosen) this.dependencies.graph.withdraw(chosen.record.revision);
      this.publish();
      return chosen;
    });
  }

  /** Keeps an application's new requests waiting. */
  holdRequests({ record: { id, name } }: Application): Hold {
    const { routes, holdLimits } = this.dependencies;
    const hold = this.holds.get(id) ?? {
      requests: routes.holdRequests(holdLimits, `'${name}' is being replaced.`),
      count: 0,
    };
    hold.count += 1;
    this.holds.set(id, hold);
    this.publish();
    const release = (): void => {
      if (--hold.count > 0) return;
      this.holds.delete(id);
      this.publish();
      hold.requests.release();
    };
    return { requests: hold.requests, release };
  }

  private applicationOf(record: ApplicationRecord): Application {
    return this.dependencies.createApplication(record, () => this.publish());
  }

  private async save(
    applications: readonly ApplicationRecord[],
    pickup: ReadonlyMap<string, string>,
  ): Promise<void> {
    await this.dependencies.journal.write({ applications, pickup });
    this.stamps = pickup;
  }

  private publish(): void {
    this.hostNames = assignHostNames(this.applications);
    this.dependencies.routes.setRoutes(
      this.applications.flatMap((each) =>
        routesOf(each, this.hostNames.get(each), this.holds.get(each.record.id)?.requests),
      ),
    );
    this.dependencies.onChange();
  }
}

export function recordsOf(applications: readonly Application[]): ApplicationRecord[] {
  return applications.map(({ record }) => record);
}

export function revisionsIn(applications: readonly Application[]): string[] {
  return applications.map(({ record }) => record.revision);
}
