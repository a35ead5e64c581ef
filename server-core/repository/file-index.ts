import { statSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { version as release } from '../../package.json';
import type { Message } from '../api/message';
import type { Limits } from '../artifacts/limits';
import { stampOf } from '../artifacts/stamp';
import { isMissing } from '../support/files';
import { writeCache } from '../support/write-atomically';
import { listingSchema, parsedArtifactOf, type ParsedArtifact } from './listing';
import { readRepositoryFile, warningOf } from './read-file';

/** Rises when the readers learn something new of a file, so that no older listing is used. */
const FORMAT = 2;

const cacheSchema = z.object({
  format: z.literal(FORMAT),
  release: z.literal(release),
  files: z.array(z.tuple([z.string(), z.string(), z.unknown()])),
});

export interface IndexedFile {
  readonly path: string;
  readonly stamp: string;
  /** Absent for a file that is no artifact, or that can't be read. */
  readonly parsed?: ParsedArtifact;
  /** Why the file can't be read. */
  readonly fault?: Message;
}

export interface IndexOptions {
  readonly limits: Limits;
  readonly report: (warning: Message) => void;
  readonly signal: AbortSignal;
}

/** Knows what each file is, and reads one again only when it has changed. */
export class FileIndex {
  private files = new Map<string, IndexedFile>();
  private cached = new Map<string, { stamp: string; listing: unknown }>();

  constructor(private readonly options: IndexOptions) {}

  /** The cache only saves time, so an unusable one is ignored. */
  async load(cacheFile: string): Promise<void> {
    try {
      const { files } = cacheSchema.parse(JSON.parse(await readFile(cacheFile, 'utf8')));
      this.cached = new Map(files.map(([file, stamp, listing]) => [file, { stamp, listing }]));
    } catch {
      this.cached.clear();
    }
  }

  /** Unreadable files are left out of the cache, so that each start reports them. */
  async save(cacheFile: string): Promise<void> {
    const readable = [...this.files.values()].filter(({ fault }) => !fault);
    const files = readable.map((file) => [file.path, file.stamp, file.parsed?.listing ?? null]);
    await writeCache(cacheFile, { format: FORMAT, release, files });
  }

  /** Returns the same object for as long as the file is unchanged, and `undefined` if the file is gone. */
  async lookUp(file: string): Promise<IndexedFile | undefined> {
    const stats = statsOf(file);
    if (!stats) return undefined;
    const stamp = stats.isDirectory() ? await folderStampOf(file, stats) : fileStampOf(stats);
    const known = this.files.get(file);
    if (known?.stamp === stamp) return known;
    const indexed = this.fromCache(file, stamp) ?? (await this.read(file, stamp, stats));
    this.files.set(file, indexed);
    return indexed;
  }

  keepOnly(files: readonly IndexedFile[]): void {
    this.files = new Map(files.map((file) => [file.path, file]));
    this.cached.clear();
  }

  private fromCache(file: string, stamp: string): IndexedFile | undefined {
    const cached = this.cached.get(file);
    if (cached?.stamp !== stamp) return undefined;
    try {
      const listing = listingSchema.nullable().parse(cached.listing);
      return { path: file, stamp, parsed: listing ? parsedArtifactOf(listing, file) : undefined };
    } catch {
      return undefined;
    }
  }

  private async read(file: string, stamp: string, stats: Stats): Promise<IndexedFile> {
    const { limits, signal, report } = this.options;
    try {
      return {
        path: file,
        stamp,
        parsed: await readRepositoryFile(stats, { location: file, limits, signal }),
      };
    } catch (error) {
      const fault = warningOf(error, file);
      if (!isMissing(error)) report(fault);
      return { path: file, stamp, fault };
    }
  }
}

/** The stamp includes the change time, because copying tools restore the modification time. */
function fileStampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return [ino, size, mtimeMs, ctimeMs].join(':');
}

/**
 * Only an unpacked bundle is stamped recursively: any other folder may be the top of a whole tree of
 * artifacts.
 */
async function folderStampOf(folder: string, stats: Stats): Promise<string> {
  const statsIn = (name: string): Stats | undefined => statsOf(path.join(folder, name));
  if (statsIn('META-INF') ?? statsIn('meta-inf')) return (await stampOf(folder)) ?? '';
  return [stats, statsIn('package.json') ?? []].flat().map(fileStampOf).join();
}

function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}
