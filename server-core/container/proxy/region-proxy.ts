import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { MountedTarget, WebHandler } from '../web-handler';
import { headersForApp } from './headers';
import { ResponseRelay } from './response-relay';
import { tunnel, type Upstream } from './tunnel';
import { Pool } from './upstream/pool';
import { upstreamRequestOf } from './upstream/request';

/** Streams requests to one region's private socket. */
export class RegionProxy implements WebHandler {
  private readonly pool: Pool;
  private readonly tunnels = new Set<Duplex>();

  constructor(private readonly upstream: Upstream) {
    this.pool = new Pool(upstream);
  }

  /** The proxy sets no timeout: how long a response may take is up to the app and its client. */
  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    if (response.destroyed) return;
    const fields = (this.upstream.headersOf ?? headersForApp)(request, target);
    const connection = this.pool.take();
    connection.send(
      upstreamRequestOf(request, target.path + target.query, fields),
      new ResponseRelay(connection, request, response, target),
    );
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void {
    this.tunnels.add(socket);
    socket.once('close', () => this.tunnels.delete(socket));
    tunnel(this.upstream, { request, socket, head, target });
  }

  /** Settles when the requests under way have been answered. WebSockets are not waited for. */
  drain(): Promise<void> {
    return this.pool.drain();
  }

  /** Settles when the WebSockets that are open have closed. */
  async drainSockets(): Promise<void> {
    await Promise.all(
      [...this.tunnels].map((socket) => new Promise((closed) => socket.once('close', closed))),
    );
  }

  destroy(): void {
    for (const socket of this.tunnels) socket.destroy();
    this.pool.destroy();
  }
}
