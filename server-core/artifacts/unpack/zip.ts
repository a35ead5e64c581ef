import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { constants, crc32, inflateRaw, inflateRawSync } from 'node:zlib';
import { fromRandomAccessReaderPromise, getFileNameLowLevel, type Entry, type ZipFile } from 'yauzl';
import { reasonOf } from '../../api/failure';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { errorCode, SMALL_BYTES } from '../../support/files';
import { overLimit, type ReadContext } from '../limits';
import { ByteSource } from './byte-source';
import { DamagedArchive } from './damaged-archive';
import type { TreeWriter } from './tree-writer';
import { withoutSurroundings } from './zip-bounds';

const UNIX = 3;
const [FILE_TYPE_BITS, SYMBOLIC_LINK] = [0o170000, 0o120000];
const LONGEST_LINK = 4096;
const [STORED, DEFLATED] = [0, 8];
/** No file system takes a longer path. */
const LONGEST_NAME = 4096;
const UNICODE_NAME_FIELD = 0x7075;

export interface ZipEntry {
  readonly name: string;
  readonly header: Entry;
}

/** Returns the names whose code page had to be guessed. */
export async function unpackZip(archive: string, tree: TreeWriter, context: ReadContext): Promise<string[]> {
  const { size } = await stat(archive);
  return Zip.withFile(archive, size, context, async (zip) => {
    await zip.unpack(
      zip.entries.map((entry) => [entry.name, entry]),
      tree,
    );
    return zip.entries.filter(hasGuessedName).map(({ name }) => name);
  });
}

/**
 * A zip whose directory has been read. This class verifies the checksums, because yauzl does not, and a
 * half-written file has the right sizes.
 */
export class Zip {
  private constructor(
    readonly entries: readonly ZipEntry[],
    private readonly file: ZipFile,
    private readonly source: ByteSource,
  ) {}

  static async withFile<Result>(
    path: string,
    size: number,
    context: ReadContext,
    use: (zip: Zip) => Promise<Result>,
  ): Promise<Result> {
    if (size < SMALL_BYTES) return use(await Zip.ofBytes(readFileSync(path), context));
    const file = await open(path);
    try {
      return await use(await Zip.open(ByteSource.ofFile(file, size), context));
    } finally {
      await file.close();
    }
  }

  static ofBytes(bytes: Buffer, context: ReadContext): Promise<Zip> {
    return Zip.open(ByteSource.ofBytes(bytes), context);
  }

  private static async open(whole: ByteSource, context: ReadContext): Promise<Zip> {
    const source = await withoutSurroundings(whole);
    const options = { decodeStrings: false, autoClose: false };
    const file = await fromRandomAccessReaderPromise(source, source.size, options).catch(asDamagedDirectory);
    if (file.entryCount > context.limits.entries) throw overLimit(context, 'entries');
    return new Zip(await entriesOf(file).catch(asDamagedDirectory), file, source);
  }

  async read({ name, header }: ZipEntry): Promise<Buffer> {
    const bytes = await this.inflated(header).catch((error: unknown) => asDamagedEntry(name, error));
    checkSum(name, header, crc32(bytes));
    return bytes;
  }

  /** Writes each entry to the path that is paired with it. */
  async unpack(entries: Iterable<readonly [string, ZipEntry]>, tree: TreeWriter): Promise<void> {
    try {
      for (const [path, entry] of entries) await this.unpackEntry(path, entry, tree);
    } finally {
      await tree.idle();
    }
  }

  /** Reads each entry for its checksum, and keeps nothing. */
  async verify(context: ReadContext): Promise<void> {
    const total = this.entries.reduce((sum, { header }) => sum + header.uncompressedSize, 0);
    if (total > context.limits.unpackedBytes) throw overLimit(context, 'unpackedBytes');
    const yielder = new EventLoopYielder();
    for (const entry of this.entries) {
      const { uncompressedSize, compressedSize } = entry.header;
      if (Math.max(uncompressedSize, compressedSize) < SMALL_BYTES) await this.read(entry);
      else await finished(Readable.from(this.streamed(entry), { signal: context.signal }).resume());
      await yielder.yieldIfDue();
      context.signal.throwIfAborted();
    }
  }

