import { create } from 'zustand';
import type { RequestInfo } from '../../../server-core/api/requests';
import { NO_FILTER, type LogFilter } from './filter';

interface LogsStore {
  /** Absent for the trace. */
  readonly path?: string;
  /** Files from elsewhere. */
  readonly opened: readonly string[];
  readonly filter: LogFilter;
  /** The request whose lines are marked. */
  readonly request?: RequestInfo;
  readonly wraps: boolean;
}

export const useLogsStore = create<LogsStore>(() => ({ opened: [], filter: NO_FILTER, wraps: false }));
