import { isUtf8 } from 'node:buffer';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { getFileNameLowLevel, openPromise, type Entry, type ZipFile } from 'yauzl';
import { reasonOf } from '../../api/failure';
import type { TreeWriter } from './tree-writer';

const UNIX = 3;
const [FILE_TYPE_BITS, SYMBOLIC_LINK] = [0o170000, 0o120000];
const LONGEST_LINK = 4096;

export const ZIP_OPTIONS = { decodeStrings: false, autoClose: false };

export function rewordZipError(error: unknown): never {
  const lacksDirectory = error instanceof Error && /end of central directory/i.test(error.message);
  throw lacksDirectory
    ? new Error("The zip's directory is missing from its end: the file is cut short.")
    : error;
}

export async function unpackZip(archive: string, tree: TreeWriter): Promise<void> {
  const zip = await openPromise(archive, ZIP_OPTIONS).catch(rewordZipError);
  try {
    for await (const entry of zip.eachEntry()) await unpackEntry(zip, entry, nameOf(entry), tree);
  } finally {
    await tree.idle();
    zip.close();
  }
}

export async function unpackEntry(zip: ZipFile, entry: Entry, name: string, tree: TreeWriter): Promise<void> {
  const size = entry.uncompressedSize;
  const mode = entry.versionMadeBy >> 8 === UNIX ? entry.externalFileAttributes >>> 16 : 0;
  if (name.startsWith('__MACOSX/')) return;
  if (name.endsWith('/')) return tree.addFolder(name);
  if (entry.isEncrypted()) throw new Error(`'${name}' is protected by a password.`);
  const content = checkedContent(zip, entry, name);
  if ((mode & FILE_TYPE_BITS) === SYMBOLIC_LINK && size <= LONGEST_LINK) {
    return tree.addLink(name, await text(content));
  }
  return tree.addFile(name, { size, mode }, content);
}

/** macOS and Info-ZIP write UTF-8 names without the flag that says so. */
export function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  return isUtf8(fileNameRaw)
    ? fileNameRaw.toString().replaceAll('\\', '/')
    : getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

/** yauzl checks sizes but not checksums, and a half-filled file has the right sizes. */
async function* checkedContent(zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Buffer> {
  let checksum = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw new Error(`'${name}' cannot be read: ${reasonOf(error)}.`, { cause: error });
  }
  if (checksum !== entry.crc32) throw new Error(`'${name}' does not match its checksum.`);
}
