/** Finds the zip inside a file that has other bytes before or after it, as Java does. */
import type { ByteSource } from './byte-source';

const END_RECORD = { signature: Buffer.from('PK\x05\x06'), shortest: 22, longest: 22 + 0xffff };
const DIRECTORY_SIGNATURE = Buffer.from('PK\x01\x02');
const ENTRY_SIGNATURE = Buffer.from('PK\x03\x04');
const ZIP64_LOCATOR = { signature: Buffer.from('PK\x06\x07'), size: 20 };
const SEARCHED_PREFIX = 2 ** 20;

/**
 * Spring Boot puts a launch script before a zip, and leaves its offsets as they were. Signers and downloads add bytes
 * after its end. A file with no sound end record is returned whole, for the zip's reader to refuse.
 */
export async function withoutSurroundings(source: ByteSource): Promise<ByteSource> {
  const tailStart = Math.max(0, source.size - END_RECORD.longest);
  const tail = await source.bytesAt(tailStart, END_RECORD.longest);
  for (let at = tail.length - END_RECORD.shortest; at >= 0; at--) {
    at = tail.lastIndexOf(END_RECORD.signature, at);
    if (at < 0) break;
    const end = tailStart + at + END_RECORD.shortest + tail.readUInt16LE(at + 20);
    const start = end <= source.size ? await startOfZip(source, tail, at, tailStart) : undefined;
    if (start === undefined) continue;
    if (start === 0 && end === source.size) return source;
    // A WAR that is cut short may have the end record of one of its jars near the cut.
    const prefix = end < source.size ? await source.bytesAt(0, Math.min(start, SEARCHED_PREFIX)) : undefined;
    return prefix?.includes(ENTRY_SIGNATURE) ? source : source.slice(start, end);
  }
  return source;
}

/** The place that the offsets of the end record at `at` count from, or nothing if that record leads to no directory. */
async function startOfZip(
  source: ByteSource,
  tail: Buffer,
  at: number,
  tailStart: number,
): Promise<number | undefined> {
  const locator = at - ZIP64_LOCATOR.size;
  if (locator >= 0 && tail.subarray(locator, locator + 4).equals(ZIP64_LOCATOR.signature)) return 0;
  const directoryStart = tailStart + at - tail.readUInt32LE(at + 12);
  const start = directoryStart - tail.readUInt32LE(at + 16);
  const isSound = start >= 0 && (await source.bytesAt(directoryStart, 4)).equals(DIRECTORY_SIGNATURE);
  return isSound ? start : undefined;
}
