/** The trace files are plain, so the colours of recent output come from the server's updates. */
import type { Update } from '../../../server-core/api/server-state';
import { threadNameOf, type Line } from './block';

const KEPT_LINES = 10_000;

/** Each line with its colour codes, by its application and its plain text. */
const colouredLines = new Map<string, string>();

export function receivePrintedLines({ log }: Update): void {
  for (const { thread, text, coloured } of log) {
    if (coloured === undefined) continue;
    const key = keyOf(threadNameOf(thread), text);
    colouredLines.delete(key);
    colouredLines.set(key, coloured);
  }
  for (const key of colouredLines.keys()) {
    if (colouredLines.size <= KEPT_LINES) break;
    colouredLines.delete(key);
  }
}

/** The entry's lines, each as it was printed if that is still known. */
export function printedLinesOf({ thread, text }: Line): string[] {
  return text.split('\n').map((line) => colouredLines.get(keyOf(thread, line)) ?? line);
}

function keyOf(thread: string, text: string): string {
  return `${thread} ${text.trimEnd()}`;
}
