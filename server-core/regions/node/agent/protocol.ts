import type { Activity } from '../../../api/activity';
import type { Usage } from '../../../api/regions';
import { isContainer } from '../../../support/objects';

/** The environment variable that carries `AgentSettings`, as JSON. */
export const SETTINGS_VARIABLE = 'DM_STUDIO_REGION';

/** The descriptor on which the watchdog and the core talk. */
export const WATCHDOG_CHANNEL = 4;

/** The last line of a region that the watchdog ends for using too much memory. */
export const OVER_THE_LIMIT = 'dm Studio: the process is over its memory limit';

/** Tells the tool wrapper that its next argument is a command line for a shell. */
export const IN_SHELL = '--shell';

export interface WatchdogSettings {
  readonly corePid: number;
  readonly memoryLimitMb?: number;
  /** An event loop that has not turned for this long is reported; 0 or absent is never. */
  readonly stuckSeconds?: number;
  readonly opensInspector?: boolean;
}

export interface SessionSettings {
  readonly socketPath: string;
  /** The name that the app's sessions are kept under, whatever its version. */
  readonly application: string;
  readonly jvmRoute: string;
}

export interface CaptureSettings {
  /** The start of the path at which the app's HTTP server is to listen. */
  readonly socketPath: string;
  /** A free port, which a server that asks for any port is told that it has. */
  readonly sparePort: number;
  /** A cluster's workers listen on a loopback port instead, since they can't share the socket. */
  readonly workersUsePort?: boolean;
}

export interface AgentSettings {
  readonly sessions?: SessionSettings;
  /** Absent for a worker. */
  readonly capture?: CaptureSettings;
  /** Absent in processes that the app started. */
  readonly watchdogSettings?: WatchdogSettings;
}

/** How likely a server is to be the app's own, and not one for metrics or gRPC. The highest gets the requests. */
export const RANKS = { ofChild: 0, http2: 1, http: 2, onPort: 3 } as const;

export interface Listener {
  readonly rank: number;
  readonly isTls: boolean;
  /** The loopback port of a cluster's workers, if they have one in place of the socket. */
  readonly port?: number;
}

/** A cluster's primary opens one port for all the workers that ask for port 0. */
export const SHARED_PORT = { host: '127.0.0.1', port: 0 };

export const POSSIBLE_LISTENERS: readonly Listener[] = Object.values(RANKS).flatMap((rank) =>
  [false, true].map((isTls) => ({ rank, isTls })),
);

/** A cluster's primary learns only the path that a worker listens on, so the path says what listens there. */
export function listeningPathOf(socketPath: string, { rank, isTls }: Listener): string {
  return `${socketPath}${rank}${isTls ? 's' : ''}`;
}

/** Tells a spare region which app to run. */
export interface Assignment {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly execArgv: readonly string[];
  /** The script and its arguments. */
  readonly argv: readonly string[];
}

/** A child that leads a process group of its own has started or ended. */
export interface GroupReport {
  readonly dmStudio: 'group';
  readonly pid: number;
  readonly isRunning: boolean;
}

/** The calls from the core to the watchdog. */
export interface WatchdogFunctions {
  inspect(): Promise<Activity>;
  measure(): Usage;
  snapshotHeap(file: string): Promise<void>;
}

/** The events that the watchdog sends to the core. */
export interface StallListener {
  stuck(activity: Activity): void;
  unstuck(): void;
}

/** The calls from the watchdog to the main thread. An answer shows that the event loop is running. */
export interface MainThreadFunctions {
  ping(): void;
  listResources(): string[];
}

export type AgentReport =
  | GroupReport
  | { readonly dmStudio: 'exclusive'; readonly sentence?: string }
  | { readonly dmStudio: 'inspector'; readonly url: string }
  | { readonly dmStudio: 'ready'; readonly listener?: Listener }
  | { readonly dmStudio: 'spawned' }
  | { readonly dmStudio: 'threw'; readonly reason: string };

/** The app can use the IPC channel too, so anything may arrive on it. */
export function isAgentReport(message: unknown): message is AgentReport {
  if (typeof message !== 'object' || message === null || !('dmStudio' in message)) return false;
  // Signalling group 0 would hit the core's own group, and group 1 every process.
  if (message.dmStudio === 'group')
    return 'pid' in message && Number.isInteger(message.pid) && Number(message.pid) > 1;
  if (message.dmStudio === 'spawned') return true;
  if (message.dmStudio === 'ready') return !('listener' in message) || isContainer(message.listener);
  if (message.dmStudio === 'exclusive')
    return !('sentence' in message) || typeof message.sentence === 'string';
  if (message.dmStudio === 'inspector') return 'url' in message && typeof message.url === 'string';
  return message.dmStudio === 'threw' && 'reason' in message && typeof message.reason === 'string';
}
