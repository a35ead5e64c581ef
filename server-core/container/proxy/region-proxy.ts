import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { awaitsContinue } from '../expectation';
import { refuseUpgrade } from '../pages';
import type { MountedTarget, WebHandler } from '../web-handler';
import { headersForApp } from './headers';
import { ResponseRelay } from './response-relay';
import { tunnel, type Upstream } from './tunnel';
import type { Connection } from './upstream/connection';
import { Pool } from './upstream/pool';
import { upstreamRequestOf } from './upstream/request';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

export type Proxy = Pick<RegionProxy, keyof RegionProxy>;

/** Streams requests to one region's private socket. */
export class RegionProxy implements WebHandler {
  private readonly pool: Pool;
  /** The clients' WebSockets, each with a promise that settles when it is no longer this proxy's. */
  private readonly tunnels = new Map<Duplex, Promise<void>>();

  constructor(private readonly upstream: Upstream) {
    this.pool = new Pool(upstream);
  }

  /** The proxy sets no timeout: how long a response may take is up to the app and its client. */
  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    if (response.destroyed) return;
    const fields = (this.upstream.headersOf ?? headersForApp)(request, target);
    const expectation = awaitsContinue(response) ? ['expect', '100-continue'] : [];
    const outgoing = upstreamRequestOf(request, target.path + target.query, fields.concat(expectation));
    const isSafe = !outgoing.body && SAFE_METHODS.has(request.method ?? '');
    const sendOn = (connection: Connection): void => {
      const relay = new ResponseRelay(connection, request, response, target, () =>
        sendOn(this.pool.takeNew()),
      );
      // The body stays unread until the connection is open, so that any refused request can be sent again.
      connection.whenOpen(relay, () => {
        relay.isRepeatable = isSafe;
        connection.send(outgoing, relay);
      });
    };
    sendOn(this.pool.take());
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void {
    let settle = (): void => undefined;
    this.tunnels.set(socket, new Promise((resolve) => (settle = resolve)));
    const letGo = (): void => {
      socket.off('close', letGo);
      this.tunnels.delete(socket);
      settle();
    };
    socket.on('close', letGo);
    tunnel(this.upstream, { request, socket, head, target }, () => {
      const fail = (): void => refuseUpgrade(socket, 502);
      if (!target.onUnanswered || request.method !== 'GET' || socket.destroyed) return fail();
      letGo();
      target.onUnanswered(fail);
    });
  }

  /** Settles when the requests under way have been answered. WebSockets are not waited for. */
  drain(): Promise<void> {
    return this.pool.drain();
  }

  /** Settles when the WebSockets that are open have closed. */
  async drainSockets(): Promise<void> {
    await Promise.all(this.tunnels.values());
  }

  destroy(): void {
    for (const socket of this.tunnels.keys()) socket.destroy();
    this.pool.destroy();
  }
}
