import http from 'node:http';
import net from 'node:net';
import { isContainer } from '../../../support/objects';
import { ignorePrivateSocket } from './exclusive-use';
import { listeningPathOf } from './protocol';

/** A full backlog makes a TCP client wait, but makes a connection to a local socket fail. */
export const BACKLOG = 4096;
const LOOPBACK = { address: '127.0.0.1', family: 'IPv4' };

/** Makes the app's first HTTP server listen on the region's private socket, whatever port it asks for. */
export function captureListen(socketPath: string, onListening: (isTls: boolean) => void): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- applied to its own `this` below
  const listen = net.Server.prototype.listen as (this: net.Server, ...args: unknown[]) => net.Server;
  let captured: { server: net.Server; port: number } | undefined;
  let duplicates = 0;
  ignorePrivateSocket(socketPath);

  net.Server.prototype.listen = function (this: net.Server, ...args: unknown[]): net.Server {
    const port = requestedPort(args[0]);
    const isTls = !(this instanceof http.Server);
    // An https.Server is no http.Server but has its methods. Loading https to check would slow each start.
    if (
      !('closeAllConnections' in this) ||
      (captured && captured.server !== this && captured.port !== port)
    ) {
      return listen.apply(this, args);
    }
    // Fastify opens another server on the same port for each address of localhost. Nobody needs to reach
    // those.
    const isDuplicate = captured !== undefined && captured.server !== this;
    if (!isDuplicate) {
      captured = { server: this, port };
      this.once('listening', () => onListening(isTls));
      this.once('close', () => (captured = undefined));
    }
    lookLikeTcp(this, port);
    const callbacks = args.filter((arg) => typeof arg === 'function');
    const path = isDuplicate ? `${socketPath}-${++duplicates}` : listeningPathOf(socketPath, isTls);
    return listen.call(this, { path, backlog: BACKLOG }, ...callbacks);
  };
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
