import type { RequestListener } from 'node:http';
import express from 'express';
import type { Door } from '../../api/door';
import { message, type Message } from '../../api/message';
import { apiRouter } from '../api-router';
import { refuseForeignRequests, requireUser, usersOrNone } from '../guards';
import { readUsers } from './users';

export interface AdminOptions {
  readonly door: Door;
  /** The built React app, the same one that the window shows. */
  readonly renderer: string;
  readonly usersFile: string;
  readonly hostName: string;
  readonly report: (problem: Message) => void;
}

/** The studio in a browser. It expects paths with `/admin` taken off. */
export function adminConsole({ door, renderer, usersFile, hostName, report }: AdminOptions): RequestListener {
  const loadUsers = usersOrNone(
    () => readUsers(usersFile),
    (reason) => report(message('SPSC3002E', { file: usersFile }, { reason })),
  );
  return express()
    .disable('x-powered-by')
    .set('env', 'production')
    .use((_request, response, next) => {
      // The page states the rest of its policy itself, but this part counts only as a header.
      response.set({
        'Content-Security-Policy': "frame-ancestors 'none'",
        'X-Content-Type-Options': 'nosniff',
      });
      next();
    })
    .use(refuseForeignRequests(hostName, 'pages'))
    .use(requireUser({ fileName: 'tomcat-users.xml', roles: ['admin'], loadUsers }))
    .use('/api', apiRouter(door))
    .use(express.static(renderer, { redirect: false })) as RequestListener;
}
