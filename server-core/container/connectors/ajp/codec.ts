/** Encodes and decodes AJP/1.3 packets. Text is Latin-1, which is how Node reads HTTP's bytes. */
export class MalformedPacket extends Error {}

export const HEAD_BYTES = 4;
export const [FORWARD_REQUEST, CPING] = [2, 10];
const [SEND_BODY_CHUNK, SEND_HEADERS, END_RESPONSE, GET_BODY_CHUNK, CPONG] = [3, 4, 5, 6, 9];
const [FROM_WEB_SERVER, FROM_CONTAINER] = [0x1234, 0x4142];
const [ABSENT, CODED_HEADER, NAMED_ATTRIBUTE, KEY_SIZE, END_OF_ATTRIBUTES] = [
  0xffff, 0xa000, 0x0a, 0x0b, 0xff,
];

/** In this list and the next two, a name's AJP code is its position, counted from 1. */
export const METHODS =
  `OPTIONS GET HEAD POST PUT DELETE TRACE PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK ACL REPORT
  VERSION-CONTROL CHECKIN CHECKOUT UNCHECKOUT SEARCH MKWORKSPACE UPDATE LABEL MERGE BASELINE-CONTROL MKACTIVITY`.split(
    /\s+/,
  );
export const REQUEST_HEADERS =
  `accept accept-charset accept-encoding accept-language authorization connection content-type
  content-length cookie cookie2 host pragma referer user-agent`.split(/\s+/);
export const ATTRIBUTES =
  `context servlet_path remote_user auth_type query_string route ssl_cert ssl_cipher ssl_session
  req_attribute ssl_key_size secret stored_method`.split(/\s+/);

export type Pair = readonly [name: string, value: string];

export interface ForwardRequest {
  readonly method: string;
  readonly path: string;
  readonly client: string;
  readonly serverName: string;
  readonly serverPort: number;
  readonly isTls: boolean;
  readonly headers: readonly Pair[];
  /** The attributes that have an AJP code, keyed by their names in `ATTRIBUTES`. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly namedAttributes: readonly Pair[];
}

/** The payload of the packet at the front of `bytes`, or nothing while that is incomplete. */
export function payloadAtFront(bytes: Buffer, packetSize: number): Buffer | undefined {
  if (bytes.length >= 2 && bytes.readUInt16BE(0) !== FROM_WEB_SERVER)
    throw new MalformedPacket('It does not speak AJP.');
  if (bytes.length < HEAD_BYTES) return undefined;
  const end = HEAD_BYTES + bytes.readUInt16BE(2);
  if (end > packetSize)
    throw new MalformedPacket(`A packet is over the connector's packetSize of ${packetSize}.`);
  return end <= bytes.length ? bytes.subarray(HEAD_BYTES, end) : undefined;
}

export function readForwardRequest(payload: Buffer): ForwardRequest {
  const reader = new Reader(payload, 1);
  const code = reader.byte();
  const [, path, client, , serverName] = [
    reader.text(),
    reader.text(),
    reader.text(),
    reader.text(),
    reader.text(),
  ];
  const [serverPort, isTls] = [reader.integer(), reader.byte() !== 0];
  const headers: Pair[] = [];
  for (let left = reader.integer(); left > 0; left--) {
    const mark = reader.integer();
    const name =
      (mark & 0xff00) === CODED_HEADER ? named(REQUEST_HEADERS, mark & 0xff, 'header') : reader.text(mark);
    headers.push([name, reader.text()]);
  }
  const [attributes, namedAttributes] = [new Map<string, string>(), [] as Pair[]];
  for (let kind = reader.byte(); kind !== END_OF_ATTRIBUTES; kind = reader.byte()) {
    if (kind === NAMED_ATTRIBUTE) namedAttributes.push([reader.text(), reader.text()]);
    else
      attributes.set(
        named(ATTRIBUTES, kind, 'attribute'),
        kind === KEY_SIZE ? String(reader.integer()) : reader.text(),
      );
  }
  const method =
    (code === 0xff ? attributes.get('stored_method') : undefined) ?? named(METHODS, code, 'method');
  return { method, path, client, serverName, serverPort, isTls, headers, attributes, namedAttributes };
}

/** Returns an empty buffer at the end of the body. */
export function readBodyChunk(payload: Buffer): Buffer {
  if (payload.length === 0) return payload;
  const reader = new Reader(payload, 0);
  return reader.bytes(reader.integer());
}

export function sendHeaders(status: number, reason: string, headers: readonly Pair[]): Buffer {
  return packet(
    SEND_HEADERS,
    integer(status),
    text(reason),
    integer(headers.length),
    ...headers.flat().map(text),
  );
}

/** Splits a body into as many packets as it takes. An empty packet asks the web server to flush. */
export function sendBody(body: Buffer, packetSize: number): Buffer {
  const room = packetSize - HEAD_BYTES - 4;
  const chunks = Array.from({ length: Math.ceil(body.length / room) || 1 }, (_, index) =>
    body.subarray(index * room, (index + 1) * room),
  );
  return Buffer.concat(
    chunks.map((chunk) => packet(SEND_BODY_CHUNK, integer(chunk.length), chunk, Buffer.of(0))),
  );
}

export function endResponse(isReusable: boolean): Buffer {
  return packet(END_RESPONSE, Buffer.of(Number(isReusable)));
}

export function getBodyChunk(packetSize: number): Buffer {
  return packet(GET_BODY_CHUNK, integer(packetSize - HEAD_BYTES - 2));
}

export function cpong(): Buffer {
  return packet(CPONG);
}

/** An oversized packet gets a wrong length field, so the caller must check the size before sending. */
function packet(type: number, ...parts: Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 1);
  return Buffer.concat([integer(FROM_CONTAINER), integer(length), Buffer.of(type), ...parts]);
}

function integer(value: number): Buffer {
  return Buffer.of(value >> 8, value);
}

function text(value: string): Buffer {
  return Buffer.concat([integer(value.length), Buffer.from(value, 'latin1'), Buffer.of(0)]);
}

function named(names: readonly string[], code: number, kind: string): string {
  const name = names[code - 1];
  if (name === undefined) throw new MalformedPacket(`A request has a ${kind} with an unknown code.`);
  return name;
}

class Reader {
  constructor(
    private readonly payload: Buffer,
    private position: number,
  ) {}

  bytes(length: number): Buffer {
    if (this.position + length > this.payload.length) throw new MalformedPacket('A packet ends too soon.');
    return this.payload.subarray(this.position, (this.position += length));
  }

  byte(): number {
    return this.bytes(1).readUInt8();
  }

  integer(): number {
    return this.bytes(2).readUInt16BE();
  }

  text(length = this.integer()): string {
    return length === ABSENT ? '' : this.bytes(length + 1).toString('latin1', 0, length);
  }
}
