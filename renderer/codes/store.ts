import { create } from 'zustand';
import { RETAINED_ENTRIES, type LogEntry } from '../../server-core/api/log';
import type { Update } from '../../server-core/api/server-state';

interface CodesStore {
  /** The server's latest coded lines. */
  readonly entries: readonly LogEntry[];
  readonly filter: string;
}

export const useCodesStore = create<CodesStore>(() => ({ entries: [], filter: '' }));

export function receiveEntries({ kind, log }: Update): void {
  const coded = log.filter(({ code }) => code);
  if (kind === 'snapshot') useCodesStore.setState({ entries: coded });
  else if (coded.length > 0)
    useCodesStore.setState(({ entries }) => ({ entries: [...entries, ...coded].slice(-RETAINED_ENTRIES) }));
}
