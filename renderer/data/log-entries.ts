import { create } from 'zustand';
import { RETAINED_ENTRIES, type LogEntry } from '../../server-core/api/log';
import type { Update } from '../../server-core/api/server-state';

/** The server's latest coded lines. */
export const useLogEntries = create<{ readonly entries: readonly LogEntry[] }>(() => ({ entries: [] }));

export function receiveEntries({ kind, log }: Update): void {
  const coded = log.filter(({ code }) => code);
  if (kind === 'snapshot') useLogEntries.setState({ entries: coded });
  else if (coded.length > 0)
    useLogEntries.setState(({ entries }) => ({ entries: [...entries, ...coded].slice(-RETAINED_ENTRIES) }));
}
