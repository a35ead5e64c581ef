import { hostNameOf } from './hosts';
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

/** Returns `undefined` for a target that no browser sends, such as one that tries to climb out with `..`. */
export function parseTarget(url: string): RequestTarget | undefined {
  const relative = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  const queryStart = relative.indexOf('?');
  const path = queryStart < 0 ? relative : relative.slice(0, queryStart);
  if (!path.startsWith('/') || DOT_SEGMENT.test(path)) return undefined;
  return { path, query: queryStart < 0 ? '' : relative.slice(queryStart) };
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

  /** Matches by host name, else by the longest context path that ends at a segment boundary. */
  match(hostHeader: string | undefined, { path, query }: RequestTarget): Match | undefined {
    const hosted = this.byHost.get(hostNameOf(hostHeader));
    if (hosted) return { route: hosted, target: { prefix: '', path, query }, lacksSlash: false };

    let match: Match | undefined;
    let contextPath = '';
    for (let end = 0, depth = 0; ; depth++) {
      const route = this.byPath.get(contextPath);
      const lacksSlash = end === path.length;
      if (route)
        match = {
          route,
          target: { prefix: path.slice(0, end), path: path.slice(end) || '/', query },
          lacksSlash,
        };
      if (lacksSlash || depth === this.deepest) return match;
      const slash = path.indexOf('/', end + 1);
      const segment = path.slice(end + 1, slash < 0 ? undefined : slash);
      contextPath += `/${decodeSegment(segment)}`;
      end += segment.length + 1;
    }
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
