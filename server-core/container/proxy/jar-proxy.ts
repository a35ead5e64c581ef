import type { IncomingMessage, ServerResponse } from 'node:http';
import { peerOf } from '../../support/peers';
import { redirect } from '../pages';
import type { MountedTarget } from '../web-handler';
import { headersForApp } from './headers';
import { RegionProxy } from './region-proxy';
import type { Address } from './upstream/connection';

/**
 * Proxies requests to an executable jar, which gets them without the prefix, as a Node app does. `ownPath` is a context
 * path that the application has set itself, and is empty if it has none.
 */
export class JarProxy extends RegionProxy {
  constructor(
    address: Address,
    private readonly ownPath: string,
  ) {
    super({ ...address, headersOf: (request, target) => headersForJar(request, target, ownPath) });
  }

  override handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    const { prefix, path, query } = target;
    if (this.ownPath && path === '/') redirect(response, `${prefix}${this.ownPath}/${query}`, 307);
    else super.handle(request, response, target);
  }
}

function headersForJar(request: IncomingMessage, target: MountedTarget, ownPath: string): string[] {
  // Spring puts the forwarded prefix in place of its own context path, so the prefix must include that.
  const fields = headersForApp(request, { ...target, prefix: target.prefix && target.prefix + ownPath });
  // The jar is told to trust this header, so it gets no address that a client has merely claimed.
  const forwardedFor = fields.findIndex((each, at) => at % 2 === 0 && each === 'x-forwarded-for');
  return fields.with(forwardedFor + 1, peerOf(request).client);
}
