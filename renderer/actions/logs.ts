import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { NO_FILTER } from '../data/logs/filter';
import { useLogsStore } from '../data/logs/store';
import { goTo } from '../data/navigation';
import { withFailureNotice } from '../data/server-store';

export const LOG_NAME = /\.(log|txt|out)(\.[\d-]+)?$/i;

export function showLogsOf(application: string): void {
  useLogsStore.setState({ path: undefined, filter: { ...NO_FILTER, application } });
  goTo('logs');
}

export async function openLog(file: Deployable | undefined): Promise<void> {
  const path = file && (await withFailureNotice(backend.pathOf(file)))?.value;
  if (!path) return;
  useLogsStore.setState(({ opened }) => ({
    path,
    opened: [...new Set([...opened, path])],
    filter: NO_FILTER,
  }));
  goTo('logs');
}

export async function pickAndOpenLog(): Promise<void> {
  await openLog((await backend.pick('files', 'Open', true))[0]);
}
