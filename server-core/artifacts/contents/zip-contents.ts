import { checkSize } from '../../support/text';
import { overLimit, type ReadContext } from '../limits';
import { DamagedArchive } from '../unpack/damaged-archive';
import type { TreeWriter } from '../unpack/tree-writer';
import { Zip, type ZipEntry } from '../unpack/zip';
import { withoutSystemFiles, type Child, type Contents } from './contents';

interface Archive {
  readonly zip: Zip;
  readonly context: ReadContext;
  /** How deeply the archive is nested in others: 1 for a file on disk. */
  readonly depth: number;
}

/** The contents of a zip. Only the entries that are asked for are read. */
export class ZipContents implements Contents {
  private constructor(
    private readonly archive: Archive,
    private readonly entries: ReadonlyMap<string, ZipEntry>,
  ) {}

  static withFile<Result>(
    path: string,
    size: number,
    context: ReadContext,
    use: (contents: Contents) => Promise<Result>,
  ): Promise<Result> {
    return Zip.withFile(path, size, context, (zip) => use(ZipContents.of({ zip, context, depth: 1 })));
  }

  private static of(archive: Archive): ZipContents {
    const { zip, context, depth } = archive;
    if (depth + (context.wasUnpacked ? 1 : 0) > context.limits.archiveDepth)
      throw overLimit(context, 'archiveDepth');
    const entries = new Map(zip.entries.map((entry) => [entry.name.replace(/^\.\//, ''), entry]));
    entries.delete('');
    return new ZipContents(archive, entries);
  }

  children(): Promise<Child[]> {
    const children = new Map<string, Child>();
    for (const entry of this.entries.keys()) {
      const [name = '', ...rest] = entry.split('/', 2);
      children.set(name, { name, isFolder: rest.length > 0 });
    }
    return Promise.resolve(withoutSystemFiles([...children.values()]));
  }

  has(file: string): Promise<boolean> {
    return Promise.resolve(this.entries.has(file));
  }

  list(): Promise<string[]> {
    return Promise.resolve([...this.entries.keys()].filter((name) => !/(^|\/)node_modules\/|\/$/.test(name)));
  }

  async find(pattern: RegExp): Promise<string | undefined> {
    return (await this.list()).find((name) => pattern.test(name));
  }

  async read(file: string, limit: number): Promise<Buffer | undefined> {
    const entry = this.entries.get(file);
    if (!entry) return undefined;
    checkSize(entry.header.uncompressedSize, limit);
    return this.archive.zip.read(entry);
  }

  async enter<Result>({ name, isFolder }: Child, use: (inner: Contents) => Promise<Result>): Promise<Result> {
    const { context, depth } = this.archive;
    if (!isFolder) {
      const bytes = await this.read(name, context.limits.archiveBytes);
      if (!bytes) throw new DamagedArchive(`'${name}' is gone from it.`);
      return use(ZipContents.of({ zip: await Zip.ofBytes(bytes, context), context, depth: depth + 1 }));
    }
    const prefix = `${name}/`;
    const inside = [...this.entries].filter(([entry]) => entry.startsWith(prefix) && entry !== prefix);
    return use(
      new ZipContents(
        this.archive,
        new Map(inside.map(([each, entry]) => [each.slice(prefix.length), entry])),
      ),
    );
  }

  copyTo(tree: TreeWriter): Promise<void> {
    return this.archive.zip.unpack(this.entries, tree);
  }
}
