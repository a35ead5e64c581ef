import cluster from 'node:cluster';
import http from 'node:http';
import type { Http2Server } from 'node:http2';
import net from 'node:net';
import { isContainer } from '../../../support/objects';
import { ignorePrivateSocket } from './exclusive-use';
import { bridgeTo } from './http2-bridge';
import { redirectOwnConnections } from './own-connections';
import { listeningPathOf, RANKS, SHARED_PORT, type CaptureSettings, type Listener } from './protocol';
import { realPortOf } from './worker-ports';

/** A full backlog makes a TCP client wait, but makes a connection to a local socket fail. */
export const BACKLOG = 4096;
const LOOPBACK = { address: '127.0.0.1', family: 'IPv4' };

interface Captured {
  readonly server: net.Server;
  readonly rank: number;
  /** The port that the server believes it has. */
  readonly port: number;
  /** The private socket that it really has. Absent if it has the workers' shared port. */
  readonly path?: string;
  /** The address that it asked for, as `listen` takes it. */
  readonly address: readonly unknown[];
}

/**
 * Makes one of the app's HTTP servers listen on the region's private socket, whatever port it asks for: the one that
 * asks for PORT, or else the first. The others get the ports that they ask for.
 */
export function captureListen(
  { socketPath, sparePort, workersUsePort = false }: CaptureSettings,
  onListening: (listener: Listener) => void,
): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- applied to its own `this` below
  const listen = net.Server.prototype.listen as (this: net.Server, ...args: unknown[]) => net.Server;
  let captured: Captured | undefined;
  let count = 0;
  const newPath = (): string => `${socketPath}-${process.pid.toString(36)}${++count}`;
  ignorePrivateSocket(socketPath);
  redirectOwnConnections((port) => (port === captured?.port ? realAddressOf(captured) : undefined));
  const usesPort = workersUsePort && cluster.isWorker;

  /** The server can't move without its callbacks running again, so another one takes its connections for it. */
  const giveOwnPort = ({ server, address }: Captured): void => {
    const forwarder = net.createServer({ allowHalfOpen: true }, (socket) =>
      server.emit('connection', socket),
    );
    listen.apply(forwarder, [...address]).on('error', (error) => server.emit('error', error));
    server.once('close', () => forwarder.close());
  };

  net.Server.prototype.listen = function (this: net.Server, ...args: unknown[]): net.Server {
    const requested = requestedPort(args[0]);
    const rank = rankOf(this, requested);
    const earlier = captured?.server === this ? undefined : captured;
    const callbacks = args.filter((arg) => typeof arg === 'function');
    const listenAt = (path: string | undefined, port: number, exclusive: boolean): net.Server => {
      lookLikeTcp(this, port);
      keepIdleConnections(this);
      return listen.call(this, { ...optionsFor(path), exclusive }, ...callbacks);
    };
    if (rank === undefined) return listen.apply(this, args);
    // Fastify opens another server on the same port for each address of localhost. Nobody needs to reach those.
    if (earlier?.port === requested) return listenAt(newPath(), requested, true);
    if (earlier && rank <= earlier.rank) return listen.apply(this, args);
    if (earlier) giveOwnPort(earlier);

    const port = requested || sparePort;
    const address = requested ? args.filter((arg) => typeof arg !== 'function') : [port, LOOPBACK.address];
    const needsBridge = isHttp2(this);
    const listener = { rank, isTls: !needsBridge && !(this instanceof http.Server) };
    const front = usesPort ? undefined : listeningPathOf(socketPath, listener);
    const behindBridge = needsBridge ? newPath() : undefined;
    const own = (captured = { server: this, rank, port, address, path: behindBridge ?? front });
    this.once('close', () => (captured = captured === own ? undefined : captured));
    this.once('listening', () => {
      const bridge = isHttp2(this) && behindBridge ? bridgeTo(this, behindBridge) : undefined;
      const report = (): void => {
        if (captured === own)
          onListening(usesPort ? { ...listener, port: realPortOf(bridge ?? this) } : listener);
      };
      if (!bridge) return report();
      keepIdleConnections(bridge);
      listen.call(bridge, optionsFor(front), report);
    });
    return listenAt(own.path, port, needsBridge);
  };
}

/** The proxy closes its idle connections itself. After a pause, Node's timers would close those that hold a new request. */
function keepIdleConnections(server: net.Server): void {
  if ('keepAliveTimeout' in server) server.keepAliveTimeout = 0;
}

function optionsFor(path: string | undefined): net.ListenOptions {
  return { ...(path === undefined ? SHARED_PORT : { path }), backlog: BACKLOG };
}

function realAddressOf({ server, path }: Captured): net.NetConnectOpts | undefined {
  if (path !== undefined) return { path };
  const port = realPortOf(server);
  return port === undefined ? undefined : { ...SHARED_PORT, port };
}

/** `undefined` for a server that speaks no HTTP. Loading https and http2 to check would slow each start. */
function rankOf(server: net.Server, port: number): number | undefined {
  if (!isHttp2(server) && !('closeAllConnections' in server)) return undefined;
  if (port > 0 && port === Number(process.env.PORT)) return RANKS.onPort;
  return isHttp2(server) ? RANKS.http2 : RANKS.http;
}

function isHttp2(server: net.Server): server is Http2Server {
  return 'updateSettings' in server;
}

function requestedPort(first: unknown): number {
  const port = isContainer(first) && 'port' in first ? first.port : first;
  return Number(port) || 0;
}

/** Apps read `server.address().port` and `request.socket.remoteAddress`, which a private socket lacks. */
export function lookLikeTcp(server: net.Server, port: number): void {
  server.address = () => (server.listening ? { ...LOOPBACK, port } : null);
  const disguise = (socket: net.Socket): void => {
    Object.defineProperties(socket, {
      remoteAddress: { value: LOOPBACK.address, configurable: true },
      remoteFamily: { value: LOOPBACK.family, configurable: true },
      localAddress: { value: LOOPBACK.address, configurable: true },
      localPort: { value: port, configurable: true },
    });
  };
  server.prependListener('connection', disguise).prependListener('secureConnection', disguise);
}
