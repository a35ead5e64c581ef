import { lstatSync, statSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';

const LARGEST_FILE = 256 * 1024;
const MOST_BYTES = 32 * 1024 * 1024;
const MOST_FILES = 4096;
/** File times move in steps of up to two seconds, so a file that is newer could change again and keep its times. */
export const SETTLE_MS = 2000;

/** A file's content, and what was made from its metadata. */
export interface CachedFile<Details> {
  readonly body: Buffer;
  readonly details: Details;
}

interface Entry<Details> extends CachedFile<Details> {
  readonly checks: readonly (readonly [path: string, seen: Stats])[];
}

/** Keeps small files in memory. They are checked against the disk, so a file that has changed is never given. */
export class FileCache<Details> {
  private readonly entries = new LRUCache<string, Entry<Details>>({
    max: MOST_FILES,
    maxSize: MOST_BYTES,
    sizeCalculation: ({ body }, key) => body.length + key.length,
  });

  /** The requests of one turn of the event loop had all arrived as it began, so one check serves for them all. */
  private readonly checkedInThisTurn = new Set<Entry<Details>>();

  get(key: string): CachedFile<Details> | undefined {
    const { entries, checkedInThisTurn: checked } = this;
    const entry = entries.get(key);
    if (!entry || checked.has(entry)) return entry;
    if (!entry.checks.every(([path, seen]) => isUnchanged(path, seen))) return void entries.delete(key);
    if (checked.size === 0) setImmediate(() => checked.clear());
    checked.add(entry);
    return entry;
  }

  /**
   * Keeps `file` for as long as neither it nor `folder`, whose welcome file it is, changes. Does nothing if the file is
   * big, new or unreadable.
   */
  async add(
    key: string,
    file: string,
    folder: string | undefined,
    describe: (stats: Stats) => Details,
  ): Promise<void> {
    try {
      const stats = lstatSync(file);
      const checks = [[file, stats] as const, ...(folder ? [[folder, lstatSync(folder)] as const] : [])];
      const isSettled = checks.every(([, { ctimeMs }]) => Date.now() - ctimeMs > SETTLE_MS);
      if (!isSettled || !stats.isFile() || stats.size > LARGEST_FILE) return;
      // A write during the read fails the checks, which are from before it.
      this.entries.set(key, { body: await readFile(file), details: describe(stats), checks });
    } catch {
      // The file is then read from the disk for each request, which reports any error.
    }
  }
}

/** A synchronous `stat` takes far less time than a trip through the thread pool. */
function isUnchanged(path: string, seen: Stats): boolean {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return ino === seen.ino && size === seen.size && mtimeMs === seen.mtimeMs && ctimeMs === seen.ctimeMs;
  } catch {
    return false;
  }
}
