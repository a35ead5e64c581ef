/** The environment variable that carries `AgentSettings`, as JSON. */
export const SETTINGS_VARIABLE = 'DM_STUDIO_REGION';

export interface AgentSettings {
  /** Where the app's HTTP server is to listen. Absent for a worker. */
  readonly socketPath?: string;
  /** Absent in processes that the app started. */
  readonly corePid?: number;
}

export type AgentReport =
  | { readonly dmStudio: 'ready'; readonly isTls: boolean }
  | { readonly dmStudio: 'threw'; readonly reason: string };

/** The channel is the app's too, so anything may arrive on it. */
export function isAgentReport(message: unknown): message is AgentReport {
  if (typeof message !== 'object' || message === null || !('dmStudio' in message)) return false;
  if (message.dmStudio === 'ready') return true;
  return message.dmStudio === 'threw' && 'reason' in message && typeof message.reason === 'string';
}
