import type { LogEntry } from '../../server-core/api/log';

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

/** Each word of the text must occur somewhere in the entry, in any letter case. */
export function filterEntries(entries: readonly LogEntry[], { show, text }: LogFilter): LogEntry[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = (entry: LogEntry): boolean =>
    words.every((word) =>
      [entry.thread, entry.code, entry.text, entry.detail].some((field) =>
        field?.toLowerCase().includes(word),
      ),
    );
  return entries.filter((entry) => tests[show](entry) && hasWords(entry));
}
