import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';

const LOOPBACK = /^(::1|127(\.\d+){3})$/;
const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip)$/;

/** A request's client and the address that it reached, taken from the socket or from the AJP front end. */
export interface PeerInfo {
  readonly scheme: 'http' | 'https';
  readonly client: string;
  readonly clientPort: number;
  readonly localAddress: string;
  readonly localPort: number;
  /** The HTTPS port to redirect to when a request must be confidential. */
  readonly redirectPort?: number;
  /** The client's verified certificate, as DER in base 64. */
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

/** True if the request comes from this machine, and has no sign of having passed through a proxy. */
export function isDirectAndLocal(request: IncomingMessage): boolean {
  const { client, isProxied } = peerOf(request);
  return (
    !isProxied && isLoopback(client) && !Object.keys(request.headers).some((name) => PROXY_HEADER.test(name))
  );
}
