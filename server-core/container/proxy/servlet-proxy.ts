import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { peerOf, isDirectAndLocal } from '../../support/peers';
import { redirect } from '../pages';
import type { MountedTarget } from '../web-handler';
import { endToEnd, isUnder } from './headers';
import { RegionProxy } from './region-proxy';

const HEADER = 'x-dm-studio';
const NOT_FOR_TOMCAT = new RegExp(`^(expect|host|${HEADER})$`);

/**
 * Proxies requests to Tomcat. A servlet knows its context path and asks its container about the client, so
 * the request goes to it unchanged.
 */
export class ServletProxy extends RegionProxy {
  private readonly prefix: string;

  constructor(port: number, secret: string, contextPath: string) {
    super({ port, isTls: false, headersOf: (request) => headersForTomcat(request, secret) });
    this.prefix = contextPath === '/' ? '' : encodeURI(contextPath);
  }

  /**
   * A servlet's links include its context path even at the application's own host name, so a request without
   * that path is redirected to it.
   */
  override handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    const fullTarget = withFullPath(target);
    if (target.prefix || isUnder(this.prefix, fullTarget.path)) super.handle(request, response, fullTarget);
    else redirect(response, this.prefix + fullTarget.path + fullTarget.query, 307);
  }

  override upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void {
    super.upgrade(request, socket, head, withFullPath(target));
  }
}

function withFullPath({ prefix, path, query, onUnanswered }: MountedTarget): MountedTarget {
  return { prefix: '', path: prefix + path, query, onUnanswered };
}

/** `ProxyValve.java` reads the space-separated values of our header, and then removes the header. */
function headersForTomcat(request: IncomingMessage, secret: string): string[] {
  const { host = 'localhost' } = request.headers;
  const { scheme, client, clientPort, localPort, certificate = '' } = peerOf(request);
  const serverPort = /:(\d{1,5})$/.exec(host)?.[1] ?? (scheme === 'https' ? 443 : 80);
  const values = [
    secret,
    scheme,
    serverPort,
    client,
    clientPort,
    localPort,
    isDirectAndLocal(request),
    certificate,
  ];
  return [...endToEnd(request.rawHeaders, NOT_FOR_TOMCAT), 'host', host, HEADER, values.join(' ')];
}
