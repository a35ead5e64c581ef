/** Reads one HTTP/1.1 response, however its bytes are cut up. RFC 9112, sections 4 to 7. */

/** The same limit as browsers have; cookies and content policies outgrow Node's 16 KiB. */
export const LONGEST_HEAD = 256 * 1024;
const STATUS_LINE = /^HTTP\/1\.([01]) ([1-9]\d\d)(?: (.*))?$/s;
const FIELD_LINE = /^[\w!#$%&'*+.^`|~-]+:[\t -~\x80-\xff]*$/;
const LENGTH = /^\d{1,15}$/;
const CHUNK_SIZE = /^([\da-f]{1,13})[ \t]*(?:;.*)?$/i;

export interface ResponseHead {
  readonly status: number;
  readonly reason: string;
  /** Lower-case names and their values, alternating. Content-Length is not among them. */
  readonly fields: readonly string[];
  /** The stated Content-Length. For HEAD and 304 it is the length of a body that is not sent. */
  readonly length?: number;
  /**
   * How long the connection may stay idle afterwards: 0 if the server closes it, and `Infinity` if the server
   * doesn't say.
   */
  readonly keepAliveMs: number;
}

export interface ResponseListener {
  /** Called for each response with a status below 200, which the real one follows. */
  onInterim?(head: ResponseHead): void;
  onHead(head: ResponseHead): void;
  /** Called until `isLast`. `piece` is a view of the bytes that were pushed, and may be empty. */
  onBody(piece: Buffer, isLast: boolean): void;
}

type Stage = 'head' | 'body' | 'chunk size' | 'chunk' | 'chunk end' | 'trailers' | 'done';

const NOTHING = Buffer.alloc(0);

/** `push` and `end` throw if the response is malformed. */
export class ResponseParser {
  private stage: Stage = 'head';
  /** The bytes left in the body or the chunk. `Infinity` for a body that ends when the connection does. */
  private remaining = 0;
  /** The start of a head or a line whose end has not come. */
  private held: Buffer = NOTHING;

  constructor(
    private readonly isToHead: boolean,
    private readonly listener: ResponseListener,
  ) {}

  get isDone(): boolean {
    return this.stage === 'done';
  }

  /** Returns how many of the bytes come after the response's end. */
  push(bytes: Buffer): number {
    const input = this.held.length > 0 ? Buffer.concat([this.held, bytes]) : bytes;
    this.held = NOTHING;
    let at = 0;
    while (at < input.length && !this.isDone)
      at =
        this.stage === 'body' || this.stage === 'chunk' ? this.readData(input, at) : this.readText(input, at);
    return input.length - at;
  }

  /** Tells the parser that the connection has ended. */
  end(): void {
    if (this.remaining === Infinity) this.finish(NOTHING);
    else if (!this.isDone) throw new Error('it closed the connection');
  }

  private readData(input: Buffer, start: number): number {
    const end = Math.min(input.length, start + this.remaining);
    const piece = input.subarray(start, end);
    this.remaining -= piece.length;
    if (this.remaining === 0 && this.stage === 'body') this.finish(piece);
    else {
      if (this.remaining === 0) this.stage = 'chunk end';
      this.listener.onBody(piece, false);
    }
    return end;
  }

  private readText(input: Buffer, start: number): number {
    const terminator = this.stage === 'head' ? '\r\n\r\n' : '\r\n';
    const end = input.indexOf(terminator, start, 'latin1');
    if ((end < 0 ? input.length : end + terminator.length) - start > LONGEST_HEAD)
      throw new Error(`its headers are longer than ${LONGEST_HEAD / 1024} KiB`);
    if (end < 0) {
      this.held = Buffer.from(input.subarray(start));
      if (/(?<!\r)\n/.test(this.held.toString('latin1')))
        throw new Error('it ends a line without a carriage return');
      return input.length;
    }
    const text = input.toString('latin1', start, end);
    if (this.stage === 'head') this.takeHead(text);
    else this.takeChunkLine(text);
    return end + terminator.length;
  }

  private takeHead(text: string): void {
    const { head, isChunked } = parseHead(text);
    const { status, length } = head;
    if (status === 101) throw new Error('it switched protocols unasked');
    if (status < 200) return this.listener.onInterim?.(head);
    const isEmpty = this.isToHead || status === 204 || status === 304 || length === 0;
    this.stage = isChunked ? 'chunk size' : 'body';
    this.remaining = isEmpty || isChunked ? 0 : (length ?? Infinity);
    this.listener.onHead(head);
    if (isEmpty) this.finish(NOTHING);
  }

  private takeChunkLine(line: string): void {
    if (this.stage === 'trailers') {
      if (line === '') this.finish(NOTHING);
    } else if (this.stage === 'chunk end') {
      if (line !== '') throw new Error('a chunk is longer than it said');
      this.stage = 'chunk size';
    } else {
      const size = CHUNK_SIZE.exec(line)?.[1];
      if (size === undefined) throw new Error('a chunk has no size');
      this.remaining = parseInt(size, 16);
      this.stage = this.remaining === 0 ? 'trailers' : 'chunk';
    }
  }

  private finish(lastPiece: Buffer): void {
    this.stage = 'done';
    this.remaining = 0;
    this.listener.onBody(lastPiece, true);
  }
}

function parseHead(text: string): { head: ResponseHead; isChunked: boolean } {
  const lines = text.split('\r\n');
  const statusLine = STATUS_LINE.exec(lines[0] ?? '');
  if (!statusLine) throw new Error('what it sent is not HTTP/1.1');
  const fields: string[] = [];
  let length: number | undefined;
  let coding: string | undefined;
  let keepAliveMs = statusLine[1] === '1' ? Infinity : 0;
  for (const line of lines.slice(1)) {
    if (!FIELD_LINE.test(line)) throw new Error('one of its headers is not a name, a colon and text');
    const colon = line.indexOf(':');
    const name = line.slice(0, colon).toLowerCase();
    const value = withoutBlanks(line, colon + 1);
    if (name === 'content-length') {
      if (!LENGTH.test(value) || (length ??= Number(value)) !== Number(value))
        throw new Error('its Content-Length is not one number');
      continue;
    }
    if (name === 'transfer-encoding') coding = value;
    else if (name === 'connection' && /\bclose\b/i.test(value)) keepAliveMs = 0;
    else if (name === 'keep-alive')
      keepAliveMs = Math.min(keepAliveMs, 1000 * Number(/timeout=(\d+)/.exec(value)?.[1] ?? Infinity));
    fields.push(name, value);
  }
  if (coding !== undefined && length !== undefined)
    throw new Error('it gave both Content-Length and Transfer-Encoding');
  if (coding !== undefined && !/^chunked$/i.test(coding))
    throw new Error('its Transfer-Encoding is not chunked');
  const head = { status: Number(statusLine[2]), reason: statusLine[3] ?? '', fields, length, keepAliveMs };
  return { head, isChunked: coding !== undefined };
}

/** `trim` would also take byte A0, with which some UTF-8 characters end. */
function withoutBlanks(line: string, from: number): string {
  let [start, end] = [from, line.length];
  while (line[start] === ' ' || line[start] === '\t') start += 1;
  while (end > start && (line[end - 1] === ' ' || line[end - 1] === '\t')) end -= 1;
  return line.slice(start, end);
}
