import { ServerResponse, type IncomingMessage } from 'node:http';
import { sendContinue } from '../expectation';
import { sendStatus } from '../pages';
import type { MountedTarget } from '../web-handler';
import { endToEnd, headersForClient, type Fields } from './headers';
import type { Connection, ResponseHandler } from './upstream/connection';
import type { ResponseHead } from './upstream/response-parser';

const PRINTABLE = /^[ -~]+$/;
/**
 * A last piece of body up to this size is sent as a string. Node joins a string to the headers and writes
 * once, which is faster than writing two buffers.
 */
const LONGEST_AS_TEXT = 4096;

/** Carries one response from an app to its client, no faster than the client reads. */
export class ResponseRelay implements ResponseHandler {
  private isOver = false;
  private followsDrain = false;
  /** Sending the request again would do no harm. */
  isRepeatable = true;

  constructor(
    private readonly connection: Connection,
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly target: MountedTarget,
    private readonly sendOnNewConnection: () => void,
  ) {
    response.on('close', this.onClose);
  }

  onInterim({ status, fields }: ResponseHead): void {
    const { request, response } = this;
    if (status === 100) sendContinue(response);
    // HTTP/1.0 has no interim responses.
    if (request.httpVersion === '1.0') return;
    if (status === 102) response.writeProcessing();
    if (status === 103) sendEarlyHints(response, fields);
  }

  onHead({ status, reason, fields, length }: ResponseHead): void {
    const { request, response, target } = this;
    target.onHead?.(fields);
    const headers = headersForClient(fields, request.headers.host, target);
    // The length goes last, since Node mangles a non-ASCII Content-Disposition that comes after it.
    if (length !== undefined) headers.push('content-length', String(length));
    response.writeHead(status, PRINTABLE.test(reason) ? reason : undefined, headers);
    // An event stream may say nothing for a long time, and its client is waiting for the headers.
    if (length === undefined) flushHeadersOf(response);
  }

  onBody(piece: Buffer, isLast: boolean): void {
    const { response } = this;
    this.isOver = isLast;
    if (isLast && piece.length <= LONGEST_AS_TEXT) response.end(piece.toString('latin1'), 'latin1');
    else if (isLast) response.end(Buffer.from(piece));
    else if (!response.write(Buffer.from(piece))) this.pauseUntilDrained();
  }

  onFailure(error: Error): void {
    const { response, target } = this;
    this.isOver = true;
    response.off('close', this.onClose);
    if (!this.isRepeatable || response.headersSent || response.destroyed) this.fail(error);
    else if (this.connection.mayBeStale) this.sendOnNewConnection();
    else if (target.onUnanswered) target.onUnanswered(() => this.fail(error));
    else this.fail(error);
  }

  private readonly onClose = (): void => {
    if (!this.isOver) this.connection.close();
  };

  private fail({ message }: Error): void {
    const { response } = this;
    // Cutting the connection is the only way left to say that the body is incomplete.
    if (response.headersSent) response.destroy();
    else if (!response.destroyed) sendStatus(response, 502, `The application did not answer: ${message}.`);
  }

  private pauseUntilDrained(): void {
    this.connection.pause();
    if (this.followsDrain) return;
    this.followsDrain = true;
    // Once this response is over, the connection may be serving another request.
    this.response.on('drain', () => this.isOver || this.connection.resume());
  }
}

function sendEarlyHints(response: ServerResponse, fields: Fields): void {
  const kept = endToEnd(fields);
  const pairs = kept.flatMap((name, at) => (at % 2 === 0 ? [[name, kept[at + 1] ?? ''] as const] : []));
  const link = pairs.flatMap(([name, value]) => (name === 'link' ? value.split(/, *(?=<)/) : []));
  try {
    response.writeEarlyHints({ ...Object.fromEntries(pairs), link });
  } catch {
    // Node refuses some links, and a client does as well without the hint.
  }
}

/**
 * Sends the headers now. `flushHeaders` would encode bytes above 127 once more, and a compressor's `write`
 * would hold the headers back.
 */
function flushHeadersOf(response: ServerResponse): void {
  ServerResponse.prototype.write.call(response, '', 'latin1');
}
