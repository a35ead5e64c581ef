import net from 'node:net';
import type { RequestHandler, Response } from 'express';
import { reasonOf } from '../api/failure';
import { isDirectAndLocal } from '../support/peers';
import { isSameSecret } from './secrets';

const PUBLISHED_PASSWORD = 'springsource';

export interface User {
  readonly name: string;
  readonly password: string;
  readonly roles: readonly string[];
}

export interface Realm {
  /** Where its users are, for messages. */
  readonly fileName: string;
  /** One of them is needed. */
  readonly roles: readonly string[];
  readonly loadUsers: () => Promise<readonly User[]>;
}

function refuse(response: Response, status: number, explanation: string): void {
  response.status(status).type('text/plain').send(`${explanation}\n`);
}

/**
 * Keeps other sites' pages from driving the server through the user's browser. A link from one may lead to a page, but
 * not to an API where a GET can change things.
 */
export function refuseForeignRequests(hostName: string, kind: 'pages' | 'api'): RequestHandler {
  return (request, response, next) => {
    const { host = '', origin, referer, 'sec-fetch-site': site = 'none' } = request.headers;
    const name = host
      .replace(/:\d+$/, '')
      .replace(/^\[(.*)\]$/, '$1')
      .toLowerCase();
    // An address can't be rebound to us by someone else's DNS, as a name can.
    if (name !== 'localhost' && name !== hostName.toLowerCase() && !net.isIP(name)) {
      return refuse(response, 403, "Unknown host. Set 'hostName' in servletContainer.config to allow it.");
    }
    const isForeignOrigin = origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
    const hasForeignReferrer =
      referer !== undefined && (!URL.canParse(referer) || new URL(referer).host !== host);
    const isFromElsewhere =
      (site !== 'same-origin' && site !== 'none') || (kind === 'api' && hasForeignReferrer);
    if (isForeignOrigin || (isFromElsewhere && (kind === 'api' || request.method !== 'GET')))
      return refuse(response, 403, 'Requests from other sites are refused.');
    next();
  };
}

/** Leaves the user's roles in `response.locals.roles`. */
export function requireUser({ fileName, roles, loadUsers }: Realm): RequestHandler {
  return async (request, response, next) => {
    const encoded = /^Basic (.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    const [, name, password = ''] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
    const user = name === undefined ? undefined : userWith(await loadUsers(), name, password);
    if (!user) {
      response.set('WWW-Authenticate', 'Basic realm="dm Studio", charset="UTF-8"');
      return refuse(response, 401, `Sign in as a user from ${fileName}.`);
    }
    if (!roles.some((role) => user.roles.includes(role)))
      return refuse(response, 403, `This user lacks the role '${roles.join("' or '")}'.`);
    if (password === PUBLISHED_PASSWORD && !isDirectAndLocal(request)) {
      return refuse(
        response,
        403,
        `The default password works only on this machine. Change it in ${fileName}.`,
      );
    }
    response.locals.roles = user.roles;
    next();
  };
}

/** For a servlet's security constraints. Nothing if the user may not sign in. */
export function rolesOf(
  users: readonly User[],
  name: string,
  password: string,
  isLocal: boolean,
): readonly string[] | undefined {
  return password === PUBLISHED_PASSWORD && !isLocal ? undefined : userWith(users, name, password)?.roles;
}

function userWith(users: readonly User[], name: string, password: string): User | undefined {
  const user = users.find((each) => each.name === name);
  return user && isSameSecret(password, user.password) ? user : undefined;
}

/** While the users can't be read there are none, and each new reason is reported once. */
export function usersOrNone(
  read: () => Promise<User[]>,
  report: (reason: string) => void,
): Realm['loadUsers'] {
  let lastReason: string | undefined;
  return async () => {
    try {
      const users = await read();
      lastReason = undefined;
      return users;
    } catch (error) {
      const reason = reasonOf(error);
      if (reason !== lastReason) report(reason);
      lastReason = reason;
      return [];
    }
  };
}
