import type { DisposableStore } from '../../../server-core/support/disposable-store';
import { median } from './measuring';

export interface Bench {
  readonly folder: string;
  /** Stops what the benchmark started, however it ends. */
  readonly resources: DisposableStore;
}

export type Benchmark = (bench: Bench) => Promise<Result[]>;

export interface Result {
  readonly measure: string;
  readonly unit: string;
  readonly ours: number;
  readonly peer?: readonly [name: string, figure: number];
  /** Given only where the ratio is not that of the two figures. */
  readonly ratio?: number;
  /** For the ratio, or with no peer for our own figure. */
  readonly atMost?: number;
  readonly atLeast?: number;
}

/** Compares the medians of two contestants' milliseconds. */
export function compareTimes(
  measure: string,
  ours: number[],
  name: string,
  theirs: number[],
  atMost?: number,
): Result {
  return { measure, unit: 'ms', ours: median(ours), peer: [name, median(theirs)], atMost };
}

const ratioOf = ({ ours, peer, ratio }: Result): number | undefined => ratio ?? (peer && ours / peer[1]);

export function isMet(result: Result): boolean {
  const value = ratioOf(result) ?? result.ours;
  return value >= (result.atLeast ?? -Infinity) && value <= (result.atMost ?? Infinity);
}

/** For results of which any may meet its target: once one does, the missed targets are dropped. */
export function eitherTarget(results: readonly Result[]): Result[] {
  const isOneMet = results.some(isMet);
  return results.map((each) =>
    isOneMet && !isMet(each) ? { ...each, atLeast: undefined, atMost: undefined } : each,
  );
}

export function tableOf(results: readonly Result[]): string {
  const rows = results.map((result) => {
    const { measure, unit, ours, peer, atMost, atLeast } = result;
    const figure = (value: number) => `${Math.round(value).toLocaleString('en')} ${unit}`;
    const target = atMost === undefined ? atLeast && `at least ${atLeast}` : `at most ${atMost}`;
    return [
      measure,
      figure(ours),
      peer ? `${peer[0]}, ${figure(peer[1])}` : '',
      ratioOf(result)?.toPrecision(2) ?? '',
      target ? `${target}: ${isMet(result) ? 'met' : 'MISSED'}` : '',
    ];
  });
  const table = [['Measure', 'dm Studio', 'Beside', 'Ratio', 'Target'], ...rows];
  const widthOf = (column: number) => Math.max(...table.map((row) => row[column]!.length));
  return table
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
