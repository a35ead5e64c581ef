/** A web server's side of AJP, written from the protocol's description and sharing no code with the product. */
import { once } from 'node:events';
import net from 'node:net';
import { onTestFinished } from 'vitest';

const short = (value: number) => Buffer.from([value >> 8, value & 255]);
const text = (value: string) => Buffer.concat([short(value.length), Buffer.from(`${value}\0`, 'latin1')]);

export const packet = (...parts: Buffer[]) =>
  Buffer.concat([short(0x1234), short(Buffer.concat(parts).length), ...parts]);
export const bodyPacket = (bytes: Buffer) => packet(short(bytes.length), bytes);
export const CPING = packet(Buffer.of(10));

export interface Forward {
  method?: number;
  path?: string;
  client?: string;
  isTls?: boolean;
  /** A number is a header's or an attribute's code. */
  headers?: [string | number, string][];
  attributes?: [string | number, string][];
}

export function forward({
  method = 2,
  path = '/',
  client = '127.0.0.9',
  isTls = false,
  headers = [],
  attributes = [],
}: Forward) {
  return packet(
    Buffer.of(2, method),
    ...['HTTP/1.1', path, client].map(text),
    short(0xffff),
    text('front.example'),
    short(81),
    Buffer.of(Number(isTls)),
    short(headers.length),
    ...headers.flatMap(([name, value]) => [
      typeof name === 'number' ? short(0xa000 + name) : text(name),
      text(value),
    ]),
    ...attributes.flatMap(([name, value]) => [
      ...(typeof name === 'number' ? [Buffer.of(name)] : [Buffer.of(10), text(name)]),
      text(value),
    ]),
    Buffer.of(255),
  );
}

export async function connectAjp(port: number) {
  const socket = net.connect(port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const closed = new Promise((done) => socket.once('close', done));
  let unread = Buffer.alloc(0);
  socket.on('data', (bytes) => (unread = Buffer.concat([unread, bytes])));
  /** The next payload, or nothing once the connection has closed. */
  async function next() {
    while (unread.length < 4 || unread.length < 4 + unread.readUInt16BE(2)) {
      if (socket.destroyed) return undefined;
      await Promise.race([once(socket, 'data').catch(() => {}), closed]);
    }
    const payload = unread.subarray(4, 4 + unread.readUInt16BE(2));
    unread = unread.subarray(4 + payload.length);
    return payload;
  }
  /** `chunks` are sent as they are asked for. */
  async function ask(bytes: Buffer, chunks: Buffer[] = []) {
    socket.write(bytes);
    const answer = { status: 0, text: '', isReusable: false };
    for (let payload = await next(); payload; payload = await next()) {
      if (payload[0] === 6) socket.write(chunks.length > 0 ? bodyPacket(chunks.shift()!) : packet());
      if (payload[0] === 4) answer.status = payload.readUInt16BE(1);
      if (payload[0] === 3) answer.text += payload.toString('utf8', 3, 3 + payload.readUInt16BE(1));
      if (payload[0] === 5) return { ...answer, isReusable: payload[1] === 1 };
    }
    return undefined;
  }
  return { socket, closed, next, ask };
}
