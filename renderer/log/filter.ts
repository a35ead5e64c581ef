import type { LogEntry } from '../../server-core/api/log';
import { wordFilter } from '../components/word-filter';

export interface LogFilter {
  readonly show: 'everything' | 'server' | 'output' | 'problems';
  readonly text: string;
}

const tests: Record<LogFilter['show'], (entry: LogEntry) => boolean> = {
  everything: () => true,
  server: ({ code }) => code !== undefined,
  output: ({ code }) => code === undefined,
  problems: ({ severity }) => severity !== 'info',
};

export function filterEntries(entries: readonly LogEntry[], { show, text }: LogFilter): LogEntry[] {
  const matches = wordFilter(text);
  return entries.filter(
    (entry) =>
      tests[show](entry) && matches(entry.thread, entry.code, entry.logger?.name, entry.text, entry.detail),
  );
}
