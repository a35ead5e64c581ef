import type { RequestListener } from 'node:http';
import express from 'express';
import type { ServerApi } from '../../api/server-api';
import type { Realm } from '../../realm/realm';
import { refuseForeignRequests, requireUser } from '../guards';
import { httpApi } from '../http-api';

export interface AdminOptions {
  readonly api: ServerApi;
  /** The built React app, the same one that the window shows. */
  readonly renderer: string;
  readonly realm: Realm;
  readonly hostName: string;
}

/** The studio in a browser. It expects paths with `/admin` taken off. */
export function adminConsole({ api, renderer, realm, hostName }: AdminOptions): RequestListener {
  return express()
    .disable('x-powered-by')
    .set('env', 'production')
    .use((_request, response, next) => {
      // The page sets the rest of its policy itself, but `frame-ancestors` works only in a header.
      response.set({
        'Content-Security-Policy': "frame-ancestors 'none'",
        'X-Content-Type-Options': 'nosniff',
      });
      next();
    })
    .use(refuseForeignRequests(hostName, 'pages'))
    .use(requireUser({ fileName: 'tomcat-users.xml', roles: ['admin'], realm }))
    .use('/api', httpApi(api))
    .use(express.static(renderer, { redirect: false })) as RequestListener;
}
