import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';

const LOOPBACK = /^(::1|127(\.\d+){3})$/;
const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip)$/;

/** How a request reached the server: by its own connection, or as the web server in front of AJP tells it. */
export interface PeerInfo {
  readonly scheme: 'http' | 'https';
  readonly client: string;
  readonly clientPort: number;
  readonly localAddress: string;
  readonly localPort: number;
  /** Where a request that must be confidential is sent. */
  readonly redirectPort?: number;
  /** The client's, verified, as DER in base 64. */
  readonly certificate?: string;
  readonly isProxied?: boolean;
}

const peers = new WeakMap<Duplex, PeerInfo>();

export function setPeer(socket: Duplex, peer: PeerInfo): void {
  peers.set(socket, peer);
}

export function peerOf({ socket }: IncomingMessage): PeerInfo {
  return peers.get(socket) ?? socketPeerOf(socket);
}

export function socketPeerOf({
  remoteAddress = 'unknown',
  remotePort = 0,
  localAddress = '',
  localPort = 0,
}: IncomingMessage['socket']): PeerInfo {
  const plain = (address: string): string => address.replace(/^::ffff:(?=\d+\.)/, '');
  return {
    scheme: 'http',
    client: plain(remoteAddress),
    clientPort: remotePort,
    localAddress: plain(localAddress),
    localPort,
  };
}

export function isLoopback(address: string): boolean {
  return address === 'localhost' || LOOPBACK.test(address);
}

/** It comes from this machine, and not through a proxy that says so. */
export function isDirectAndLocal(request: IncomingMessage): boolean {
  const { client, isProxied } = peerOf(request);
  return (
    !isProxied && isLoopback(client) && !Object.keys(request.headers).some((name) => PROXY_HEADER.test(name))
  );
}
