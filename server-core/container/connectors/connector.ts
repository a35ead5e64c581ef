import http, { IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import net from 'node:net';
import type { Duplex } from 'node:stream';
import type { TLSSocket, TlsOptions } from 'node:tls';
import { Failure, failure, reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import type { ConnectorInfo } from '../../api/server-state';
import { errorCode } from '../../support/files';
import { isLoopback, setPeer, socketPeerOf, type PeerInfo } from '../../support/peers';
import { bind, findFreePort, portOf, urlHostOf } from '../../support/ports';
import { close, OpenSockets } from '../../support/sockets';
import type { AccessLog, EntryListener } from '../access-log/access-log';
import { deferContinue } from '../expectation';
import type { RecentRequests } from '../recent-requests';
import type { Router } from '../router';
import { serveAjp } from './ajp/connection';
import type { Compressor } from './compressor';
import { Connections } from './connections';
import { RequestLimiter } from './request-limiter';
import type { ConnectorSettings } from './settings';
import { tlsOptionsOf } from './tls';

const HEADER_CHECK_MS = 1000;

/** The services that all connectors share. */
export interface ConnectorDependencies {
  readonly router: Router;
  readonly accessLog: AccessLog;
  readonly recentRequests: Pick<RecentRequests, 'add'>;
  readonly pool: RequestLimiter;
  /** The redirect port for a connector that has none configured. */
  readonly redirectPort: () => number | undefined;
  readonly report: (problem: Message) => void;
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

/** A public port, for HTTP, HTTPS or AJP. */
export class Connector {
  info: ConnectorInfo;
  requestCount = 0;
  readonly limiter: RequestLimiter;
  readonly connections: Connections;
  private servers: net.Server[] = [];
  /** Every open socket, including any still in its TLS handshake, which `connections` does not have yet. */
  private readonly sockets = new OpenSockets();
  private compress?: Compressor;

  constructor(
    readonly settings: ConnectorSettings,
    private readonly dependencies: ConnectorDependencies,
  ) {
    const { protocol, port, maxThreads, acceptCount, connectionTimeout } = settings;
    this.info = { protocol, port };
    this.limiter = new RequestLimiter(maxThreads, acceptCount);
    this.connections = new Connections(connectionTimeout);
  }

  /** Never throws: `info` holds the URL or the problem afterwards. */
  async open(port = this.settings.port): Promise<void> {
    const { protocol, address, secret, tls, compression } = this.settings;
    try {
      if (protocol === 'ajp' && !secret && !isLoopback(address ?? 'localhost'))
        throw failure('SPSC3006E', { port });
      this.compress = compression && (await import('./compressor')).compressorFor(compression);
      const keys = protocol === 'https' ? await tlsOptionsOf(tls, port) : undefined;
      this.servers = await bind(port, address, () =>
        this.sockets.follow(protocol === 'ajp' ? this.createAjpServer() : this.createHttpServer(keys)),
      );
      const bound = portOf(this.servers);
      this.info = { protocol, port: bound, url: `${protocol}://${urlHostOf(address)}:${bound}` };
    } catch (error) {
      this.info = { protocol, port, ...(await whyClosed(error, port, address)) };
    }
  }

  /** Takes no new connections; those that are open go on until `close`. */
  stopAccepting(): void {
    for (const server of this.servers) server.close();
  }

  async close(): Promise<void> {
    const closed = this.servers.map(close);
    this.connections.destroyAll();
    this.sockets.destroy();
    await Promise.all(closed);
  }

  private readonly handle = (request: IncomingMessage, response: ServerResponse): void => {
    const { router, accessLog, pool } = this.dependencies;
    this.requestCount += 1;
    this.connections.noteRequest(request, response);
    const entry = accessLog.begin(request, response, this.keepRequest);
    const route = (): void => void (entry.route = router.handle(request, response));
    const { compress } = this;
    const proceed = compress ? (): void => compress(request, response, route) : route;
    if ((!this.limiter.isBounded && !pool.isBounded) || router.routeOf(request)?.skipsQueues) proceed();
    else this.limiter.pass(response, () => pool.pass(response, proceed));
  };

  private readonly handleExpectation = (request: IncomingMessage, response: ServerResponse): void => {
    if (this.dependencies.router.routeOf(request)?.owner) deferContinue(response);
    else response.writeContinue();
    this.handle(request, response);
  };

  private readonly upgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    const { router, accessLog } = this.dependencies;
    const entry = accessLog.beginUpgrade(request, socket, this.keepRequest);
    entry.route = router.upgrade(request, socket, head);
  };

  private readonly keepRequest: EntryListener = (entry, request) => {
    const { router, recentRequests } = this.dependencies;
    // A request that was refused in a queue has not been routed.
    const route = router.laterRouteOf(request) ?? entry.route ?? router.routeOf(request);
    if (route) recentRequests.add(entry, route);
  };

  private createHttpServer(keys: TlsOptions | undefined): net.Server {
    const { connectionTimeout: timeout, scheme } = this.settings;
    // An upload may take as long as it needs, while it keeps moving.
    const options = {
      IncomingMessage: WebSocketOnlyRequest,
      requestTimeout: 0,
      keepAliveTimeout: timeout,
      connectionsCheckingInterval: HEADER_CHECK_MS,
    };
    const server = keys
      ? https.createServer({ ...options, ...keys, handshakeTimeout: timeout || undefined }, this.handle)
      : http.createServer(options, this.handle);
    server.headersTimeout = timeout;
    server.on('upgrade', this.upgrade).on('checkContinue', this.handleExpectation);
    return server.on(keys ? 'secureConnection' : 'connection', (socket: net.Socket & Partial<TLSSocket>) => {
      const certificate = socket.authorized
        ? socket.getPeerX509Certificate?.()?.raw.toString('base64')
        : undefined;
      setPeer(socket, this.withRedirectPort({ ...socketPeerOf(socket), scheme, certificate }));
      this.connections.add(socket);
    });
  }

  private createAjpServer(): net.Server {
    const { secret, packetSize, connectionTimeout } = this.settings;
    // This server never listens. Each AJP request is handed to it as HTTP, so that the code after it is the
    // same for every connector.
    const inner = http.createServer({ requestTimeout: 0, maxHeaderSize: 2 * packetSize }, this.handle);
    let lastReason: string | undefined;
    return net.createServer({ noDelay: true }, (socket) => {
      this.connections.add(socket);
      serveAjp(socket, {
        secret,
        packetSize,
        connectionTimeout,
        deliver: (connection, peer) => {
          setPeer(connection, this.withRedirectPort(peer));
          inner.emit('connection', connection);
        },
        // A front end that is set up wrongly would otherwise write a line for each request.
        onRefusal: (reason) => {
          if (reason !== lastReason)
            this.dependencies.report(message('SPSC3007W', { port: this.info.port }, { reason }));
          lastReason = reason;
        },
      });
    });
  }

  private withRedirectPort(peer: PeerInfo): PeerInfo {
    return { ...peer, redirectPort: this.settings.redirectPort ?? this.dependencies.redirectPort() };
  }
}

async function whyClosed(
  error: unknown,
  port: number,
  address: string | undefined,
): Promise<Pick<ConnectorInfo, 'problem' | 'freePort'>> {
  if (error instanceof Failure) return { problem: error.problem };
  const freePort = await findFreePort(port, address);
  const problem =
    errorCode(error) === 'EADDRINUSE' && freePort !== undefined
      ? message('SPSC3000E', { port, freePort })
      : message('SPSC3001E', { port, address: address ?? 'localhost' }, { reason: reasonOf(error) });
  return { problem, freePort };
}
