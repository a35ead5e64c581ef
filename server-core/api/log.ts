import type { LogCode, Severity } from './log-codes/catalogue';

/** From the least detailed to the most. */
export const traceLevels = ['error', 'warn', 'info', 'debug', 'verbose'] as const;
export type TraceLevel = (typeof traceLevels)[number];

/** A logger's name, or a prefix of a name followed by `*`. */
export const TRACE_PATTERN = /^(\*|[^*\s=,]+\*?)$/;

/** Trace levels by logger pattern. */
export type TraceLevels = Readonly<Record<string, TraceLevel>>;

export interface LoggerInfo {
  /** A logger's name, or a pattern. */
  readonly name: string;
  /** The logger's level in the global trace. Absent if no pattern matches the logger. */
  readonly level?: TraceLevel;
}

export interface LogFileInfo {
  readonly kind: 'log' | 'trace' | 'application' | 'access';
  readonly name: string;
  readonly path: string;
}

export interface LogPage {
  readonly text: string;
  /** Where the next read continues, even after the file has rolled over. */
  readonly cursor: string;
  readonly hasMore: boolean;
  /** The number of bytes that were skipped, when only the file's tail was read. */
  readonly skippedBytes: number;
}

export interface LogEntry {
  /** Rises by one for each entry. */
  readonly id: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** The part of the server that wrote the entry, or the application that printed it. */
  readonly thread: string;
  readonly severity: Severity;
  /** Absent from an application's own output. */
  readonly code?: LogCode;
  /** Set if a bundle wrote the entry through one of its loggers. */
  readonly logger?: { readonly name: string; readonly level: TraceLevel };
  readonly text: string;
  /** The line as it was printed, if it had colour codes. `text` and the trace files are without them. */
  readonly coloured?: string;
  readonly detail?: string;
}

export const RETAINED_ENTRIES = 2000;

/** Limits server lines and application output separately, so a noisy app can't evict server lines. */
export function retainRecent(entries: readonly LogEntry[]): LogEntry[] {
  const coded = entries.filter((entry) => entry.code).slice(-RETAINED_ENTRIES);
  const output = entries.filter((entry) => !entry.code).slice(-RETAINED_ENTRIES);
  return [...coded, ...output].sort((one, other) => one.id - other.id);
}

let lastFormatted = { time: NaN, text: '' };

/** Local time, as `2026-03-08 17:00:00.000`. Cached, since in a flood many lines share a timestamp. */
export function formatTimestamp(time: number): string {
  if (time !== lastFormatted.time) {
    const local = time - new Date(time).getTimezoneOffset() * 60_000;
    lastFormatted = { time, text: new Date(local).toISOString().slice(0, -1).replace('T', ' ') };
  }
  return lastFormatted.text;
}
