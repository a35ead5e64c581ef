/** The environment variable that carries `AgentSettings`, as JSON. */
export const SETTINGS_VARIABLE = 'DM_STUDIO_REGION';

/** What the watchdog prints before it ends a region. Its thread has no channel to the core. */
export const OVER_THE_LIMIT = 'dm Studio: the process is over its memory limit';

export interface Leash {
  readonly corePid: number;
  readonly memoryLimitMb?: number;
}

export interface AgentSettings {
  /** Where the app's HTTP server is to listen. Absent for a worker. */
  readonly socketPath?: string;
  /** Absent in processes that the app started. */
  readonly leash?: Leash;
}

/** A child that leads a process group of its own has started or ended. */
export interface GroupReport {
  readonly dmStudio: 'group';
  readonly pid: number;
  readonly isRunning: boolean;
}

export type AgentReport =
  | GroupReport
  | { readonly dmStudio: 'ready'; readonly isTls: boolean }
  | { readonly dmStudio: 'threw'; readonly reason: string };

/** The channel is the app's too, so anything may arrive on it. */
export function isAgentReport(message: unknown): message is AgentReport {
  if (typeof message !== 'object' || message === null || !('dmStudio' in message)) return false;
  // As a group, 0 is the core's own and 1 is every process.
  if (message.dmStudio === 'group')
    return 'pid' in message && Number.isInteger(message.pid) && Number(message.pid) > 1;
  if (message.dmStudio === 'ready') return true;
  return message.dmStudio === 'threw' && 'reason' in message && typeof message.reason === 'string';
}
