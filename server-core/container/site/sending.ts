import type { IncomingMessage, ServerResponse } from 'node:http';
import { contentType } from 'mime-types';
import send from 'send';

/**
 * Sends a file, with conditional and range requests. The caller has checked that `file`, a path from `root`,
 * may be served.
 */
export function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  root: string,
  file: string,
): void {
  send(request, encodeURIComponent(file), { root, dotfiles: 'allow', index: false }).pipe(response);
}

export function usualTypeOf(extension: string): string {
  return contentType(extension) || 'application/octet-stream';
}
