import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, read, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { failure, reasonOf } from '../api/failure';
import type { LogPage } from '../api/log';
import { wideEncodingOf } from '../support/text';
import { rolledFilesOf } from './rolling-file';

const PAGE_BYTES = 2 * 2 ** 20;
/** A last line with no line end counts as complete once the file has been unchanged for this long. */
const SETTLED_MS = 1000;

/**
 * A cursor names its file by inode, so a reader finishes a file that has been rolled over and then moves to
 * the next.
 */
export async function readLogPage(file: string, cursor?: string, tailBytes = Infinity): Promise<LogPage> {
  try {
    const [inode, offset] = cursor?.split(':') ?? [];
    // The code up to `openSync` is synchronous, as a roll-over is, so no file is renamed in between.
    const [current = file, next] =
      inode === undefined || inode === inodeOf(file) ? [file] : seriesFrom(file, inode);
    const stats = statSync(current, { throwIfNoEntry: false });
    if (!stats) return { text: '', cursor: cursor ?? '0:0', hasMore: false, skippedBytes: 0 };
    if (!stats.isFile()) throw new Error('It is not a file.');
    const nextInode = next === undefined ? undefined : (inodeOf(next) ?? '0');
    const handle = openSync(current, 'r');
    const page = await readFrom(
      handle,
      inode,
      Number(offset),
      cursor === undefined ? tailBytes : Infinity,
      next !== undefined,
    ).finally(() => closeSync(handle));
    return page.hasMore || nextInode === undefined
      ? page
      : { ...page, cursor: `${nextInode}:0`, hasMore: true };
  } catch (error) {
    throw failure('SPFF3001E', { file }, { reason: reasonOf(error) });
  }
}

async function readFrom(
  handle: number,
  inode: string | undefined,
  offset: number,
  tailBytes: number,
  isRolled: boolean,
): Promise<LogPage> {
  const stats = fstatSync(handle, { bigint: true });
  const size = Number(stats.size);
  const isResumed = String(stats.ino) === inode && offset <= size;
  const skippedBytes = isResumed ? 0 : 2 * Math.floor(Math.max(0, size - tailBytes) / 2);
  const start = isResumed ? offset : skippedBytes;
  const bytesAt = async (position: number, length: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await promisify(read)(
      handle,
      Buffer.allocUnsafe(length),
      0,
      length,
      position,
    );
    return buffer.subarray(0, bytesRead);
  };
  const [head, bytes] = [await bytesAt(0, 4), await bytesAt(start, Math.min(PAGE_BYTES, size - start))];
  if (head.toString('latin1') === 'PK\x03\x04' || head.toString('hex', 0, 2) === '1f8b')
    throw new Error('It is an archive; unpack it first.');
  const wide = wideEncodingOf(head);
  const lineEnd = Buffer.from({ 'utf-16le': [10, 0], 'utf-16be': [0, 10], narrow: [10] }[wide ?? 'narrow']);
  const hasMore = start + bytes.length < size;
  const isComplete = !hasMore && (isRolled || Date.now() - Number(stats.mtimeMs) > SETTLED_MS);
  const last = bytes.lastIndexOf(lineEnd);
  const end = isComplete || (last < 0 && hasMore) ? bytes.length : last < 0 ? 0 : last + lineEnd.length;
  const lines = bytes.subarray(skippedBytes > 0 ? bytes.indexOf(lineEnd) + lineEnd.length : 0, end);
  const text = wide || isUtf8(lines) ? new TextDecoder(wide).decode(lines) : decodeByLine(lines);
  return { text: text.replace(/\r\n?/g, '\n'), cursor: `${stats.ino}:${start + end}`, hasMore, skippedBytes };
}

/**
 * Decodes each line as UTF-8 or else Windows-1252. An old server wrote in its machine's code page, but one
 * such line says nothing about the others.
 */
function decodeByLine(bytes: Buffer): string {
  const [utf8, legacy] = [new TextDecoder(), new TextDecoder('windows-1252')];
  return bytes.toString('latin1').replace(/[^\n]+/g, (raw) => {
    const line = Buffer.from(raw, 'latin1');
    return (isUtf8(line) ? utf8 : legacy).decode(line);
  });
}

function inodeOf(file: string): string | undefined {
  return statSync(file, { bigint: true, throwIfNoEntry: false })?.ino.toString();
}

/**
 * Lists the files from the one with that inode (or the oldest, if that one is deleted) to the current one.
 */
function seriesFrom(file: string, inode: string): string[] {
  const series = [...rolledFilesOf(file), file];
  const index = series.findIndex((each) => inodeOf(each) === inode);
  return series.slice(Math.max(0, index));
}
