import type { IncomingMessage, ServerResponse } from 'node:http';
import { PassThrough, type Duplex } from 'node:stream';
import { Pool, type Dispatcher } from 'undici';
import type { MountedTarget, WebHandler } from '../web-handler';
import { headersForApp } from './headers';
import { ResponseRelay } from './response-relay';
import { tunnel, type Upstream } from './tunnel';

/** Streams requests to one region's private socket. */
export class RegionProxy implements WebHandler {
  private readonly pool: Pool;
  private readonly tunnels = new Set<Duplex>();

  constructor(private readonly upstream: Upstream) {
    const { socketPath, port, isTls } = upstream;
    this.pool = new Pool(`${isTls ? 'https' : 'http'}://${port ? `127.0.0.1:${port}` : 'localhost'}`, {
      connect: { socketPath, rejectUnauthorized: false },
      // How long an answer may take is between the app and its client.
      headersTimeout: 0,
      bodyTimeout: 0,
      // As much as browsers take; cookies and content policies outgrow Node's 16 KiB.
      maxHeaderSize: 256 * 1024,
    });
  }

  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    const { headers, method = 'GET' } = request;
    const hasBody = headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
    const options: Dispatcher.DispatchOptions = {
      method,
      path: target.path + target.query,
      headers: (this.upstream.headersOf ?? headersForApp)(request, target),
      // undici destroys the body that it is given, and the request itself must outlive that to be answered.
      body: hasBody ? request.pipe(new PassThrough()) : null,
    };
    this.pool.dispatch(options, new ResponseRelay(request, response, target));
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void {
    this.tunnels.add(socket);
    socket.once('close', () => this.tunnels.delete(socket));
    tunnel(this.upstream, { request, socket, head, target });
  }

  /** Settles when the requests under way have been answered. WebSockets are not waited for. */
  drain(): Promise<void> {
    return this.pool.close();
  }

  /** Settles when the WebSockets that are open have closed. */
  async drainSockets(): Promise<void> {
    await Promise.all(
      [...this.tunnels].map((socket) => new Promise((closed) => socket.once('close', closed))),
    );
  }

  async destroy(): Promise<void> {
    for (const socket of this.tunnels) socket.destroy();
    await this.pool.destroy();
  }
}
