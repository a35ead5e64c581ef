import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Pattern } from './access-log/pattern';

/** A request's target as the application is to see it. */
export interface MountedTarget {
  /** What was taken off the front of the path, still encoded; empty at the root. */
  readonly prefix: string;
  /** Starts with `/`; still encoded. */
  readonly path: string;
  /** Empty, or starts with `?`. */
  readonly query: string;
}

export interface WebHandler {
  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void;
  /** Absent where WebSockets are not spoken. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void;
}

/** Without a pattern, it has the server's. */
export interface OwnAccessLog {
  readonly pattern?: Pattern;
}

export interface Route {
  /** The application's name, for pages and messages. */
  readonly name: string;
  readonly contextPath: string;
  readonly hostName?: string;
  readonly handler: WebHandler;
  /** For the console, which must stay open for whoever comes to see why everything waits. */
  readonly skipsQueues?: boolean;
  /** Set if it has asked for one of its own. */
  readonly accessLog?: OwnAccessLog & { readonly version: string };
}
