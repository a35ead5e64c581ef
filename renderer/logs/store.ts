import { create } from 'zustand';
import { backend } from '../backend';
import type { Deployable } from '../backend/backend';
import { attempt } from '../server/store';
import { goTo } from '../shell/navigation';
import { NO_FILTER, type LogFilter } from './filter';

export const LOG_NAME = /\.(log|txt|out)(\.[\d-]+)?$/i;

interface LogsStore {
  /** Absent for the trace. */
  readonly path?: string;
  /** Files from elsewhere. */
  readonly opened: readonly string[];
  readonly filter: LogFilter;
}

export const useLogsStore = create<LogsStore>(() => ({ opened: [], filter: NO_FILTER }));

export function showLogsOf(application: string): void {
  useLogsStore.setState({ path: undefined, filter: { ...NO_FILTER, application } });
  goTo('logs');
}

export async function openLog(file: Deployable | undefined): Promise<void> {
  const path = file && (await attempt(backend.pathOf(file)))?.value;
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
