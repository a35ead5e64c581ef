import { hasSameNameAndVersion, isParOrPlan, locationOf, type ApplicationInfo } from '../../api/application';
import { scopedNameOf, type BundleInfo } from '../../api/bundles';
import type { Act, ServerMethods } from '../../api/contract';
import type { DeploymentInfo } from '../../api/deployment';

export const SYSTEM_ID = 0;

/** A mistake in a command, which needs no log code. */
export class UsageError extends Error {}

/** Anything with an id in the console: an application, a bundle, or both; or a deployment that has failed. */
export interface Row {
  readonly id: number;
  readonly label: string;
  readonly state: 'ACTIVE' | 'STARTING' | 'RESOLVED' | 'INSTALLED';
  /** The application that this row stands for, or is a member of. */
  readonly application?: ApplicationInfo;
  readonly isMember?: boolean;
  readonly bundle?: BundleInfo;
  readonly deployment?: DeploymentInfo;
}

/** OSGi's word for a bundle that is wired but does not run is RESOLVED. */
const states = {
  ACTIVE: 'ACTIVE',
  STARTING: 'STARTING',
  RESTARTING: 'STARTING',
  STOPPED: 'RESOLVED',
  FAILED: 'RESOLVED',
} as const;

/**
 * Assigns ids as Equinox does: in order of first appearance, and unchanged by updates until the server stops.
 */
export class BundleTable {
  private readonly ids = new Map<string, number>();

  constructor(
    private readonly act: Act<ServerMethods>,
    private readonly systemLabel: string,
  ) {}

  async rows(): Promise<Row[]> {
    const [applications, bundles, deployments] = await Promise.all([
      this.act('listApplications', {}),
      this.act('listBundles', {}),
      this.act('listDeployments', {}),
    ]);
    const running = applications.flatMap((application) => this.rowsOf(application, bundles));
    const shared = bundles
      .filter(({ owner }) => !owner)
      .map((bundle): Row => ({
        id: this.idOf(`shared ${bundle.id}`),
        label: labelOf(bundle),
        state: 'ACTIVE',
        bundle,
      }));
    const sources = new Set(applications.map(({ source }) => locationOf(source)));
    const waiting = deployments
      .filter(({ source }) => !sources.has(locationOf(source)))
      .map((deployment): Row => ({
        id: this.idOf(locationOf(deployment.source)),
        label: deployment.fileName,
        state: deployment.state === 'failed' ? 'INSTALLED' : 'STARTING',
        deployment,
      }));
    const system: Row = { id: SYSTEM_ID, label: this.systemLabel, state: 'ACTIVE' };
    return [system, ...running, ...shared, ...waiting].sort((one, other) => one.id - other.id);
  }

  /** Finds a row by its id, or by a name that only one row has. */
  async find(word: string): Promise<Row> {
    const matches = (await this.rows()).filter(({ id, label, bundle, application, isMember }) =>
      [String(id), label, bundle?.name, isMember ? undefined : application?.name].includes(word),
    );
    const [only, ...others] = matches;
    if (!only) throw new UsageError(`Cannot find bundle ${word}. 'ss' lists them.`);
    if (others.length > 0)
      throw new UsageError(`'${word}' could be ${matches.map(({ id }) => id).join(' or ')}. Give its id.`);
    return only;
  }

  /** The id for a key, such as an artifact's path. A new key gets the next id. */
  idOf(key: string): number {
    const id = this.ids.get(key) ?? this.ids.size + 1;
    this.ids.set(key, id);
    return id;
  }

  private rowsOf(application: ApplicationInfo, bundles: readonly BundleInfo[]): Row[] {
    const { name, version, source, modules } = application;
    const own = bundles.filter(({ owner }) => hasSameNameAndVersion(owner, application));
    const state = states[application.state];
    const row = { id: this.idOf(locationOf(source)), label: `${name}_${version}`, state, application };
    if (!isParOrPlan(application)) return [{ ...row, bundle: own[0] }];
    const members = own.map((bundle) => ({
      id: this.idOf(
        `${locationOf(source)}\0${bundle.name}\0${own.filter((each) => each.name === bundle.name).indexOf(bundle)}`,
      ),
      label: labelOf(bundle),
      state: modules.some((module) => module.name === bundle.name && module.problem) ? 'RESOLVED' : state,
      application,
      isMember: true,
      bundle,
    }));
    return [row, ...members] satisfies Row[];
  }
}

function labelOf(bundle: BundleInfo): string {
  return `${scopedNameOf(bundle)}_${bundle.version}`;
}
