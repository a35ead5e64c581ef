/** The container speaks HTTP/1.1 to its regions, which a server of `node:http2` may not understand. */
import http, { type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import type { ClientHttp2Session, Http2Server } from 'node:http2';
import net from 'node:net';
import { pipeline } from 'node:stream';

/** Pseudo-headers, and the headers that HTTP/2 forbids. */
const NOT_PASSED =
  /^(:|(connection|keep-alive|transfer-encoding|upgrade|host|te|http2-settings|proxy-connection)$)/;

/** Makes an HTTP/1.1 server that passes its requests to `server`, which listens at `path`. */
export function bridgeTo(server: Http2Server, path: string): http.Server {
  const isTls = 'setSecureContext' in server;
  const sessions = new WeakMap<net.Socket, ClientHttp2Session>();
  const sessionOf = (client: net.Socket): ClientHttp2Session => {
    const known = sessions.get(client);
    if (known && !known.closed && !known.destroyed) return known;
    const session = connect(path, isTls).on('error', () => client.destroy());
    client.once('close', () => session.destroy());
    sessions.set(client, session);
    return session;
  };
  const bridge = http.createServer({ requestTimeout: 0 }, (request, response) => {
    const { method, url, headers } = request;
    const stream = sessionOf(request.socket).request(
      { ...passed(headers), ':method': method, ':path': url, ':authority': headers.host },
      { endStream: !headers['content-length'] && !headers['transfer-encoding'] },
    );
    stream
      .on('error', () => response.destroy())
      .on('close', () => response.headersSent || response.destroy());
    stream.on('response', (fields) =>
      pipeline(stream, response.writeHead(fields[':status'] ?? 502, passed(fields)), () => undefined),
    );
    if (!stream.writableEnded) request.pipe(stream);
  });
  bridge.on(
    'upgrade',
    (request, socket, head) => server.emit('upgrade', request, socket, head) || socket.destroy(),
  );
  server.once('close', () => bridge.close());
  return bridge;
}

function connect(path: string, isTls: boolean): ClientHttp2Session {
  // The socket is private, so the app's certificate has nothing to prove.
  const secure = { path, ALPNProtocols: ['h2'], rejectUnauthorized: false };
  /* eslint-disable @typescript-eslint/no-require-imports -- at the top, these would slow every app's start */
  const http2 = require('node:http2') as typeof import('node:http2');
  const tls = require('node:tls') as typeof import('node:tls');
  /* eslint-enable @typescript-eslint/no-require-imports */
  return http2.connect(`${isTls ? 'https' : 'http'}://localhost`, {
    createConnection: () => (isTls ? tls.connect(secure) : net.connect(path)),
  });
}

function passed(headers: IncomingHttpHeaders): OutgoingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !NOT_PASSED.test(name)));
}
