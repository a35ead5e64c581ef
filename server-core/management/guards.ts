import net from 'node:net';
import type { Request, RequestHandler, Response } from 'express';
import type { Realm } from '../realm/realm';

export interface LoginRequirements {
  readonly realm: Realm;
  /** The name of the realm's users file, for messages. */
  readonly fileName: string;
  /** The user needs at least one of these roles. */
  readonly roles: readonly string[];
}

/** The sites other than its own that a service may be told to let in. */
export interface OtherOrigins {
  allows(request: Request): boolean;
  /** Called for each refused request. Returns a sentence on how to allow it. */
  explainRefusal(request: Request): string;
}

function refuse(response: Response, status: number, explanation: string): void {
  response.status(status).type('text/plain').send(`${explanation}\n`);
}

/**
 * Keeps other sites' pages from driving the server through the user's browser. A link from another site may
 * lead to a page, but not to an API where a GET can change things.
 */
export function refuseForeignRequests(
  hostName: string,
  kind: 'pages' | 'api',
  others?: OtherOrigins,
): RequestHandler {
  return (request, response, next) => {
    const { host = '', origin, referer, 'sec-fetch-site': site = 'none' } = request.headers;
    if (!isManagementHost(host, hostName)) {
      return refuse(response, 403, "Unknown host. Set 'hostName' in servletContainer.config to allow it.");
    }
    if (others?.allows(request)) return next();
    const isForeignOrigin = origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
    const hasForeignReferrer =
      referer !== undefined && (!URL.canParse(referer) || new URL(referer).host !== host);
    const isFromElsewhere =
      (site !== 'same-origin' && site !== 'none') || (kind === 'api' && hasForeignReferrer);
    if (isForeignOrigin || (isFromElsewhere && (kind === 'api' || request.method !== 'GET'))) {
      const advice = others ? ` ${others.explainRefusal(request)}` : '';
      return refuse(response, 403, `Requests from other sites are refused.${advice}`);
    }
    next();
  };
}

/**
 * Guards against DNS rebinding. An IP address is safe, since only a name can be rebound to this server. This is
 * stricter than `kindOfHost`: `<name>.localhost` is where an untrusted application runs, with an origin of its own.
 */
function isManagementHost(hostHeader: string, hostName: string): boolean {
  const name = hostHeader
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1')
    .toLowerCase();
  return name === 'localhost' || name === hostName.toLowerCase() || net.isIP(name) !== 0;
}

/** Leaves the user's roles in `response.locals.roles`. */
export function requireUser({ realm, fileName, roles }: LoginRequirements): RequestHandler {
  return async (request, response, next) => {
    const authResult = await realm.checkBasic(request);
    if (authResult === 'unknown') {
      response.set('WWW-Authenticate', 'Basic realm="dm Studio", charset="UTF-8"');
      return refuse(response, 401, `Sign in as a user from ${fileName}.`);
    }
    if (authResult === 'only from this machine')
      return refuse(
        response,
        403,
        `The default password works only on this machine. Change it in ${fileName}.`,
      );
    if (!roles.some((role) => authResult.roles.includes(role)))
      return refuse(response, 403, `This user lacks the role '${roles.join("' or '")}'.`);
    response.locals.roles = authResult.roles;
    next();
  };
}
