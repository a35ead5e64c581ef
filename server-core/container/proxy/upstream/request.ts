import type { IncomingMessage } from 'node:http';
import type { UpstreamRequest } from './connection';

/**
 * Serialises `request` for an application. Node's parser has validated its target and headers, and a caller
 * that adds to `fields` must validate the additions.
 */
export function upstreamRequestOf(
  request: IncomingMessage,
  target: string,
  fields: readonly string[],
): UpstreamRequest {
  const { method = 'GET', headers } = request;
  const { 'content-length': length, 'transfer-encoding': codings } = headers;
  // Node admits only codings that end with chunked, and undoes that one.
  const isChunked = codings !== undefined;
  // The framing header is written here, not taken from `fields`, so that it always matches the body.
  const framing = isChunked
    ? `transfer-encoding: ${codings}\r\n`
    : length === undefined
      ? ''
      : `content-length: ${length}\r\n`;
  return {
    head: `${method} ${target} HTTP/1.1\r\n${linesOf(fields)}${framing}connection: keep-alive\r\n\r\n`,
    isHead: method === 'HEAD',
    body: isChunked || Number(length) > 0 ? request : undefined,
    isChunked,
  };
}

/** Formats alternating names and values as header lines. */
export function linesOf(fields: readonly string[]): string {
  let lines = '';
  for (let at = 0; at < fields.length; at += 2) lines += `${fields[at]}: ${fields[at + 1]}\r\n`;
  return lines;
}
