import { create } from 'zustand';
import { NO_FILTER, type LogFilter } from './filter';

interface LogsStore {
  /** Absent for the trace. */
  readonly path?: string;
  /** Files from elsewhere. */
  readonly opened: readonly string[];
  readonly filter: LogFilter;
}

export const useLogsStore = create<LogsStore>(() => ({ opened: [], filter: NO_FILTER }));
