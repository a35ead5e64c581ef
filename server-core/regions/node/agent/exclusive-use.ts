/** Follows the ports and socket paths that the app holds, since a second revision could not bind them. */
import dgram from 'node:dgram';
import type { EventEmitter } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { isContainer } from '../../../support/objects';

type Bind = (this: EventEmitter, ...args: unknown[]) => unknown;

const privateSockets = new Set<string>();

/** Leaves out a socket that the core chose for this region, and those whose paths are derived from it. */
export function ignorePrivateSocket(socketPath: string): void {
  privateSockets.add(path.resolve(socketPath));
}

/** Reports a sentence about one address that the app holds, or `undefined` once it holds none. */
export function followExclusiveUse(report: (sentence: string | undefined) => void): void {
  const requested = new WeakMap<EventEmitter, string | undefined>();
  const held = new Map<EventEmitter, string>();
  const note = (socket: EventEmitter, address: string | undefined): void => {
    if (address === held.get(socket)) return;
    if (address === undefined) held.delete(socket);
    else held.set(socket, address);
    const [first] = held.values();
    report(first && `It listens on ${first}.`);
  };
  const follow = (bind: Bind, addressOf: (first: unknown) => string | undefined): Bind =>
    function (...args): unknown {
      const address = addressOf(args[0]);
      if (address !== undefined && !requested.has(this)) {
        this.on('listening', () => note(this, requested.get(this)));
        // A server's 'close' waits for its connections, and by then the server may be listening again.
        this.on('close', () => (this instanceof net.Server && this.listening) || note(this, undefined));
      }
      if (address !== undefined || requested.has(this)) requested.set(this, address);
      return bind.apply(this, args);
    };
  const server = net.Server.prototype as unknown as { listen: Bind };
  const datagrams = dgram.Socket.prototype as unknown as { bind: Bind };
  server.listen = follow(server.listen, (first) => fixedPortOf(first, 'port') ?? ownPathOf(first));
  datagrams.bind = follow(datagrams.bind, (first) => fixedPortOf(first, 'UDP port'));
}

function fixedPortOf(first: unknown, label: string): string | undefined {
  const port = isContainer(first) ? 'port' in first && first.port : first;
  return Number(port) > 0 ? `${label} ${Number(port)}` : undefined;
}

function ownPathOf(first: unknown): string | undefined {
  const given = isContainer(first) && 'path' in first ? first.path : first;
  if (typeof given !== 'string' || !Number.isNaN(Number(given))) return undefined;
  // A cluster's primary listens for its workers, and may do so by a relative path.
  const isPrivate = [...privateSockets].some((each) => path.resolve(given).startsWith(each));
  // A name in Linux's abstract namespace starts with a zero byte, which is usually written as @.
  return isPrivate ? undefined : `the socket ${given.replace(/^\0/, '@')}`;
}
