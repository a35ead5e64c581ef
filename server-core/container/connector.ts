import http, { IncomingMessage } from 'node:http';
import net, { type AddressInfo, type Socket } from 'node:net';
import { reasonOf } from '../api/failure';
import { message } from '../api/message';
import type { ConnectorInfo } from '../api/server-state';
import { errorCode } from '../support/files';
import { close, listen } from '../support/sockets';
import type { Router } from './router';

export interface ConnectorSettings {
  readonly port: number;
  /** Loopback if absent. */
  readonly address?: string;
  /** Milliseconds; 0 or less is no limit. */
  readonly connectionTimeout: number;
}

const NO_IPV6 = new Set(['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EPROTONOSUPPORT']);
const NEIGHBOURS_TO_TRY = 20;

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
  private servers: http.Server[] = [];
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly settings: ConnectorSettings,
    private readonly router: Router,
  ) {
    this.info = { port: settings.port };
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
    server.headersTimeout = timeout;
    return server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
    });
  }
}

/** Loopback is two addresses, and a browser may pick either for `localhost`, so a port is ours only on both. */
async function bind<Server extends net.Server>(
  port: number,
  address: string | undefined,
  create: () => Server,
): Promise<Server[]> {
  const first = create();
  await listen(first, { port, host: address ?? '127.0.0.1' });
  if (address !== undefined) return [first];
  const second = create();
  try {
    await listen(second, { port: portOf([first]), host: '::1' });
    return [first, second];
  } catch (error) {
    if (NO_IPV6.has(errorCode(error) ?? '')) return [first];
    await close(first);
    if (port === 0 && errorCode(error) === 'EADDRINUSE') return bind(0, address, create);
    throw error;
  }
}

async function findFreePort(wanted: number, address: string | undefined): Promise<number | undefined> {
  const neighbours = Array.from({ length: NEIGHBOURS_TO_TRY }, (_, index) => wanted + index + 1);
  for (const candidate of [...neighbours, 0]) {
    const servers = await bind(candidate, address, () =>
      net.createServer((socket) => socket.destroy()),
    ).catch(() => []);
    if (servers.length === 0) continue;
    const port = portOf(servers);
    await Promise.all(servers.map(close));
    return port;
  }
  return undefined;
}

function portOf([server]: readonly net.Server[]): number {
  return (server?.address() as AddressInfo).port;
}

function urlHostOf(address = 'localhost'): string {
  if (['0.0.0.0', '::', '127.0.0.1', '::1'].includes(address)) return 'localhost';
  return net.isIPv6(address) ? `[${address}]` : address;
}
