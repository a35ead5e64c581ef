import type { LogCode, Severity } from './log-codes/catalogue';

/** From the least detailed to the most. */
export const traceLevels = ['error', 'warn', 'info', 'debug', 'verbose'] as const;
export type TraceLevel = (typeof traceLevels)[number];

/** A logger's name, or the start of one and `*`. */
export const TRACE_PATTERN = /^(\*|[^*\s=,]+\*?)$/;

/** By pattern. */
export type TraceLevels = Readonly<Record<string, TraceLevel>>;

export interface LoggerInfo {
  /** A logger's name, or a pattern. */
  readonly name: string;
  /** In the global trace; absent if no pattern fits it. */
  readonly level?: TraceLevel;
}

export interface LogFileInfo {
  readonly kind: 'log' | 'trace' | 'application' | 'access';
  readonly name: string;
  readonly path: string;
}

export interface LogPage {
  readonly text: string;
  /** Where to go on from, even after the file has rolled over. */
  readonly cursor: string;
  readonly hasMore: boolean;
  /** The bytes before a tail. */
  readonly skippedBytes: number;
}

export interface LogEntry {
  /** Rises by one for each entry. */
  readonly id: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** The part of the server that wrote it, or the application that printed it. */
  readonly thread: string;
  readonly severity: Severity;
  /** Absent from an application's own output. */
  readonly code?: LogCode;
  /** Set where a bundle wrote it through one of its loggers. */
  readonly logger?: { readonly name: string; readonly level: TraceLevel };
  readonly text: string;
  readonly detail?: string;
}

export const RETAINED_ENTRIES = 2000;

/** Bounds the server's lines and the applications' apart, so that a noisy app can't push the former out. */
export function retainRecent(entries: readonly LogEntry[]): LogEntry[] {
  const coded = entries.filter((entry) => entry.code).slice(-RETAINED_ENTRIES);
  const output = entries.filter((entry) => !entry.code).slice(-RETAINED_ENTRIES);
  return [...coded, ...output].sort((one, other) => one.id - other.id);
}

let lastFormatted = { time: NaN, text: '' };

/** Local time, as `2026-03-08 17:00:00.000`. In a flood, a hundred lines share one. */
export function formatTimestamp(time: number): string {
  if (time !== lastFormatted.time) {
    const local = time - new Date(time).getTimezoneOffset() * 60_000;
    lastFormatted = { time, text: new Date(local).toISOString().slice(0, -1).replace('T', ' ') };
  }
  return lastFormatted.text;
}
