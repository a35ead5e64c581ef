import net from 'node:net';
import type { Readable } from 'node:stream';
import tls from 'node:tls';
import { ResponseParser, type ResponseHead, type ResponseListener } from './response-parser';

/** All connections share this buffer, which is safe because each read is passed on before the next. */
const READ_BUFFER = Buffer.allocUnsafe(64 * 1024);

export interface Address {
  /** The application's private socket. Without one, `port` is used, by default on loopback. */
  readonly socketPath?: string;
  readonly host?: string;
  readonly port?: number;
  readonly isTls: boolean;
}

export interface UpstreamRequest {
  /** The request line and the headers, with the empty line after them. */
  readonly head: string;
  readonly isHead: boolean;
  readonly body?: Readable;
  readonly isChunked: boolean;
}

/**
 * Receives one response. A handler must copy any piece of the body that it keeps. If it throws, the exchange
 * fails.
 */
export interface ResponseHandler extends ResponseListener {
  onFailure(error: Error): void;
}

export interface ConnectionOwner {
  /** An exchange has ended cleanly, and the application will keep the connection open for `keepAliveMs`. */
  onFree(connection: Connection, keepAliveMs: number): void;
  onClose(connection: Connection): void;
}

/** A connection to an application, which carries one exchange (a request and its response) at a time. */
export class Connection implements ResponseListener {
  private readonly socket: net.Socket;
  private parser?: ResponseParser;
  private handler?: ResponseHandler;
  private keepAliveMs = 0;
  /** Set while a request's body is being sent. */
  private stopSending?: () => void;

  constructor(
    { socketPath, host = '127.0.0.1', port = 0, isTls }: Address,
    private readonly owner: ConnectionOwner,
  ) {
    const options = {
      ...(socketPath ? { path: socketPath } : { host, port, noDelay: true }),
      onread: { buffer: READ_BUFFER, callback: (size: number) => (this.receive(size), true) },
    };
    // The socket is private, so the app's certificate has nothing to prove.
    this.socket = isTls ? tls.connect({ ...options, rejectUnauthorized: false }) : net.connect(options);
    this.socket
      .on('error', (error) => this.close(error))
      .on('end', () => this.receive(undefined))
      .on('close', () => this.close());
  }

  send({ head, isHead, body, isChunked }: UpstreamRequest, handler: ResponseHandler): void {
    this.parser = new ResponseParser(isHead, this);
    this.handler = handler;
    this.socket.write(head, 'latin1');
    if (body) this.sendBody(body, isChunked);
  }

  /** Calls `proceed` once the application has accepted the connection, or tells `handler` that it has not. */
  whenOpen(handler: ResponseHandler, proceed: () => void): void {
    if (!this.socket.connecting) return proceed();
    this.handler = handler;
    this.socket.once('connect', proceed);
  }

  pause(): void {
    this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  /** Closes the connection, and fails any exchange that is under way. */
  close(error?: Error): void {
    const { handler } = this;
    this.parser = this.handler = undefined;
    this.stopSending?.();
    this.socket.destroy();
    this.owner.onClose(this);
    handler?.onFailure(error ?? new Error('the connection was closed'));
  }

  onHead(head: ResponseHead): void {
    this.keepAliveMs = head.keepAliveMs;
    this.handler?.onHead(head);
  }

  onBody(piece: Buffer, isLast: boolean): void {
    this.handler?.onBody(piece, isLast);
    if (isLast) this.handler = undefined;
  }

  /** A `size` of `undefined` means that the connection has ended. */
  private receive(size: number | undefined): void {
    const { parser } = this;
    try {
      if (size === undefined) parser?.end();
      if (size === undefined || !parser) return this.close();
      const surplus = parser.push(READ_BUFFER.subarray(0, size));
      if (!parser.isDone || parser !== this.parser) return;
      // If either side has bytes left over, the next exchange would not know where it starts.
      if (surplus > 0 || this.stopSending) return this.close();
    } catch (error) {
      return this.close(error as Error);
    }
    this.parser = undefined;
    if (this.socket.isPaused()) this.resume();
    this.owner.onFree(this, this.keepAliveMs);
  }

  private sendBody(body: Readable, isChunked: boolean): void {
    const { socket } = this;
    const resume = (): void => void body.resume();
    const forward = (chunk: Buffer): void => {
      if (chunk.length === 0) return;
      socket.cork();
      if (isChunked) socket.write(`${chunk.length.toString(16)}\r\n`);
      socket.write(chunk);
      if (isChunked) socket.write('\r\n');
      socket.uncork();
      if (socket.writableNeedDrain) body.pause();
    };
    const finish = (): void => {
      if (isChunked) socket.write('0\r\n\r\n');
      this.stopSending?.();
    };
    this.stopSending = () => {
      this.stopSending = undefined;
      socket.off('drain', resume);
      // The app may answer without reading the whole body, and the rest would block the client's connection.
      body.off('data', forward).off('end', finish).resume();
    };
    socket.on('drain', resume);
    body.on('data', forward).on('end', finish);
  }
}
