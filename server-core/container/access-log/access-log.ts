import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { CLIENT_LEFT } from '../../api/requests';
import { basicLoginOf } from '../../realm/realm';
import { BatchedFiles } from '../../serviceability/batched-files';
import type { Log } from '../../serviceability/log';
import { accessLogIn } from '../../serviceability/log-files';
import type { RollPolicy } from '../../serviceability/rolling-file';
import { peerOf } from '../../support/peers';
import type { Route } from '../web-handler';
import { parsePattern, type RequestRecord, type Pattern } from './pattern';

const BATCH_MS = 200;

export interface AccessLogSettings {
  readonly directory: string;
  readonly pattern: string;
  readonly isGlobal: boolean;
  readonly isPerApplication: boolean;
  readonly policy: RollPolicy;
}

/** The connector fills in `route` once the router has chosen one. */
export interface Entry extends RequestRecord {
  route?: Route;
}

/** Gets the entry once it is complete. */
export type EntryListener = (entry: Entry, request: IncomingMessage) => void;

interface Destination {
  readonly file: string;
  readonly pattern: Pattern;
}

type CountedResponse = ServerResponse & { [ENTRY]: Entry };
const ENTRY = Symbol('access log entry');

/** Writes a line for each request, when its answer has ended. */
export class AccessLog {
  private readonly files: BatchedFiles;
  private readonly pattern: Pattern;
  private readonly global?: Destination;
  private byRoute = new WeakMap<Route, Destination>();
  private needsResponseHeaders = false;

  constructor(
    private readonly settings: AccessLogSettings,
    log: Log,
  ) {
    this.files = new BatchedFiles({ ...settings.policy, entryStart: '' }, log, BATCH_MS);
    this.pattern = parsePattern(settings.pattern);
    this.global = settings.isGlobal
      ? { file: accessLogIn(settings.directory), pattern: this.pattern }
      : undefined;
    this.setRoutes([]);
  }

  /** A removed route keeps its log for the requests that it is still serving. */
  setRoutes(routes: readonly Route[]): void {
    const { isPerApplication, directory } = this.settings;
    this.needsResponseHeaders = this.pattern.needsResponseHeaders;
    for (const route of isPerApplication ? routes : []) {
      const { name, accessLog } = route;
      if (!accessLog) continue;
      const pattern = accessLog.pattern ?? this.pattern;
      this.byRoute.set(route, {
        file: accessLogIn(directory, { name, version: accessLog.version }),
        pattern,
      });
      this.needsResponseHeaders ||= pattern.needsResponseHeaders;
    }
  }

  begin(request: IncomingMessage, response: ServerResponse, onEnd: EntryListener): Entry {
    const entry = entryFor(request);
    const { needsResponseHeaders } = this;
    // The counting methods go on the response itself, since Express replaces its prototype.
    (response as CountedResponse)[ENTRY] = entry;
    response.write = countingWrite as ServerResponse['write'];
    response.end = countingEnd as ServerResponse['end'];
    // Node keeps the headers that are given to writeHead only if some have been set before.
    if (needsResponseHeaders) response.setHeader('x', '').removeHeader('x');
    response.on('close', () => {
      entry.status = response.headersSent ? response.statusCode : CLIENT_LEFT;
      entry.isAborted = !response.writableFinished;
      if (request.method === 'HEAD') entry.bytes = 0;
      if (needsResponseHeaders) entry.responseHeaders = response.getHeaders();
      this.write(entry, request);
      onEnd(entry, request);
    });
    return entry;
  }

  /** Logs a WebSocket request at its handshake, since the socket may stay open for days. */
  beginUpgrade(request: IncomingMessage, socket: Duplex, onEnd: EntryListener): Entry {
    const entry = entryFor(request);
    const [write, end] = [socket.write.bind(socket), socket.end.bind(socket)];
    const noting =
      (original: (...args: never[]) => unknown) =>
      (...args: never[]): unknown => {
        Object.assign(socket, { write, end });
        entry.status = Number(/^HTTP\S+ (\d+)/.exec(String(args[0]))?.[1] ?? CLIENT_LEFT);
        queueMicrotask(() => {
          this.write(entry, request);
          onEnd(entry, request);
        });
        return original(...args);
      };
    Object.assign(socket, { write: noting(write), end: noting(end) });
    return entry;
  }

  close(): void {
    this.files.flush();
  }

  private write(entry: Entry, request: IncomingMessage): void {
    entry.milliseconds = Date.now() - entry.startedAt;
    if (request.headers.authorization && entry.status !== 401) entry.user = basicLoginOf(request)?.name;
    const { global } = this;
    const own = entry.route && this.byRoute.get(entry.route);
    if (global) this.files.add(global.file, `${global.pattern.format(entry)}\n`);
    if (own) this.files.add(own.file, `${own.pattern.format(entry)}\n`);
  }
}

function entryFor(request: IncomingMessage): Entry {
  const { method = '', url = '', httpVersion, headers } = request;
  return {
    peer: peerOf(request),
    method,
    url,
    httpVersion,
    headers,
    startedAt: Date.now(),
    status: 0,
    bytes: 0,
    milliseconds: 0,
  };
}

function count({ [ENTRY]: entry }: CountedResponse, [chunk, encoding]: unknown[]): void {
  entry.firstByteMs ??= Date.now() - entry.startedAt;
  if (chunk instanceof Uint8Array) entry.bytes += chunk.length;
  else if (typeof chunk === 'string')
    entry.bytes += Buffer.byteLength(
      chunk,
      typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined,
    );
}

function countingWrite(this: CountedResponse, ...args: Parameters<ServerResponse['write']>): boolean {
  count(this, args);
  return (Object.getPrototypeOf(this) as ServerResponse).write.apply(this, args);
}

function countingEnd(this: CountedResponse, ...args: Parameters<ServerResponse['end']>): ServerResponse {
  count(this, args);
  return (Object.getPrototypeOf(this) as ServerResponse).end.apply(this, args);
}
