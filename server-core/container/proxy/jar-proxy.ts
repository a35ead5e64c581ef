import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { peerOf } from '../../support/peers';
import { redirect } from '../pages';
import type { MountedTarget } from '../web-handler';
import { headersForApp, type Fields } from './headers';
import { RegionProxy } from './region-proxy';
import type { Address } from './upstream/connection';

/**
 * Proxies requests to an executable jar, which gets them without the prefix, as a Node app does. An application whose own
 * paths begin with that very prefix gets them whole.
 */
export class JarProxy extends RegionProxy {
  /** The path below which the application serves, or empty. */
  private readonly own: { path: string };

  constructor(address: Address, ownPath: string) {
    const own = { path: ownPath };
    super({ ...address, headersOf: (request, target) => headersForJar(request, target, own.path) });
    this.own = own;
  }

  override handle(request: IncomingMessage, response: ServerResponse, mounted: MountedTarget): void {
    const { own } = this;
    const target = this.targetOf(mounted);
    const { prefix, path, query } = target;
    if (own.path && path === '/') return redirect(response, `${prefix}${own.path}/${query}`, 307);
    const isHome = prefix !== '' && path === '/' && query === '' && request.method === 'GET';
    // A home page that redirects to the prefix shows where the application lives, and would otherwise loop.
    const onHead = (fields: Fields): void => {
      if (redirectsTo(prefix, fields)) own.path = prefix;
    };
    super.handle(request, response, isHome ? { ...target, onHead } : target);
  }

  override upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void {
    super.upgrade(request, socket, head, this.targetOf(target));
  }

  private targetOf(target: MountedTarget): MountedTarget {
    const { prefix, path } = target;
    return prefix && prefix === this.own.path ? { ...target, prefix: '', path: prefix + path } : target;
  }
}

function headersForJar(request: IncomingMessage, target: MountedTarget, ownPath: string): string[] {
  // Spring puts the forwarded prefix in place of its own context path, so the prefix must include that.
  const fields = headersForApp(request, { ...target, prefix: target.prefix && target.prefix + ownPath });
  // The jar is told to trust this header, so it gets no address that a client has merely claimed.
  const forwardedFor = fields.findIndex((each, at) => at % 2 === 0 && each === 'x-forwarded-for');
  return fields.with(forwardedFor + 1, peerOf(request).client);
}

/** A redirect that sets a cookie may well lead back to the same page on purpose. */
function redirectsTo(prefix: string, fields: Fields): boolean {
  const valueOf = (name: string): string | undefined =>
    fields.find((_value, at) => at % 2 === 1 && fields[at - 1]?.toLowerCase() === name);
  const location = valueOf('location')?.replace(/^https?:\/\/[^/]*/i, '');
  return (location === prefix || location === `${prefix}/`) && valueOf('set-cookie') === undefined;
}
