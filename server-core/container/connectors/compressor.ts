import type { IncomingMessage, ServerResponse } from 'node:http';
import { constants } from 'node:zlib';
import compression from 'compression';
import type { ConnectorSettings } from './settings';

export type Compressor = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

/** Each write is flushed, so a page that is streamed still arrives as it is written. */
export function compressorFor({
  minBytes,
  mimeTypes,
}: NonNullable<ConnectorSettings['compression']>): Compressor {
  return compression({
    threshold: minBytes,
    flush: constants.Z_SYNC_FLUSH,
    brotli: { flush: constants.BROTLI_OPERATION_FLUSH },
    // Partial responses are not compressed, since a range counts the bytes of the uncompressed file.
    filter: (_request, response) =>
      response.statusCode !== 206 &&
      mimeTypes.includes(
        String(response.getHeader('content-type')).replace(/;.*/, '').trimEnd().toLowerCase(),
      ),
  }) as Compressor;
}