  private async unpackEntry(path: string, entry: ZipEntry, tree: TreeWriter): Promise<void> {
    const { uncompressedSize: size, compressedSize, versionMadeBy, externalFileAttributes } = entry.header;
    const mode = versionMadeBy >> 8 === UNIX ? externalFileAttributes >>> 16 : 0;
    if (path.startsWith('__MACOSX/')) return;
    if (path.endsWith('/')) return tree.addFolder(path);
    if (Math.max(size, compressedSize) >= SMALL_BYTES)
      return tree.addFile(path, { size, mode }, this.streamed(entry));
    const bytes = await this.read(entry);
    const isLink = (mode & FILE_TYPE_BITS) === SYMBOLIC_LINK && size <= LONGEST_LINK;
    return isLink ? tree.addLink(path, bytes.toString()) : tree.addBytes(path, mode, bytes);
  }

  private async inflated(header: Entry): Promise<Buffer> {
    const { compressionMethod, compressedSize, uncompressedSize } = header;
    refuseUnreadable(header);
    const { fileDataStart } = await this.file.readLocalFileHeaderPromise(header, { minimal: true });
    const packed = await this.source.bytesAt(fileDataStart, compressedSize);
    if (compressionMethod === STORED) return packed;
    const inflate = uncompressedSize < SMALL_BYTES ? inflateRawSync : promisify(inflateRaw);
    // Left to itself, zlib takes 16 KB for a manifest of 200 bytes.
    const chunkSize = Math.min(uncompressedSize + constants.Z_MIN_CHUNK, SMALL_BYTES);
    const bytes = await inflate(packed, { maxOutputLength: uncompressedSize + 1, chunkSize });
    if (bytes.length !== uncompressedSize) throw new Error('its size is not what the zip says');
    return bytes;
  }

  private async *streamed({ name, header }: ZipEntry): AsyncGenerator<Buffer> {
    let checksum = 0;
    try {
      refuseUnreadable(header);
      for await (const chunk of (await this.file.openReadStreamPromise(header)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
    } catch (error) {
      asDamagedEntry(name, error);
    }
    checkSum(name, header, checksum);
  }
}

/** Some tools put a slash before each name, and Java and Tomcat read past it. */
async function entriesOf(file: ZipFile): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  for await (const header of file.eachEntry()) {
    if (header.fileNameLength > LONGEST_NAME)
      throw new Error(`An entry's name has more than ${LONGEST_NAME} bytes.`);
    const name = nameOf(header).replace(/^\/+/, '');
    if (name) entries.push({ name, header });
  }
  return entries;
}

/** A name that is not UTF-8, and has no Unicode form beside it, is in some code page. The zip does not say which. */
function hasGuessedName({ header: { fileNameRaw, extraFields } }: ZipEntry): boolean {
  return !isUtf8(fileNameRaw) && !extraFields.some(({ id }) => id === UNICODE_NAME_FIELD);
}

/** macOS and Info-ZIP write UTF-8 names without the flag that says so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  return isUtf8(fileNameRaw)
    ? fileNameRaw.toString().replaceAll('\\', '/')
    : getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

function refuseUnreadable(header: Entry): void {
  const method = header.compressionMethod;
  if (header.isEncrypted()) throw new Error('it is protected by a password');
  if (method !== STORED && method !== DEFLATED)
    throw new Error(`compression method ${method} is not supported`);
}

function checkSum(name: string, header: Entry, checksum: number): void {
  if (checksum !== header.crc32) throw new DamagedArchive(`'${name}' does not match its checksum.`);
}

function asDamagedEntry(name: string, error: unknown): never {
  const reason =
    errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? 'it is larger than the zip says' : reasonOf(error);
  throw new DamagedArchive(`'${name}' cannot be read: ${reason}.`, { cause: error });
}

function asDamagedDirectory(error: unknown): never {
  const reason = reasonOf(error);
  throw new DamagedArchive(
    /end of central directory/i.test(reason)
      ? "The zip's directory is missing from its end: the file is cut short."
      : reason,
  );
}
