import type { Request, RequestHandler } from 'express';
import type { Logger } from '../../serviceability/log';
import type { OtherOrigins } from '../guards';

/** Any page can send a refused request, with no password, so the log takes only the first few origins. */
const MOST_REPORTED = 20;
const LONGEST_ORIGIN = 300;

/** The sites that `jolokia.allowedOrigins` lets in. A refusal is logged too, since a console may not show it. */
export function otherOrigins(allowed: readonly string[], log: Logger): OtherOrigins {
  const reported = new Set<string>();
  return {
    allows: (request) => allowed.includes(originOf(request) ?? ''),
    explainRefusal(request) {
      const origin = originOf(request)?.slice(0, LONGEST_ORIGIN);
      if (origin && !reported.has(origin) && reported.size < MOST_REPORTED) {
        reported.add(origin);
        log.write('SPCN3015W', { origin });
      }
      return `To allow ${origin ? `'${origin}'` : 'one'}, list it in 'jolokia.allowedOrigins' in management.config.`;
    },
  };
}

/** Lets a page at an allowed origin read the answers. A browser's preflight request never has a password. */
export function shareWithOrigins(allowed: readonly string[]): RequestHandler {
  return ({ method, headers: { origin } }, response, next) => {
    if (origin === undefined || !allowed.includes(origin)) return next();
    response.set({ 'Access-Control-Allow-Origin': origin, 'Access-Control-Allow-Credentials': 'true' });
    if (method !== 'OPTIONS') return next();
    response.set('Access-Control-Allow-Headers', 'Authorization, Content-Type').status(204).end();
  };
}

/** A browser leaves `Origin` off a GET to the page's own site, as the call to Hawtio's proxy is. */
function originOf({ headers: { origin, referer = '' } }: Request): string | undefined {
  const written = origin ?? referer;
  return URL.canParse(written) ? new URL(written).origin : undefined;
}
