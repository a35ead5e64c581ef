import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const SWEEP_MS = 1000;
/** The system reports a reader's progress only in large steps, so a reader gets longer than a sender. */
const READER_TIMEOUT_FACTOR = 3;
const KEEP_ALIVE_MS = 60_000;

interface Connection {
  request?: IncomingMessage;
  /** Those whose requests came behind another's, and that Node forgets if the connection ends first. */
  readonly pipelined: Set<ServerResponse>;
  progress: number;
  since: number;
}

/** A connector's open connections. It cuts those whose client has stopped sending a body, or reading an answer. */
export class Connections {
  private readonly bySocket = new Map<Socket, Connection>();
  private sweeper?: NodeJS.Timeout;

  /** 0 is no limit. */
  constructor(private readonly timeoutMs: number) {}

  get count(): number {
    return this.bySocket.size;
  }

  add(socket: Socket): void {
    const connection: Connection = { pipelined: new Set(), progress: 0, since: performance.now() };
    this.bySocket.set(socket, connection);
    // A peer that has vanished while nothing is being sent is found only by asking.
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
      // With some of the body unread, it is the application that is slow.
      const awaitsBody = request !== undefined && !request.complete && request.readableLength === 0;
      const awaitsReader = socket.writableLength > 0;
      if (progress !== connection.progress || !(awaitsBody || awaitsReader))
        Object.assign(connection, { progress, since: now });
      else if (now - connection.since > this.timeoutMs * (awaitsReader ? READER_TIMEOUT_FACTOR : 1))
        socket.destroy();
    }
  }
}
