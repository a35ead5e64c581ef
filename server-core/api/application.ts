import type { Message } from './message';

/** A library is deployed into the repository, so it is never listed as an application. */
export const applicationTypes = [
  'war',
  'site',
  'node',
  'bundle',
  'par',
  'plan',
  'configuration',
  'library',
] as const;
export type ApplicationType = (typeof applicationTypes)[number];

/** dm Server's names for the pickup folder, the studio and the command line. */
export const origins = ['Hot Deployed', 'Admin Console', 'Programmatic'] as const;
export type Origin = (typeof origins)[number];

export type ApplicationState = 'STARTING' | 'ACTIVE' | 'FAILED';

export interface Identity {
  readonly name: string;
  readonly version: string;
  readonly type: ApplicationType;
}

/** Where an artifact came from. Deploying the same source again replaces what it deployed. */
export type Source =
  { readonly kind: 'path'; readonly path: string } | { readonly kind: 'upload'; readonly fileName: string };

export interface ModuleInfo extends Identity {
  /** Its Bundle-Name, in the server's language. */
  readonly title?: string;
  readonly contextPath?: string;
  /** Why this member of a plan that is not atomic did not start. */
  readonly problem?: Message;
}

export interface ApplicationInfo extends Identity {
  readonly state: ApplicationState;
  readonly origin: Origin;
  /** The first, if its modules have several. */
  readonly contextPath?: string;
  /** The `<name>.localhost` at whose root it is also served. */
  readonly hostName?: string;
  readonly modules: readonly ModuleInfo[];
  readonly source: Source;
  /** ISO 8601. */
  readonly deployedAt: string;
  /** Why the state is FAILED. */
  readonly problem?: Message;
}

export const stages = ['copy', 'verify', 'describe', 'resolve', 'start', 'switch'] as const;
export type Stage = (typeof stages)[number];

/** A deployment that is under way or did not succeed. One that succeeds becomes an application. */
export interface DeploymentInfo {
  readonly id: string;
  readonly fileName: string;
  readonly source: Source;
  readonly origin: Origin;
  readonly state: 'queued' | 'running' | 'incomplete' | 'failed';
  readonly stage: Stage;
  readonly problem?: Message;
}

export interface ExampleInfo {
  readonly title: string;
  readonly summary: string;
  readonly type: ApplicationType;
  readonly path: string;
  /** What is deployed together with it. */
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

export function isSameSource(one: Source, other: Source): boolean {
  return one.kind === other.kind && locationOf(one) === locationOf(other);
}
