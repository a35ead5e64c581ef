import type { Fetched } from './fetching';
import type { Message } from './message';

/** Such as `war` or `node`. Each kind of artifact names its own types, and `ServerInfo.typeLabels` lists them. */
export type ApplicationType = string;

/** The first three are dm Server's names for the pickup folder, the studio and the command line. */
export const origins = ['Hot Deployed', 'Admin Console', 'Programmatic', 'Farm'] as const;
export type Origin = (typeof origins)[number];

/** RESTARTING follows a crash. FAILED means that the server has given up on the application. */
export type ApplicationState = 'STARTING' | 'ACTIVE' | 'STOPPED' | 'RESTARTING' | 'FAILED';

export interface Identity {
  readonly name: string;
  readonly version: string;
  readonly type: ApplicationType;
  /** Set if npm's rules apply: the name may have a scope, and the version is compared as text. Otherwise OSGi's do. */
  readonly naming?: 'npm';
}

export type NameAndVersion = Pick<Identity, 'name' | 'version'>;

/** Where an application's members come from: inside its own archive, as a PAR's, or the repository, as a plan's. */
export const memberSources = ['embedded', 'repository'] as const;
export type MemberSource = (typeof memberSources)[number];

/** Where an artifact came from. Deploying the same source again replaces what it deployed. */
export type Source =
  { readonly kind: 'path'; readonly path: string } | { readonly kind: 'upload'; readonly fileName: string };

export interface ModuleInfo extends Identity {
  /** The module's Bundle-Name, in the server's language. */
  readonly title?: string;
  /** The module has no version of its own, and `version` is a placeholder. */
  readonly isUnversioned?: boolean;
  /** The module runs in the JVM. */
  readonly isJava?: boolean;
  readonly contextPath?: string;
  /** Why this member of a plan that is not atomic did not start. */
  readonly problem?: Message;
}

export interface RevisionInfo extends Identity {
  /** Counts an application's deployments from 1. */
  readonly number: number;
  /** ISO 8601. */
  readonly deployedAt: string;
  /** This revision was rolled back from, so later rollbacks skip it. */
  readonly wasRolledBack?: boolean;
}

/** The actions that an application supports. The window checks these, never the type. */
export interface Capabilities {
  /** Variables and a memory limit apply, to a process that the application has of its own or gets for them. */
  readonly takesSettings: boolean;
  /** The application's process is a JVM. */
  readonly takesJavaOptions?: boolean;
  /** A command can be given that starts the application. */
  readonly takesStartCommand?: boolean;
  /** The application has bundles, and so a wiring to draw. */
  readonly hasWiring: boolean;
  /** A single module can be read again from its source. */
  readonly canRefreshModules: boolean;
}

export const NO_CAPABILITIES: Capabilities = {
  takesSettings: false,
  hasWiring: false,
  canRefreshModules: false,
};

export interface ApplicationInfo extends Identity {
  /** Stays the same through redeploys, rollbacks and restarts, whatever the name and version become. */
  readonly id: string;
  readonly capabilities: Capabilities;
  readonly state: ApplicationState;
  readonly origin: Origin;
  /** The first context path, if the application's modules have several. Absent if it serves no HTTP. */
  readonly contextPath?: string;
  /** The `<name>.localhost` host at whose root the application is also served. */
  readonly hostName?: string;
  /** The application's pages expect to be at the root of a host, so the `hostName` is offered first. */
  readonly prefersHost?: boolean;
  readonly modules: readonly ModuleInfo[];
  readonly source: Source;
  /** ISO 8601. */
  readonly deployedAt: string;
  /** Why the state is RESTARTING or FAILED. */
  readonly problem?: Message;
  /** Why the application could not be rewired. */
  readonly warning?: Message;
  /** The warnings of the deployment that put this revision in service. A restart of the server forgets them. */
  readonly warnings?: readonly Message[];
  /** Set if this revision took over by handover, and says why. */
  readonly handover?: Message;
  /** The application's lasting folder. Absent for a built-in page and for a library. */
  readonly dataDirectory?: string;
  /** The kept revisions: the current one, then the others by when they last ran. */
  readonly revisions: readonly RevisionInfo[];
  /** The applications that are wired to this application's bundles. */
  readonly dependants: readonly Identity[];
  /** Whether each save in the source redeploys the application. Absent if it can't be watched. */
  readonly isWatched?: boolean;
  /** The source is a project, and the revision is what its build made. */
  readonly isBuilt?: boolean;
  /** True for the server's own pages, which have no revisions and can only be undeployed. */
  readonly isBuiltIn?: boolean;
}

export interface Deployed extends ApplicationInfo {
  /** Present if the deployment was allowed to fetch: the bundles that it added to the repository. */
  readonly fetched?: readonly Fetched[];
}

export interface ExampleInfo {
  readonly title: string;
  readonly summary: string;
  readonly type: ApplicationType;
  readonly path: string;
  /** The artifacts that are deployed together with this example. */
  readonly companions: readonly string[];
}

export function locationOf(source: Source): string {
  return source.kind === 'path' ? source.path : source.fileName;
}

export function contextPathsOf(application: {
  readonly contextPath?: string;
  readonly modules?: readonly ModuleInfo[];
}): string[] {
  return [
    ...new Set([application, ...(application.modules ?? [])].flatMap(({ contextPath }) => contextPath ?? [])),
  ];
}

/** Compares the versions as text, so both must come from the server's own lists. */
export function hasSameNameAndVersion(one: NameAndVersion | undefined, other: NameAndVersion): boolean {
  return one?.name === other.name && one.version === other.version;
}

/** True of an application whose bundles are its members, and not the application itself. */
export function isParOrPlan({ type }: Pick<Identity, 'type'>): boolean {
  return type === 'par' || type === 'plan';
}

export function isSameSource(one: Source, other: Source): boolean {
  return one.kind === other.kind && locationOf(one) === locationOf(other);
}

/** The changes that a deployment would make. */
export interface Preview {
  readonly deployed: readonly Identity[];
  /** Bundles that would be installed from the repository, and packages that npm would fetch. */
  readonly installed: readonly { readonly name: string; readonly from: string }[];
  readonly replaced: readonly Identity[];
  readonly rewired: readonly Identity[];
  readonly warnings: readonly Message[];
}

export interface Sample {
  /** Milliseconds since 1970. */
  readonly time: number;
  /** Percent of one core. CPU and memory are absent while the application has no process. */
  readonly cpuPercent?: number;
  readonly memoryBytes?: number;
  readonly requestsPerSecond: number;
}

/** False for the placeholder version of an artifact that states none, such as a plain WAR. */
export function statesVersion({ version }: Pick<Identity, 'version'>): boolean {
  return version !== '0';
}

/** Such as `shop 1.2.0`, or `shop.war` for an artifact that states no version. */
export function displayNameOf(application: NameAndVersion): string {
  return statesVersion(application) ? `${application.name} ${application.version}` : application.name;
}

export function namesOf(applications: readonly NameAndVersion[]): string {
  return applications.map(({ name, version }) => `${name} ${version}`).join(', ');
}

/** True if the application is not running, and will not run until someone starts it. */
export function isDown({ state }: ApplicationInfo): boolean {
  return state === 'STOPPED' || state === 'FAILED';
}
