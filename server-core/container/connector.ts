import http, { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { reasonOf } from '../api/failure';
import { message } from '../api/message';
import type { ConnectorInfo } from '../api/server-state';
import { errorCode } from '../support/files';
import { bind, findFreePort, portOf, urlHostOf } from '../support/ports';
import { close } from '../support/sockets';
import type { Router } from './router';

export interface ConnectorSettings {
  readonly port: number;
  /** Loopback if absent. */
  readonly address?: string;
  /** Milliseconds; 0 or less is no limit. */
  readonly connectionTimeout: number;
}

/** curl and Java offer an upgrade to h2c with ordinary requests, and those must stay ordinary. */
class WebSocketOnlyRequest extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && (this.method === 'CONNECT' || /websocket/i.test(this.headers.upgrade ?? ''));
  }

  set upgrade(value: boolean) {
    this.offersUpgrade = value;
  }
}

/** One public HTTP port. */
export class Connector {
  info: ConnectorInfo;
  requestCount = 0;
  private servers: http.Server[] = [];
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly settings: ConnectorSettings,
    private readonly router: Router,
  ) {
    this.info = { port: settings.port };
  }

  get connectionCount(): number {
    return this.sockets.size;
  }

  /** Never throws: `info` says how it went. */
  async open(port = this.settings.port): Promise<void> {
    const { address } = this.settings;
    try {
      this.servers = await bind(port, address, () => this.createServer());
      const bound = portOf(this.servers);
      this.info = { port: bound, url: `http://${urlHostOf(address)}:${bound}` };
    } catch (error) {
      const freePort = await findFreePort(port, address);
      const problem =
        errorCode(error) === 'EADDRINUSE' && freePort !== undefined
          ? message('SPSC3000E', { port, freePort })
          : message('SPSC3001E', { port, address: address ?? 'localhost' }, { reason: reasonOf(error) });
      this.info = { port, problem, freePort };
    }
  }

  /** Takes no new connections; those that are open go on until `close`. */
  stopAccepting(): void {
    for (const server of this.servers) server.close();
  }

  async close(): Promise<void> {
    const closed = this.servers.map(close);
    for (const socket of this.sockets) socket.destroy();
    await Promise.all(closed);
  }

  private createServer(): http.Server {
    const timeout = Math.max(0, this.settings.connectionTimeout);
    // An upload may take as long as it needs once its headers are in.
    const options = { IncomingMessage: WebSocketOnlyRequest, requestTimeout: 0, keepAliveTimeout: timeout };
    const server = http.createServer(options, this.router.handle).on('upgrade', this.router.upgrade);
    server.on('request', () => (this.requestCount += 1));
    server.headersTimeout = timeout;
    return server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
    });
  }
}
