import { create } from 'zustand';
import { retainRecent, type LogEntry } from '../../server-core/api/log';
import type { Update } from '../../server-core/api/server-state';
import type { LogFilter } from './filter';

interface LogStore {
  readonly entries: readonly LogEntry[];
  readonly filter: LogFilter;
}

export const useLogStore = create<LogStore>(() => ({
  entries: [],
  filter: { show: 'everything', text: '' },
}));

export function receiveEntries({ kind, log }: Update): void {
  if (kind === 'snapshot') useLogStore.setState({ entries: log });
  else if (log.length > 0)
    useLogStore.setState(({ entries }) => ({ entries: retainRecent([...entries, ...log]) }));
}

export function changeFilter(change: Partial<LogFilter>): void {
  useLogStore.setState(({ filter }) => ({ filter: { ...filter, ...change } }));
}
