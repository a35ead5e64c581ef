import type { Activity, Usage } from '../../../api/regions';

/** The environment variable that carries `AgentSettings`, as JSON. */
export const SETTINGS_VARIABLE = 'DM_STUDIO_REGION';

/** The descriptor on which the watchdog and the core talk. */
export const WATCHDOG_CHANNEL = 4;

/** The last line of a region that the watchdog ends for using too much memory. */
export const OVER_THE_LIMIT = 'dm Studio: the process is over its memory limit';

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

export interface AgentSettings {
  readonly sessions?: SessionSettings;
  /** Where the app's HTTP server is to listen. Absent for a worker. */
  readonly socketPath?: string;
  /** Absent in processes that the app started. */
  readonly watchdogSettings?: WatchdogSettings;
}

/** A cluster's primary learns only the path that a worker listens on, so the path says if it is TLS. */
export function listeningPathOf(socketPath: string, isTls: boolean): string {
  return isTls ? `${socketPath}s` : socketPath;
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
  | { readonly dmStudio: 'ready'; readonly isTls: boolean }
  | { readonly dmStudio: 'threw'; readonly reason: string };

/** The app can use the IPC channel too, so anything may arrive on it. */
export function isAgentReport(message: unknown): message is AgentReport {
  if (typeof message !== 'object' || message === null || !('dmStudio' in message)) return false;
  // Signalling group 0 would hit the core's own group, and group 1 every process.
  if (message.dmStudio === 'group')
    return 'pid' in message && Number.isInteger(message.pid) && Number(message.pid) > 1;
  if (message.dmStudio === 'ready') return true;
  if (message.dmStudio === 'exclusive')
    return !('sentence' in message) || typeof message.sentence === 'string';
  if (message.dmStudio === 'inspector') return 'url' in message && typeof message.url === 'string';
  return message.dmStudio === 'threw' && 'reason' in message && typeof message.reason === 'string';
}
