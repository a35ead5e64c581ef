import http from 'node:http';
import { connectedPair } from '../support/connected-pair';
import { setPeer, type PeerInfo } from '../support/peers';
import { pause, within } from '../support/waiting';
import { LONGEST_HEAD } from './proxy/upstream/response-parser';
import type { MountedTarget, WebHandler } from './web-handler';

const INTERVAL_MS = 100;
/** After this long the next try begins. The slow one stays open, since a healthy application may just be slow. */
const PATIENCE_MS = 2000;
const LOCAL_CLIENT: PeerInfo = {
  scheme: 'http',
  client: '127.0.0.1',
  clientPort: 0,
  localAddress: '127.0.0.1',
  localPort: 80,
};

/**
 * GETs `path`, which is relative to the context path, from a handler that need not be in the routes, until an answer
 * is 2xx. Rejects with the reason of `signal` once that aborts.
 */
export async function untilHealthy(
  handler: WebHandler,
  contextPath: string,
  path: string,
  signal: AbortSignal,
  onUnhealthy: (reason: string) => void,
): Promise<void> {
  const target = targetOf(contextPath, path);
  const healthy = new AbortController();
  const over = AbortSignal.any([signal, healthy.signal]);
  const open = new Set<http.ClientRequest>();
  const attempt = async (): Promise<true> => {
    const request = get(handler, target);
    open.add(request);
    const status = await statusOf(request);
    open.delete(request.destroy());
    if (over.aborted) return true;
    if (status === undefined) onUnhealthy('It closed the connection without an answer.');
    else if (status >= 200 && status < 300) healthy.abort();
    else onUnhealthy(`Its last answer was ${status}.`);
    return true;
  };
  const closeAll = (): void => open.forEach((request) => request.destroy());
  over.addEventListener('abort', closeAll, { once: true });
  while (!over.aborted) {
    const hasEnded = await within(PATIENCE_MS, attempt());
    if (!hasEnded) onUnhealthy(`It gave no answer within ${PATIENCE_MS / 1000} seconds.`);
    await pause(INTERVAL_MS, over);
  }
  if (!healthy.signal.aborted) signal.throwIfAborted();
}

function targetOf(contextPath: string, path: string): MountedTarget {
  const { pathname, search } = new URL(`http://localhost/${path.replace(/^\/+/, '')}`);
  return { prefix: contextPath === '/' ? '' : encodeURI(contextPath), path: pathname, query: search };
}

/** The request travels in memory to a server that never listens, so no port leads to the unchecked revision. */
function get(handler: WebHandler, target: MountedTarget): http.ClientRequest {
  const [ours, theirs] = connectedPair();
  setPeer(theirs, LOCAL_CLIENT);
  const server = http.createServer((request, response) => {
    try {
      handler.handle(request, response, target);
    } catch {
      response.destroy();
    }
  });
  server.emit('connection', theirs);
  return http.get({
    path: target.prefix + target.path + target.query,
    headers: { host: 'localhost', accept: '*/*', 'user-agent': 'dm Studio health check' },
    maxHeaderSize: LONGEST_HEAD,
    createConnection: () => ours,
  });
}

function statusOf(request: http.ClientRequest): Promise<number | undefined> {
  return new Promise((resolve) => {
    const fail = (): void => resolve(undefined);
    request.on('error', fail).on('close', fail);
    request.on('response', ({ statusCode }) => resolve(statusCode));
  });
}
