import express, { type ErrorRequestHandler, type Router } from 'express';
import type { Door } from '../api/door';
import { reasonOf, type Outcome } from '../api/failure';
import { message } from '../api/message';

/** A follower this far behind is dropped; it reconnects and gets a fresh snapshot. */
const FOLLOWER_BACKLOG_BYTES = 16 * 2 ** 20;

/** The contract over HTTP, for /admin and the control socket. Whoever mounts it checks who is calling. */
export function apiRouter(door: Door): Router {
  const router = express.Router();

  router.get('/updates', (_request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    const unfollow = door.follow((update) => {
      if (response.writableLength > FOLLOWER_BACKLOG_BYTES) response.destroy();
      else response.write(`data: ${JSON.stringify(update)}\n\n`);
    });
    response.once('close', unfollow);
  });

  for (const way of ['upload', 'stage'] as const)
    router.put(`/${way}`, async (request, response) => {
      const bytes = request.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array>;
      const outcome = await door[way](request.query, bytes);
      // A browser reads no answer until it has sent the whole file.
      request.on('data', () => undefined).resume();
      response.json(outcome);
    });

  router.post('/:method', express.json({ limit: '8mb' }), async (request, response) => {
    response.json(await door.call(request.params.method, request.body));
  });

  const refuseUnreadable: ErrorRequestHandler = (error, request, response, next) => {
    if (response.headersSent) return next(error);
    const problem = message('SPCN3001E', { method: request.path.slice(1) }, { reason: reasonOf(error) });
    response.status(400).json({ ok: false, problem } satisfies Outcome<never>);
  };
  return router.use(refuseUnreadable);
}
