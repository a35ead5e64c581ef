import net from 'node:net';
import type { Readable } from 'node:stream';
import tls from 'node:tls';
import { errorCode } from '../../../support/files';
import { ResponseParser, type ResponseHead, type ResponseListener } from './response-parser';

/** All connections share this buffer, which is safe because each read is passed on before the next. */
const READ_BUFFER = Buffer.allocUnsafe(64 * 1024);
const RECONNECT_MS = 50;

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
  /** True if a refused connection means that the application is busy, and not that it has gone. */
  isCrowded(): boolean;
}

/** A connection to an application, which carries one exchange (a request and its response) at a time. */
export class Connection implements ResponseListener {
  isOpen = false;
  /**
   * An earlier exchange left this connection idle, and nothing has come since. If it fails now, the application has
   * probably closed it for its idleness, with the request unread.
   */
  mayBeStale = false;
  private socket: net.Socket;
  private onOpen?: () => void;
  private reconnection?: NodeJS.Timeout;
  private keepsReading = false;
  private parser?: ResponseParser;
  private handler?: ResponseHandler;
  private keepAliveMs = 0;
  /** Set while a request's body is being sent. */
  private stopSending?: () => void;

  constructor(
    private readonly address: Address,
    private readonly owner: ConnectionOwner,
  ) {
    this.socket = this.connect();
  }

  send({ head, isHead, body, isChunked }: UpstreamRequest, handler: ResponseHandler): void {
    this.parser = new ResponseParser(isHead, this);
    this.handler = handler;
    this.socket.write(head, 'latin1');
    if (body) this.sendBody(body, isChunked);
  }

  /** Calls `proceed` once the application has accepted the connection, or tells `handler` that it has not. */
  whenOpen(handler: ResponseHandler, proceed: () => void): void {
    if (this.isOpen) return proceed();
    this.handler = handler;
    this.onOpen = proceed;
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
    this.parser = this.handler = this.onOpen = undefined;
    clearTimeout(this.reconnection);
    this.stopSending?.();
    this.socket.destroy();
    this.owner.onClose(this);
    handler?.onFailure(error ?? new Error('the connection was closed'));
  }

  onInterim(head: ResponseHead): void {
    this.handler?.onInterim?.(head);
  }

  onHead(head: ResponseHead): void {
    this.keepAliveMs = head.keepAliveMs;
    this.handler?.onHead(head);
  }

  onBody(piece: Buffer, isLast: boolean): void {
    this.handler?.onBody(piece, isLast);
    if (isLast) this.handler = undefined;
  }

  private connect(): net.Socket {
    const { socketPath, host = '127.0.0.1', port = 0, isTls } = this.address;
    const options = {
      ...(socketPath ? { path: socketPath } : { host, port, noDelay: true }),
      onread: { buffer: READ_BUFFER, callback: (size: number) => (this.receive(size), true) },
    };
    // The socket is private, so the app's certificate has nothing to prove.
    const socket = isTls ? tls.connect({ ...options, rejectUnauthorized: false }) : net.connect(options);
    const close = (): void => this.close();
    return socket
      .once('connect', () => {
        this.isOpen = true;
        this.onOpen?.();
        this.onOpen = undefined;
      })
      .on('error', (error: Error) => {
        if (this.isOpen || !this.isBacklogFull(error)) return this.close(error);
        socket.off('close', close);
        this.reconnection = setTimeout(() => (this.socket = this.connect()), RECONNECT_MS);
      })
      .on('end', () => this.receive(undefined))
      .on('close', close);
  }

  /** Linux says so. macOS and Windows refuse the connection, as they do when nothing listens. */
  private isBacklogFull(error: Error): boolean {
    const code = errorCode(error);
    return code === 'EAGAIN' || (code === 'ECONNREFUSED' && this.owner.isCrowded());
  }

  /** A `size` of `undefined` means that the connection has ended. */
  private receive(size: number | undefined): void {
    const { parser } = this;
    try {
      if (size === undefined) parser?.end();
      if (size === undefined || !parser) return this.close();
      this.mayBeStale = false;
      const surplus = parser.push(READ_BUFFER.subarray(0, size));
      if (!parser.isDone || parser !== this.parser) return;
      // If either side has bytes left over, the next exchange would not know where it starts.
      if (surplus > 0 || this.stopSending) return this.close();
    } catch (error) {
      return this.close(error as Error);
    }
    this.parser = undefined;
    if (this.socket.isPaused()) this.resume();
    this.mayBeStale = true;
    this.owner.onFree(this, this.keepAliveMs);
  }

  private sendBody(body: Readable, isChunked: boolean): void {
    const { socket } = this;
    if (!this.keepsReading) keepReadingAfterFailedWrite(socket, () => this.stopSending?.());
    this.keepsReading = true;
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

type WriteCallback = (error?: Error | null) => void;

/**
 * An application may refuse an upload and close the connection while the body is still being sent. Node destroys a
 * socket whose write fails, and with it that unread answer. The reading side hears of the closing by itself.
 */
function keepReadingAfterFailedWrite(socket: net.Socket, onFailure: () => void): void {
  const [write, writev] = [socket._write.bind(socket), socket._writev?.bind(socket)];
  const tolerant =
    (done: WriteCallback): WriteCallback =>
    (error) => {
      const isClosed = ['EPIPE', 'ECONNRESET', 'ECONNABORTED'].includes(errorCode(error) ?? '');
      if (isClosed) onFailure();
      done(isClosed ? undefined : error);
    };
  socket._write = (chunk, encoding, done) => write(chunk, encoding, tolerant(done));
  if (writev) socket._writev = (chunks, done) => writev(chunks, tolerant(done));
}
