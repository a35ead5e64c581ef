import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const SWEEP_MS = 1000;
/**
 * The operating system reports a client's reading only in large steps, so a client that is reading gets a
 * longer timeout than one that is sending.
 */
const READER_TIMEOUT_FACTOR = 3;
const KEEP_ALIVE_MS = 60_000;

interface Connection {
  request?: IncomingMessage;
  /** Responses that are queued behind an earlier one. Node never closes them if the connection ends first. */
  readonly pipelined: Set<ServerResponse>;
  progress: number;
  since: number;
}

/**
 * Tracks a connector's open connections, and closes any whose client has stopped sending a body or reading a
 * response.
 */
export class Connections {
  private readonly bySocket = new Map<Socket, Connection>();
  private sweeper?: NodeJS.Timeout;

  /** A `timeoutMs` of 0 is no limit. */
  constructor(private readonly timeoutMs: number) {}

  get count(): number {
    return this.bySocket.size;
  }

  add(socket: Socket): void {
    const connection: Connection = { pipelined: new Set(), progress: 0, since: performance.now() };
    this.bySocket.set(socket, connection);
    // Only TCP keep-alive detects a peer that has vanished while nothing is being sent.
    socket.setKeepAlive(true, KEEP_ALIVE_MS).once('close', () => {
      this.bySocket.delete(socket);
      for (const response of connection.pipelined) response.destroy().emit('close');
    });
    if (this.timeoutMs > 0)
      this.sweeper ??= setInterval(() => this.sweep(), Math.min(SWEEP_MS, this.timeoutMs)).unref();
  }

  noteRequest(request: IncomingMessage, response: ServerResponse): void {
    const connection = this.bySocket.get(request.socket);
    if (!connection) return;
    connection.request = request;
    if (response.socket) return;
    connection.pipelined.add(response);
    response.once('socket', () => connection.pipelined.delete(response));
  }

  destroyAll(): void {
    clearInterval(this.sweeper);
    for (const socket of this.bySocket.keys()) socket.destroy();
  }

  private sweep(): void {
    const now = performance.now();
    for (const [socket, connection] of this.bySocket) {
      const { request } = connection;
      const progress = socket.bytesRead + socket.bytesWritten - socket.writableLength;
      // While some of the body is unread, the application is the slow side, not the client.
      const awaitsBody = request !== undefined && !request.complete && request.readableLength === 0;
      const awaitsReader = socket.writableLength > 0;
      if (progress !== connection.progress || !(awaitsBody || awaitsReader))
        Object.assign(connection, { progress, since: now });
      else if (now - connection.since > this.timeoutMs * (awaitsReader ? READER_TIMEOUT_FACTOR : 1))
        socket.destroy();
    }
  }
}
