/** Finds the lines of a stretch of time. Times are compared as the logs write them, in the server's time zone. */
import type { RequestInfo } from '../../server-core/api/requests';
import { lineAt, type Line } from '../data/logs/block';
import type { Rows } from './use-rows';

/** An application may log an error after it has answered, and its output takes a moment to reach the trace. */
const LATE_MS = 250;
const SEARCHED_ROWS = 1000;

export interface Period {
  readonly from: string;
  readonly to: string;
}

export function periodOf({ timestamp, milliseconds }: RequestInfo): Period {
  const end = new Date(Date.parse(`${timestamp.replace(' ', 'T')}Z`) + milliseconds + LATE_MS);
  return { from: timestamp, to: end.toISOString().slice(0, -1).replace('T', ' ') };
}

export function isWithin({ time }: Line, { from, to }: Period): boolean {
  return time >= from && time <= to;
}

/** The number of rows in the period, and the row to start reading at: its first error, its first row, or the one before. */
export function findPeriod(rows: Rows, { from, to }: Period): { count: number; row: number } {
  const lineOf = (row: number): Line | undefined => {
    const found = rows.at(row);
    return found && lineAt(found.block, found.entry);
  };
  const firstWhere = (holds: (time: string) => boolean): number => {
    let [low, high] = [0, rows.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (holds(lineOf(middle)?.time ?? '')) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const start = firstWhere((time) => time >= from);
  const count = firstWhere((time) => time > to) - start;
  const error = Array.from({ length: Math.min(count, SEARCHED_ROWS) }, (_, at) => start + at).find(
    (row) => lineOf(row)?.severity === 'error',
  );
  return { count, row: error ?? (count > 0 ? start : Math.max(0, start - 1)) };
}
