import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { reasonOf, type Outcome } from '../api/failure';
import { message } from '../api/message';
import type { ServerApi } from '../api/server-api';

/** A follower this far behind is dropped; it reconnects and gets a fresh snapshot. */
const FOLLOWER_BACKLOG_BYTES = 16 * 2 ** 20;
const LONGEST_CALL_MB = 8;

/** Serves the API over HTTP, for /admin and the control socket. The code that mounts it must authenticate. */
export function httpApi(api: ServerApi): RequestListener {
  return (request, response) => {
    const [, name = '', query] = /^\/([^?]*)(.*)$/s.exec(request.url ?? '') ?? [];
    const answer = (status: number, outcome: Outcome<unknown>): void => {
      // A browser reads no answer until it has sent the whole body.
      request.on('data', () => undefined).resume();
      response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' });
      response.end(JSON.stringify(outcome));
    };
    const answerWith = (work: Promise<Outcome<unknown>>): void =>
      void work.then(
        (outcome) => answer(200, outcome),
        (error: unknown) =>
          answer(400, {
            ok: false,
            problem: message('SPCN3001E', { method: name }, { reason: reasonOf(error) }),
          }),
      );
    if (request.method === 'GET' && name === 'updates') sendUpdates(api, response);
    else if (request.method === 'PUT' && (name === 'upload' || name === 'stage'))
      answerWith(api[name](Object.fromEntries(new URLSearchParams(query)), bodyOf(request)));
    else if (request.method === 'POST')
      answerWith(paramsOf(request).then((params) => api.call(name, params)));
    else response.writeHead(404).end();
  };
}

function sendUpdates(api: ServerApi, response: ServerResponse): void {
  // A client that left while its password was being checked would otherwise stay subscribed for ever.
  if (response.destroyed) return;
  response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
  const unfollow = api.follow((update) => {
    if (response.writableLength > FOLLOWER_BACKLOG_BYTES) response.destroy();
    else response.write(`data: ${JSON.stringify(update)}\n\n`);
  });
  response.once('close', unfollow);
}

/** The request is not destroyed when a reader stops early, so that it can still be answered. */
function bodyOf(request: IncomingMessage): AsyncIterable<Uint8Array> {
  return request.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array>;
}

/** Only a JSON body is accepted, since another site's form can't send one. */
async function paramsOf(request: IncomingMessage): Promise<unknown> {
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bodyOf(request)) {
    if ((size += chunk.length) > LONGEST_CALL_MB * 2 ** 20)
      throw new Error(`It is over ${LONGEST_CALL_MB} MB.`);
    chunks.push(chunk);
  }
  return size === 0 ? {} : JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
}
