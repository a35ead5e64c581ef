import type { RequestInfo } from '../../server-core/api/requests';
import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { NO_FILTER } from '../data/logs/filter';
import { useLogsStore } from '../data/logs/store';
import { goTo } from '../data/navigation';
import { pathToOpen } from './files';

export const LOG_NAME = /\.(log|txt|out)(\.[\d-]+)?$/i;

/** With a request, opens the trace at the lines that were written while it was served. */
export function showLogsOf(application: string, request?: RequestInfo): void {
  useLogsStore.setState({ path: undefined, filter: { ...NO_FILTER, application }, request });
  goTo('logs');
}

export async function openLog(file: Deployable | undefined): Promise<void> {
  const path = await pathToOpen(file);
  if (!path) return;
  useLogsStore.setState(({ opened }) => ({
    path,
    opened: [...new Set([...opened, path])],
    filter: NO_FILTER,
    request: undefined,
  }));
  goTo('logs');
}

export async function pickAndOpenLog(): Promise<void> {
  await openLog((await backend.pick('files', 'Open', true))[0]);
}
