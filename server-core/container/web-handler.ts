import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Pattern } from './access-log/pattern';

/** A request's target as the application is to see it. */
export interface MountedTarget {
  /** The context path that was taken off the front, still encoded; empty at the root. */
  readonly prefix: string;
  /** Starts with `/`; still encoded. */
  readonly path: string;
  /** Empty, or starts with `?`. */
  readonly query: string;
  /**
   * A proxy calls this in place of answering 502, if nothing of the response was sent and the request is safe to send
   * again. The callee hands the request to another handler, or calls `fail` for the usual 502.
   */
  readonly onUnanswered?: (fail: () => void) => void;
  /** A proxy shows this the response's headers as the application sent them, names and values alternating. */
  readonly onHead?: (fields: readonly string[]) => void;
}

export interface WebHandler {
  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void;
  /** Absent if the handler does not support WebSockets. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void;
}

/** An application's own access log. Without a pattern, the server's pattern is used. */
export interface OwnAccessLog {
  readonly pattern?: Pattern;
}

export interface Route {
  /** The application's name, for pages and messages. */
  readonly name: string;
  readonly contextPath: string;
  readonly hostName?: string;
  /** The application's id, and its revision's number. Absent for a built-in page. */
  readonly owner?: { readonly id: string; readonly revision: number };
  readonly handler: WebHandler;
  /**
   * Bypasses the request limits. The admin console must stay reachable when all other requests are waiting.
   */
  readonly skipsQueues?: boolean;
  /** Set if the application has asked for an access log of its own. */
  readonly accessLog?: OwnAccessLog & { readonly version: string };
}
