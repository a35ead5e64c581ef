import type { FileHandle } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { RandomAccessReader } from 'yauzl';

/** Big enough for a zip's end record, wherever that starts, and for the whole directory of most bundles. */
const WINDOW_BYTES = 128 * 1024;

/** Feeds yauzl from a buffered window on a file. Unbuffered, yauzl makes two system calls for each entry. */
export class ByteSource extends RandomAccessReader {
  private constructor(
    readonly size: number,
    private window: { readonly start: number; readonly bytes: Buffer },
    private readonly file?: FileHandle,
    /** Where in the file this source begins. */
    private readonly offset = 0,
  ) {
    super();
  }

  static ofFile(file: FileHandle, size: number): ByteSource {
    return new ByteSource(size, { start: 0, bytes: Buffer.alloc(0) }, file);
  }

  static ofBytes(bytes: Buffer): ByteSource {
    return new ByteSource(bytes.length, { start: 0, bytes });
  }

  slice(start: number, end: number): ByteSource {
    return this.file
      ? new ByteSource(end - start, { start: 0, bytes: Buffer.alloc(0) }, this.file, this.offset + start)
      : ByteSource.ofBytes(this.window.bytes.subarray(start, end));
  }

  /** Gives fewer bytes where the source ends sooner. */
  async bytesAt(position: number, length: number): Promise<Buffer> {
    let { start, bytes } = this.window;
    if (this.file && (position < start || position + length > start + bytes.length)) {
      const span = Math.min(Math.max(length, WINDOW_BYTES), this.size);
      start = Math.min(position, this.size - span);
      const { buffer, bytesRead } = await this.file.read(
        Buffer.allocUnsafe(span),
        0,
        span,
        this.offset + start,
      );
      bytes = buffer.subarray(0, bytesRead);
      this.window = { start, bytes };
    }
    return bytes.subarray(position - start, position - start + length);
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    callback: (error: Error | null, bytesRead?: number) => void,
  ): void {
    this.bytesAt(position, length)
      .then((bytes) => callback(null, bytes.copy(buffer, offset)))
      .catch(callback);
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.chunksBetween(start, end), { objectMode: false });
  }

  private async *chunksBetween(start: number, end: number): AsyncGenerator<Buffer> {
    for (let position = start; position < end; position += WINDOW_BYTES)
      yield await this.bytesAt(position, Math.min(WINDOW_BYTES, end - position));
  }
}
