import type { LogPage } from '../api/log';
import { readLogPage } from './log-reader';
import { rolledFilesOf } from './rolling-file';

const BYTES_PER_LINE = 256;

export interface LogTail {
  readonly lines: readonly string[];
  /** Where the file goes on after these lines. */
  readonly cursor: string;
}

/** The last lines of a log. If the file has too few, the rest come from its rolled copies. */
export async function readLastLines(file: string, count: number): Promise<LogTail> {
  const tail = await lastLinesOf(file, count);
  let { lines } = tail;
  for (const rolled of rolledFilesOf(file).reverse()) {
    if (lines.length >= count) break;
    lines = (await lastLinesOf(rolled, count - lines.length)).lines.concat(lines);
  }
  return { ...tail, lines };
}

/** The lines that have been written since the cursor, or with no cursor the whole file. */
export async function readNewLines(file: string, cursor: string | undefined): Promise<LogTail> {
  return readOn(file, await readLogPage(file, cursor));
}

async function lastLinesOf(file: string, count: number): Promise<LogTail> {
  for (let tailBytes = (count + 1) * BYTES_PER_LINE; ; tailBytes *= 4) {
    const first = await readLogPage(file, undefined, tailBytes);
    const { lines, cursor } = await readOn(file, first);
    if (lines.length >= count || first.skippedBytes === 0)
      return { lines: lines.slice(Math.max(0, lines.length - count)), cursor };
  }
}

async function readOn(file: string, first: LogPage): Promise<LogTail> {
  let [page, { text }] = [first, first];
  while (page.hasMore) {
    page = await readLogPage(file, page.cursor);
    text += page.text;
  }
  return { lines: text ? text.replace(/\n$/, '').split('\n') : [], cursor: page.cursor };
}
