import { isUtf8 } from 'node:buffer';
import { open, readdir, stat, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../api/failure';
import type { LogPage } from '../api/log';
import { ifPresent } from '../support/files';
import { wideEncodingOf } from '../support/text';
import { numberOf } from './rolling-file';

const PAGE_BYTES = 2 * 2 ** 20;
/** A last line with no end is taken to be whole once the file has been left alone for this long. */
const SETTLED_MS = 1000;

/** A cursor names its file by inode, so a reader finishes one that has been rolled over and then moves to the next. */
export async function readLogPage(file: string, cursor?: string, tailBytes = Infinity): Promise<LogPage> {
  try {
    const [inode, offset] = cursor?.split(':') ?? [];
    const series =
      inode === undefined || inode === (await inodeOf(file)) ? [file] : await seriesFrom(file, inode);
    const [current = file, next] = series;
    const facts = await ifPresent(stat(current));
    if (!facts) return { text: '', cursor: cursor ?? '0:0', hasMore: false, skippedBytes: 0 };
    if (!facts.isFile()) throw new Error('It is not a file.');
    const handle = await open(current);
    const page = await readFrom(
      handle,
      inode,
      Number(offset),
      cursor === undefined ? tailBytes : Infinity,
      next !== undefined,
    ).finally(() => handle.close());
    return page.hasMore || next === undefined
      ? page
      : { ...page, cursor: `${(await inodeOf(next)) ?? 0}:0`, hasMore: true };
  } catch (error) {
    throw failure('SPFF3001E', { file }, { reason: reasonOf(error) });
  }
}

async function readFrom(
  handle: FileHandle,
  inode: string | undefined,
  offset: number,
  tailBytes: number,
  isRolled: boolean,
): Promise<LogPage> {
  const facts = await handle.stat({ bigint: true });
  const size = Number(facts.size);
  const isResumed = String(facts.ino) === inode && offset <= size;
  const skippedBytes = isResumed ? 0 : 2 * Math.floor(Math.max(0, size - tailBytes) / 2);
  const start = isResumed ? offset : skippedBytes;
  const read = async (position: number, length: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  };
  const [head, bytes] = [await read(0, 4), await read(start, Math.min(PAGE_BYTES, size - start))];
  if (head.toString('latin1') === 'PK\x03\x04' || head.toString('hex', 0, 2) === '1f8b')
    throw new Error('It is an archive; unpack it first.');
  const wide = wideEncodingOf(head);
  const lineEnd = Buffer.from({ 'utf-16le': [10, 0], 'utf-16be': [0, 10], narrow: [10] }[wide ?? 'narrow']);
  const hasMore = start + bytes.length < size;
  const isWhole = !hasMore && (isRolled || Date.now() - Number(facts.mtimeMs) > SETTLED_MS);
  const last = bytes.lastIndexOf(lineEnd);
  const end = isWhole || (last < 0 && hasMore) ? bytes.length : last < 0 ? 0 : last + lineEnd.length;
  const lines = bytes.subarray(skippedBytes > 0 ? bytes.indexOf(lineEnd) + lineEnd.length : 0, end);
  // An old server wrote in its machine's code page.
  const text = new TextDecoder(wide ?? (isUtf8(lines) ? 'utf-8' : 'windows-1252')).decode(lines);
  return { text: text.replace(/\r\n?/g, '\n'), cursor: `${facts.ino}:${start + end}`, hasMore, skippedBytes };
}

async function inodeOf(file: string): Promise<string | undefined> {
  return (await ifPresent(stat(file, { bigint: true })))?.ino.toString();
}

/** From the file with that inode, or the oldest if that one has been deleted, to the current one. */
async function seriesFrom(file: string, inode: string): Promise<string[]> {
  const { dir, base } = path.parse(file);
  const numbers = ((await ifPresent(readdir(dir))) ?? []).flatMap((name) => numberOf(name, base) ?? []);
  const series = [...numbers.sort((one, other) => other - one).map((number) => `${file}.${number}`), file];
  return series.slice(Math.max(0, (await Promise.all(series.map(inodeOf))).indexOf(inode)));
}
