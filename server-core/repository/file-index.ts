import { statSync, type Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { version as release } from '../../package.json';
import type { Message } from '../api/message';
import type { Limits } from '../artifacts/limits';
import { stampOf } from '../artifacts/stamp';
import { isMissing, makeFolder } from '../support/files';
import { listingSchema, readingOf, type Reading } from './listing';
import { readRepositoryFile, warningOf } from './read-file';

const cacheSchema = z.object({
  release: z.literal(release),
  files: z.array(z.tuple([z.string(), z.string(), z.unknown()])),
});

export interface IndexedFile {
  readonly path: string;
  readonly stamp: string;
  /** Absent for a file that is no artifact, or that can't be read. */
  readonly reading?: Reading;
  /** Why it can't be read. */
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

  /** The cache only saves time, so one that can't be used is passed over. */
  async load(cacheFile: string): Promise<void> {
    try {
      const { files } = cacheSchema.parse(JSON.parse(await readFile(cacheFile, 'utf8')));
      this.cached = new Map(files.map(([file, stamp, listing]) => [file, { stamp, listing }]));
    } catch {
      this.cached.clear();
    }
  }

  /** Faults are left out, so that each start reports them. */
  async save(cacheFile: string): Promise<void> {
    const sound = [...this.files.values()].filter(({ fault }) => !fault);
    const files = sound.map((file) => [file.path, file.stamp, file.reading?.listing ?? null]);
    await makeFolder(path.dirname(cacheFile))
      .then(() => writeFileAtomic(cacheFile, JSON.stringify({ release, files }), { fsync: false }))
      .catch(() => undefined);
  }

  /** The same object for as long as the file stays the same; `undefined` if it is gone. */
  async look(file: string): Promise<IndexedFile | undefined> {
    const facts = factsOf(file);
    if (!facts) return undefined;
    const stamp = facts.isDirectory() ? await folderStampOf(file, facts) : fileStampOf(facts);
    const known = this.files.get(file);
    if (known?.stamp === stamp) return known;
    const indexed = this.recall(file, stamp) ?? (await this.read(file, stamp, facts));
    this.files.set(file, indexed);
    return indexed;
  }

  keepOnly(files: readonly IndexedFile[]): void {
    this.files = new Map(files.map((file) => [file.path, file]));
    this.cached.clear();
  }

  private recall(file: string, stamp: string): IndexedFile | undefined {
    const cached = this.cached.get(file);
    if (cached?.stamp !== stamp) return undefined;
    try {
      const listing = listingSchema.nullable().parse(cached.listing);
      return { path: file, stamp, reading: listing ? readingOf(listing, file) : undefined };
    } catch {
      return undefined;
    }
  }

  private async read(file: string, stamp: string, facts: Stats): Promise<IndexedFile> {
    const { limits, signal, report } = this.options;
    try {
      return {
        path: file,
        stamp,
        reading: await readRepositoryFile(facts, { location: file, limits, signal }),
      };
    } catch (error) {
      const fault = warningOf(error, file);
      if (!isMissing(error)) report(fault);
      return { path: file, stamp, fault };
    }
  }
}

/** With the change time, because copying tools put the modification time back. */
function fileStampOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return [ino, size, mtimeMs, ctimeMs].join(':');
}

/** Only an unpacked bundle is looked at in depth: any other folder may be the top of a whole tree of artifacts. */
async function folderStampOf(folder: string, facts: Stats): Promise<string> {
  const factsIn = (name: string): Stats | undefined => factsOf(path.join(folder, name));
  if (factsIn('META-INF') ?? factsIn('meta-inf')) return (await stampOf(folder)) ?? '';
  return [facts, factsIn('package.json') ?? []].flat().map(fileStampOf).join();
}

function factsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}
