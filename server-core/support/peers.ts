import type { IncomingMessage } from 'node:http';

const LOOPBACK = /^(::1$|(::ffff:)?127\.)/;
const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip)$/;

/** It comes from this machine, and not through a proxy that says so. */
export function isDirectAndLocal({ socket, headers }: IncomingMessage): boolean {
  return (
    LOOPBACK.test(socket.remoteAddress ?? '') && !Object.keys(headers).some((name) => PROXY_HEADER.test(name))
  );
}
