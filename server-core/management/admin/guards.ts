import net from 'node:net';
import type { Request, RequestHandler, Response } from 'express';
import { isSameSecret } from '../secrets';
import type { User } from './users';

const PUBLISHED_PASSWORD = 'springsource';
const LOOPBACK = /^(::1$|(::ffff:)?127\.)/;
const PROXY_HEADER = /^(forwarded|via|x-forwarded-.*|x-real-ip)$/;

function refuse(response: Response, status: number, explanation: string): void {
  response.status(status).type('text/plain').send(`${explanation}\n`);
}

/** Keeps other sites' pages from driving the console through the user's browser. */
export function refuseForeignRequests(hostName: string): RequestHandler {
  return (request, response, next) => {
    const { host = '', origin, 'sec-fetch-site': site = 'none' } = request.headers;
    const name = host
      .replace(/:\d+$/, '')
      .replace(/^\[(.*)\]$/, '$1')
      .toLowerCase();
    // An address can't be rebound to us by someone else's DNS, as a name can.
    if (name !== 'localhost' && name !== hostName.toLowerCase() && !net.isIP(name)) {
      return refuse(response, 403, "Unknown host. Set 'hostName' in servletContainer.config to allow it.");
    }
    const isForeignOrigin = origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
    const isForeignWrite = request.method !== 'GET' && site !== 'same-origin' && site !== 'none';
    if (isForeignOrigin || isForeignWrite)
      return refuse(response, 403, 'Requests from other sites are refused.');
    next();
  };
}

export function requireAdmin(loadUsers: () => Promise<readonly User[]>): RequestHandler {
  return async (request, response, next) => {
    const encoded = /^Basic (.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    const [, name, password = ''] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
    const user = name === undefined ? undefined : (await loadUsers()).find((each) => each.name === name);
    if (!user || !isSameSecret(password, user.password)) {
      response.set('WWW-Authenticate', 'Basic realm="dm Studio", charset="UTF-8"');
      return refuse(response, 401, 'Sign in as a user from tomcat-users.xml.');
    }
    if (!user.roles.includes('admin')) return refuse(response, 403, "This user lacks the role 'admin'.");
    if (password === PUBLISHED_PASSWORD && !isDirectAndLocal(request)) {
      return refuse(
        response,
        403,
        'The default password works only on this machine. Change it in tomcat-users.xml.',
      );
    }
    next();
  };
}

function isDirectAndLocal({ socket, headers }: Request): boolean {
  return (
    LOOPBACK.test(socket.remoteAddress ?? '') && !Object.keys(headers).some((name) => PROXY_HEADER.test(name))
  );
}
