import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline, type Duplex } from 'node:stream';
import type { MountedTarget } from '../web-handler';
import { headersForApp, headersForClient, type Fields } from './headers';
import type { Address } from './upstream/connection';
import { linesOf } from './upstream/request';
import { LONGEST_HEAD } from './upstream/response-parser';

export interface Upstream extends Address {
  /** Builds the request headers for an upstream that expects other ones than a Node app does. */
  readonly headersOf?: typeof headersForApp;
}

export interface UpgradeRequest {
  readonly request: IncomingMessage;
  readonly socket: Duplex;
  readonly head: Buffer;
  readonly target: MountedTarget;
}

/** Offers a WebSocket handshake to the app and, if it accepts, joins the two sockets. */
export function tunnel(
  { socketPath, host = '127.0.0.1', port, isTls, headersOf = headersForApp }: Upstream,
  { request, socket, head, target }: UpgradeRequest,
  onNoAnswer: () => void,
): void {
  const upgradeOf = ({ headers }: IncomingMessage): Fields => [
    'connection',
    'Upgrade',
    'upgrade',
    headers.upgrade ?? '',
  ];
  const handshake = (isTls ? https : http).request({
    ...(socketPath ? { socketPath } : { host, port }),
    agent: false,
    maxHeaderSize: LONGEST_HEAD,
    // The socket is private, so the app's certificate has nothing to prove.
    rejectUnauthorized: false,
    method: request.method,
    path: target.path + target.query,
    headers: [...headersOf(request, target), ...upgradeOf(request)],
  });
  let isAnswered = false;
  const relayHead = (
    { statusCode = 502, statusMessage = '', rawHeaders }: IncomingMessage,
    extra: Fields,
  ): void => {
    isAnswered = true;
    const lines = linesOf([...headersForClient(rawHeaders, request.headers.host, target), ...extra]);
    socket.write(`HTTP/1.1 ${statusCode} ${statusMessage}\r\n${lines}\r\n`, 'latin1');
  };

  handshake.on('upgrade', (answer, appSocket, appHead) => {
    relayHead(answer, upgradeOf(answer));
    socket.write(appHead);
    appSocket.write(head);
    appSocket.on('error', () => socket.destroy()).on('close', () => socket.end(() => socket.destroy()));
    socket.on('close', () => appSocket.destroy());
    socket.pipe(appSocket).pipe(socket);
  });
  handshake.on('response', (answer) => {
    relayHead(answer, ['connection', 'close']);
    pipeline(answer, socket, () => socket.destroy());
  });
  const abandon = (): void => void handshake.destroy();
  handshake.on('error', () => {
    if (isAnswered) return void socket.destroy();
    socket.off('close', abandon);
    onNoAnswer();
  });
  socket.once('close', abandon);
  handshake.end();
}
