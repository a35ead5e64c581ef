import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { kindOfHost, type HostSettings } from './hosts';
import { hideApplications, redirect, refuseUpgrade, sendSplash, sendStatus } from './pages';
import { parseTarget, RoutingTable, type Match, type RequestTarget } from './routing-table';
import type { Route } from './web-handler';

const UNKNOWN_HOST = "Unknown host. List it in 'allowedHosts' in servletContainer.config to allow it.";

/** Hands each request to the application that it is for. */
export class Router {
  table = new RoutingTable([]);
  showsSplash = true;
  /** Requests by context path, since the last `takeRequestCounts`. */
  private requestCounts = new Map<string, number>();
  private readonly rerouted = new WeakMap<IncomingMessage, Route | undefined>();

  constructor(
    private readonly hosts: HostSettings,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Returns the route that took the request. */
  handle(request: IncomingMessage, response: ServerResponse): Route | undefined {
    const route = this.dispatch(request, response);
    if (route)
      this.requestCounts.set(route.contextPath, (this.requestCounts.get(route.contextPath) ?? 0) + 1);
    return route;
  }

  /** Routes a request that was held, and has been counted already. */
  handleAgain(request: IncomingMessage, response: ServerResponse): void {
    this.rerouted.set(request, this.dispatch(request, response));
  }

  /** The route that a held request went to in the end. */
  laterRouteOf(request: IncomingMessage): Route | undefined {
    return this.rerouted.get(request);
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Route | undefined {
    socket.on('error', () => socket.destroy());
    if (!this.admit(request, socket)) {
      refuseUpgrade(socket, 403, { text: UNKNOWN_HOST });
      return undefined;
    }
    const target = parseTarget(request.url ?? '');
    const match = target && this.table.match(request.headers.host, target);
    this.rerouted.set(request, match?.route);
    try {
      if (match?.route.handler.upgrade) match.route.handler.upgrade(request, socket, head, match.target);
      else refuseUpgrade(socket, target ? 404 : 400);
    } catch {
      // Node's client refuses some paths and headers that its server lets in.
      refuseUpgrade(socket, 400);
    }
    return match?.route;
  }

  /** The route that would take the request now. */
  routeOf({ url = '', headers }: IncomingMessage): Route | undefined {
    const target = parseTarget(url);
    return target && this.table.match(headers.host, target)?.route;
  }

  takeRequestCounts(): ReadonlyMap<string, number> {
    const counts = this.requestCounts;
    this.requestCounts = new Map();
    return counts;
  }

  /** Returns whether the request's host is served. Only the server's own names get to hear what is deployed. */
  private admit({ headers }: IncomingMessage, recipient: ServerResponse | Duplex): boolean {
    const kind = kindOfHost(headers.host, this.hosts);
    if (kind === 'allowed') hideApplications(recipient);
    return kind !== 'refused';
  }

  private dispatch(request: IncomingMessage, response: ServerResponse): Route | undefined {
    if (!this.admit(request, response)) {
      sendStatus(response, 403, UNKNOWN_HOST);
      return undefined;
    }
    const target = parseTarget(request.url ?? '');
    const match = target && this.table.match(request.headers.host, target);
    try {
      if (target) this.route(request, response, target, match);
      else sendStatus(response, 400, 'The path is not valid.');
    } catch (error) {
      this.onError(error);
      response.destroy();
    }
    return match?.route;
  }

  private route(
    request: IncomingMessage,
    response: ServerResponse,
    target: RequestTarget,
    match: Match | undefined,
  ): void {
    if (match) {
      // Relative links work only with the trailing slash. Methods other than GET and HEAD are not redirected,
      // since a redirect may lose their body.
      const needsSlash = match.lacksSlash && (request.method === 'GET' || request.method === 'HEAD');
      if (needsSlash) return redirect(response, `${target.path}/${target.query}`);
      return match.route.handler.handle(request, response, match.target);
    }
    const referrerPrefix = this.prefixOfReferrer(request);
    if (referrerPrefix) return redirect(response, referrerPrefix + target.path + target.query, 307);
    if (target.path === '/' && this.showsSplash) return sendSplash(response, this.table.routes);
    return sendStatus(response, 404, `No application is deployed at ${target.path}.`);
  }

  /** A page at /shop/ that links to /style.css means /shop/style.css, and nobody else has that path. */
  private prefixOfReferrer({ headers: { referer, host } }: IncomingMessage): string | undefined {
    if (!referer || !URL.canParse(referer)) return undefined;
    const page = new URL(referer);
    const match = page.host === host ? this.table.match(host, { path: page.pathname, query: '' }) : undefined;
    return match?.target.prefix;
  }
}
