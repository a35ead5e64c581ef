import type { RequestListener } from 'node:http';
import express, { type ErrorRequestHandler, type Request, type Response } from 'express';
import { reasonOf } from '../../api/failure';
import { message } from '../../api/message';
import { Realm } from '../../realm/realm';
import type { Logger } from '../../serviceability/log';
import { refuseForeignRequests, requireUser } from '../guards';
import type { MBeanServer } from '../mbeans/mbean-server';
import { Agent, type Caller } from './agent';
import { toJson } from './json';
import { otherOrigins, shareWithOrigins } from './origins';
import { badRequest, requestAt } from './requests';
import { PASSWORD_FILE, readJmxUsers } from './users';

export interface ListenerSettings {
  readonly hostName: string;
  readonly allowedOrigins: readonly string[];
  /** The folder that holds jmxremote.password and jmxremote.access. */
  readonly usersFolder: string;
}

/** Serves Jolokia's protocol over HTTP to authenticated users. */
export function jolokiaListener(
  mbeans: MBeanServer,
  { hostName, allowedOrigins, usersFolder }: ListenerSettings,
  log: Logger,
): RequestListener {
  const agent = new Agent(mbeans, log);
  const realm = new Realm({
    readUsers: () => readJmxUsers(usersFolder),
    whenUnreadable: (reason) => message('SPCN3010E', { directory: usersFolder }, { reason }),
    report: (problem) => log.report(problem),
  });
  const callerOf = ({ query }: Request, { locals }: Response): Caller => ({
    query,
    mayChange: (locals.roles as string[]).includes('readwrite'),
  });

  const serve = async (request: Request, response: Response): Promise<void> => {
    const caller = callerOf(request, response);
    const send = (answer: unknown): void => void response.type('json').send(toJson(answer));
    if (request.method === 'GET') {
      const { p: written = decodeURIComponent(request.path) } = request.query;
      return send(await agent.answer(requestAt(typeof written === 'string' ? written : ''), caller));
    }
    if (request.method !== 'POST') return void response.set('Allow', 'GET, POST').sendStatus(405);
    const body: unknown = request.body;
    if (!Array.isArray(body)) return send(await agent.answer(body, caller));
    // Answer a bulk request in order, since each request may depend on the one before it.
    const answers: object[] = [];
    for (const each of body) answers.push(await agent.answer(each, caller));
    send(answers);
  };
  const refuseUnreadable: ErrorRequestHandler = (error, _request, response, next) => {
    if (response.headersSent) return next(error);
    response.status(400).json(agent.errorOf(badRequest(reasonOf(error))));
  };

  return express()
    .disable('x-powered-by')
    .disable('etag')
    .use((_request, response, next) => {
      response.set({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' });
      next();
    })
    .use(refuseForeignRequests(hostName, 'api', otherOrigins(allowedOrigins, log)))
    .use(shareWithOrigins(allowedOrigins))
    .use(requireUser({ fileName: PASSWORD_FILE, roles: ['readonly', 'readwrite'], realm }))
    .use('/jolokia', express.json({ type: () => true, limit: '8mb' }), serve)
    .use(
      (_request, response) => void response.status(404).type('text/plain').send('Jolokia is at /jolokia.\n'),
    )
    .use(refuseUnreadable) as RequestListener;
}
