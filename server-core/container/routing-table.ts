import type { MountedTarget, Route } from './web-handler';

export interface RequestTarget {
  readonly path: string;
  readonly query: string;
}

export interface Match {
  readonly route: Route;
  readonly target: MountedTarget;
  /** The request named the context path with no slash after it. */
  readonly lacksSlash: boolean;
}

const DOT_SEGMENT = /(^|\/)(\.|%2e){1,2}(\/|$)/i;

/** `undefined` for a target that no browser sends, such as one that tries to climb out with `..`. */
export function parseTarget(url: string): RequestTarget | undefined {
  const relative = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  const queryStart = relative.indexOf('?');
  const path = queryStart < 0 ? relative : relative.slice(0, queryStart);
  if (!path.startsWith('/') || DOT_SEGMENT.test(path)) return undefined;
  return { path, query: queryStart < 0 ? '' : relative.slice(queryStart) };
}

function hostNameOf(hostHeader = ''): string {
  return hostHeader.replace(/\.?(:\d*)?$/, '').toLowerCase();
}

/** Immutable, so replacing the table switches every route at once. */
export class RoutingTable {
  private readonly byPath = new Map<string, Route>();
  private readonly byHost = new Map<string, Route>();
  private readonly deepest: number;

  constructor(readonly routes: readonly Route[]) {
    for (const route of routes) {
      this.byPath.set(route.contextPath === '/' ? '' : route.contextPath, route);
      if (route.hostName) this.byHost.set(route.hostName, route);
    }
    this.deepest = Math.max(0, ...routes.map(({ contextPath }) => contextPath.split('/').length - 1));
  }

  /** By host name, else by the longest context path that ends where a segment of the path does. */
  match(hostHeader: string | undefined, { path, query }: RequestTarget): Match | undefined {
    const hosted = this.byHost.get(hostNameOf(hostHeader));
    if (hosted) return { route: hosted, target: { prefix: '', path, query }, lacksSlash: false };

    const segments = path.split('/', this.deepest + 1);
    const decoded = segments.map(decodeSegment);
    for (let length = segments.length; length > 0; length--) {
      const route = this.byPath.get(decoded.slice(0, length).join('/'));
      if (!route) continue;
      const prefix = segments.slice(0, length).join('/');
      const rest = path.slice(prefix.length);
      return { route, target: { prefix, path: rest || '/', query }, lacksSlash: rest === '' };
    }
    return undefined;
  }
}

/** An encoded slash stays encoded, or it would pass for a segment's end. */
function decodeSegment(segment: string): string {
  if (!segment.includes('%') || /%2f/i.test(segment)) return segment;
  try {
    return decodeURIComponent(segment).normalize();
  } catch {
    return segment;
  }
}
