import { contextPathsOf, type ApplicationInfo } from './application';
import type { ClusterInfo } from './cluster';
import type { DeploymentInfo } from './deployment';
import type { FetchInfo } from './fetching';
import type { LogEntry } from './log';
import type { Message } from './message';
import type { RegionInfo } from './regions';

/** dm Server had several profiles, and scripts wait for this profile's name in the log. */
export const PROFILE = 'web';

export interface ConnectorInfo {
  readonly protocol: 'http' | 'https' | 'ajp';
  readonly port: number;
  /** Such as `http://localhost:8080`; absent while the port is not open. */
  readonly url?: string;
  readonly problem?: Message;
  /** Offered when the port can't be opened. */
  readonly freePort?: number;
}

export interface ServerInfo {
  readonly status: 'starting' | 'open' | 'stopping';
  readonly home: string;
  readonly pickupDirectory: string;
  readonly connectors: readonly ConnectorInfo[];
  /** Each of these URLs is absent while its port is closed. */
  readonly jolokiaUrl?: string;
  readonly consoleUrl?: string;
  readonly inspectorUrl?: string;
  readonly cluster?: ClusterInfo;
  /** The label for each type of artifact, such as `Node app` for `node`. */
  readonly typeLabels: Readonly<Record<string, string>>;
  readonly configErrors: readonly Message[];
}

export interface ServerFacts {
  readonly properties: readonly (readonly [name: string, value: string])[];
  readonly folders: Readonly<
    Record<'config' | 'work' | 'data' | 'pickup' | 'logs' | 'trace' | 'dump', string>
  >;
  readonly configFiles: readonly string[];
}

export interface ServerState {
  readonly server: ServerInfo;
  readonly applications: readonly ApplicationInfo[];
  readonly deployments: readonly DeploymentInfo[];
  readonly regions: readonly RegionInfo[];
  readonly fetches: readonly FetchInfo[];
  /** Changes whenever the repository's content does. The list itself is too long to send each time. */
  readonly repositoryEdition: number;
  /** Rises with each dump that is written. */
  readonly dumpCount: number;
}

/** A follower gets one snapshot, then batches of the parts that changed and the new log entries. */
export type Update =
  | { readonly kind: 'snapshot'; readonly state: ServerState; readonly log: readonly LogEntry[] }
  | { readonly kind: 'changes'; readonly state: Partial<ServerState>; readonly log: readonly LogEntry[] };

export type Follower = (update: Update) => void;

export function baseUrlOf(server: ServerInfo): string | undefined {
  const open = server.connectors.filter(({ url }) => url);
  return (
    open.find(({ protocol }) => protocol === 'http') ?? open.find(({ protocol }) => protocol === 'https')
  )?.url;
}

/** The application's address by context path, below a base such as `http://localhost:8080`. */
export function pathUrl(baseUrl: string, contextPath: string): string {
  const path = contextPath.split('/').map(encodeURIComponent).join('/');
  return contextPath === '/' ? `${baseUrl}/` : `${baseUrl}${path}/`;
}

/** The application's addresses, with the one at which it works best first. */
export function urlsOf(application: ApplicationInfo, baseUrl: string): string[] {
  const { hostName, prefersHost } = application;
  const byPath = contextPathsOf(application).map((contextPath) => pathUrl(baseUrl, contextPath));
  // From another machine, *.localhost would lead to that machine.
  const isLocal = /^(localhost|127\.0\.0\.1|\[::1\])$/.test(new URL(baseUrl).hostname);
  const byHost = hostName && isLocal ? [hostUrl(baseUrl, hostName)] : [];
  return prefersHost ? [...byHost, ...byPath] : [...byPath, ...byHost];
}

function hostUrl(baseUrl: string, hostName: string): string {
  const url = new URL(baseUrl);
  url.hostname = hostName;
  return url.href;
}
