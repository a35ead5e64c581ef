import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { constants, crc32, inflateRaw, inflateRawSync } from 'node:zlib';
import { fromRandomAccessReaderPromise, type Entry, type ZipFile } from 'yauzl';
import { reasonOf } from '../../api/failure';
import { checkSize } from '../../support/text';
import { overLimit, type Intake } from '../limits';
import type { TreeWriter } from '../unpack/tree-writer';
import { nameOf, rewordZipError, unpackEntry, ZIP_OPTIONS } from '../unpack/zip';
import { ByteSource } from './byte-source';
import { DamagedArchive, withoutLitter, type Child, type Contents } from './contents';

const [STORED, DEFLATED] = [0, 8];
/** Below this, handing the work to another thread takes longer than doing it. */
const SMALL_BYTES = 64 * 1024;

interface Archive {
  readonly zip: ZipFile;
  readonly source: ByteSource;
  readonly intake: Intake;
  /** 1 for a file on disk. */
  readonly depth: number;
}

/** Reads a zip's directory, and then only the entries that are asked for. */
export class ZipContents implements Contents {
  private constructor(
    private readonly archive: Archive,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async withFile<Result>(
    path: string,
    size: number,
    intake: Intake,
    use: (contents: Contents) => Promise<Result>,
  ): Promise<Result> {
    if (size < SMALL_BYTES)
      return use(await ZipContents.open(ByteSource.ofBytes(readFileSync(path)), intake, 1));
    const file = await open(path);
    try {
      return await use(await ZipContents.open(ByteSource.ofFile(file, size), intake, 1));
    } finally {
      await file.close();
    }
  }

  private static async open(source: ByteSource, intake: Intake, depth: number): Promise<ZipContents> {
    if (depth + (intake.wasUnpacked ? 1 : 0) > intake.limits.archiveDepth)
      throw overLimit(intake, 'archiveDepth');
    const zip = await fromRandomAccessReaderPromise(source, source.size, ZIP_OPTIONS)
      .catch(rewordZipError)
      .catch(asDamage);
    if (zip.entryCount > intake.limits.entries) throw overLimit(intake, 'entries');
    return new ZipContents({ zip, source, intake, depth }, await listEntries(zip).catch(asDamage));
  }

  children(): Promise<Child[]> {
    const children = new Map<string, Child>();
    for (const entry of this.entries.keys()) {
      const [name = '', ...rest] = entry.split('/', 2);
      children.set(name, { name, isFolder: rest.length > 0 });
    }
    return Promise.resolve(withoutLitter([...children.values()]));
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
    checkSize(entry.uncompressedSize, limit);
    return this.bytesOf(entry).catch((error: unknown) =>
      asDamage(`'${file}' cannot be read: ${reasonOf(error)}.`),
    );
  }

  async enter<Result>({ name, isFolder }: Child, use: (inner: Contents) => Promise<Result>): Promise<Result> {
    const { intake, depth } = this.archive;
    if (!isFolder) {
      const bytes =
        (await this.read(name, intake.limits.archiveBytes)) ?? asDamage(`'${name}' is gone from it.`);
      return use(await ZipContents.open(ByteSource.ofBytes(bytes), intake, depth + 1));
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

  async copyTo(tree: TreeWriter): Promise<void> {
    try {
      for (const [name, entry] of this.entries) await unpackEntry(this.archive.zip, entry, name, tree);
    } finally {
      await tree.idle();
    }
  }

  private async bytesOf(entry: Entry): Promise<Buffer> {
    const { zip, source } = this.archive;
    const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
    if (entry.isEncrypted()) throw new Error('it is protected by a password');
    if (method !== STORED && method !== DEFLATED)
      throw new Error(`compression method ${method} is not supported`);
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const packed = await source.bytesAt(fileDataStart, compressedSize);
    const inflate = uncompressedSize < SMALL_BYTES ? inflateRawSync : promisify(inflateRaw);
    // Left to itself, zlib takes 16 KB for a manifest of 200 bytes.
    const chunkSize = Math.min(uncompressedSize + constants.Z_MIN_CHUNK, SMALL_BYTES);
    const bytes =
      method === STORED
        ? packed
        : await inflate(packed, { maxOutputLength: uncompressedSize + 1, chunkSize });
    if (crc32(bytes) !== entry.crc32) throw new Error('it does not match its checksum');
    return bytes;
  }
}

async function listEntries(zip: ZipFile): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(nameOf(entry).replace(/^\.\//, ''), entry);
  entries.delete('');
  return entries;
}

function asDamage(error: unknown): never {
  throw new DamagedArchive(reasonOf(error));
}
