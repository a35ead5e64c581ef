/** Turns one AJP request into HTTP on a connection in memory, and the answer back into packets. */
import { once } from 'node:events';
import http, { type ClientRequest, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { reasonOf } from '../../../api/failure';
import { connectedPair } from '../../../support/connected-pair';
import { LONGEST_HEAD } from '../../proxy/upstream/response-parser';
import type { Channel } from './channel';
import {
  endResponse,
  getBodyChunk,
  MalformedPacket,
  readBodyChunk,
  sendBody,
  sendHeaders,
  type ForwardRequest,
  type Pair,
} from './codec';

const NOT_FORWARDED = /^(connection|keep-alive|transfer-encoding|upgrade|expect|te|trailer)$/i;

/** Gives whether the connection can take another request. */
export async function relay(
  forwarded: ForwardRequest,
  channel: Channel,
  deliver: (connection: Duplex) => void,
): Promise<boolean> {
  const [ours, theirs] = connectedPair();
  const length = bodyLengthOf(forwarded);
  const request = httpRequestFor(forwarded, length, ours);
  const done = new AbortController();
  const removeCloseListener = channel.onClose(() => ours.destroy());
  deliver(theirs);
  const sent = sendRequestBody(request, length, channel, done.signal);
  // A body that breaks off must not pass for a whole one.
  sent.catch(() => ours.destroy());
  try {
    const isComplete = await returnResponse(request, channel);
    done.abort();
    // The web server's answer to a GET_BODY_CHUNK must not be taken for its next request.
    await (isComplete ? sent : Promise.race([sent, Promise.resolve()]));
    if (isComplete) await channel.write(endResponse(true));
    return isComplete;
  } finally {
    removeCloseListener();
    ours.destroy();
  }
}

/** Returns `Infinity` for a chunked body, whose length is unknown until it ends. */
function bodyLengthOf({ headers }: ForwardRequest): number {
  const valuesOf = (wanted: string): string[] =>
    headers.flatMap(([name, value]) => (name.toLowerCase() === wanted ? value : []));
  const [stated, ...more] = valuesOf('content-length');
  if (stated === undefined) return valuesOf('transfer-encoding').length > 0 ? Infinity : 0;
  if (more.length > 0 || !/^\d{1,15}$/.test(stated))
    throw new MalformedPacket('A Content-Length is not one number.');
  return Number(stated);
}

/** Node refuses a method, path or header that could pass for something else once it is written as HTTP. */
function httpRequestFor(forwarded: ForwardRequest, length: number, connection: Duplex): ClientRequest {
  const { method, path, attributes, serverName, serverPort } = forwarded;
  const query = attributes.get('query_string');
  const headers = forwarded.headers.filter(([name]) => !NOT_FORWARDED.test(name));
  if (!headers.some(([name]) => /^host$/i.test(name))) headers.push(['host', `${serverName}:${serverPort}`]);
  if (length === Infinity) headers.push(['transfer-encoding', 'chunked']);
  try {
    const request = http.request({
      method,
      path: query ? `${path}?${query}` : path,
      setHost: false,
      maxHeaderSize: LONGEST_HEAD,
      createConnection: () => connection,
    });
    request.on('error', () => undefined);
    for (const [name, value] of headers) request.appendHeader(name, value);
    // Otherwise the server would hang up on a body that it has answered without reading.
    return request.setHeader('connection', 'keep-alive');
  } catch (error) {
    connection.destroy();
    throw new MalformedPacket(`A request is not valid HTTP: ${reasonOf(error)}.`);
  }
}

/**
 * If the body has a stated length, the web server sends its first packet unasked. Every other packet is
 * requested once there is room for it.
 */
async function sendRequestBody(
  request: ClientRequest,
  length: number,
  channel: Channel,
  done: AbortSignal,
): Promise<void> {
  if (length > 0) request.flushHeaders();
  for (let received = 0, isAsked = length === Infinity; received < length; isAsked = true) {
    if (isAsked && done.aborted) return;
    if (isAsked) void channel.write(getBodyChunk(channel.packetSize));
    const payload = await channel.read();
    if (!payload) return;
    const chunk = readBodyChunk(payload);
    if (chunk.length === 0 && length === Infinity) break;
    received += chunk.length;
    if (chunk.length === 0 || received > length)
      throw new MalformedPacket('A body is not of its stated length.');
    if (!request.write(chunk)) await once(request, 'drain', { signal: done }).catch(() => undefined);
  }
  request.end();
}

/**
 * Returns `false` if the response broke off. Closing the connection is the only way to tell the web server.
 */
async function returnResponse(request: ClientRequest, channel: Channel): Promise<boolean> {
  try {
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const { statusCode = 502, statusMessage = '', rawHeaders } = response;
    const headers = rawHeaders.flatMap((name, index): Pair[] =>
      index % 2 === 0 && !NOT_FORWARDED.test(name) ? [[name, rawHeaders[index + 1] ?? '']] : [],
    );
    const head = sendHeaders(statusCode, statusMessage, headers);
    if (head.length > channel.packetSize) {
      await channel.write(sendHeaders(502, 'Headers over the AJP packet size', [['Content-Length', '0']]));
      return true;
    }
    // A response of unknown length may be a stream of events, which the web server must not hold back.
    const flush = response.headers['content-length'] ? [] : [sendBody(Buffer.alloc(0), channel.packetSize)];
    await channel.write(Buffer.concat([head, ...flush]));
    for await (const chunk of response)
      await channel.write(Buffer.concat([sendBody(chunk as Buffer, channel.packetSize), ...flush]));
    return true;
  } catch {
    return false;
  }
}
