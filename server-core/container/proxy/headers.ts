import type { IncomingMessage } from 'node:http';
import { arrivalOf } from '../../support/peers';
import type { MountedTarget } from '../web-handler';

export type Headers = Record<string, string | string[] | undefined>;

const HOP_BY_HOP = new Set([
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);
/** The container has answered `Expect`, and only the container may say how a request arrived. */
const NOT_FOR_THE_APP = /^(expect|forwarded|x-forwarded-(host|port|proto|prefix|client-cert))$/;

export function endToEnd(headers: Headers, unwanted?: RegExp): Headers {
  const named = String(headers.connection ?? '')
    .toLowerCase()
    .split(/\s*,\s*/);
  const kept: Headers = {};
  for (const name in headers) {
    if (!HOP_BY_HOP.has(name) && !named.includes(name) && !unwanted?.test(name)) kept[name] = headers[name];
  }
  return kept;
}

export function headersForApp(request: IncomingMessage, { prefix }: MountedTarget): Headers {
  const { headers } = request;
  const { scheme, client, localPort, certificate } = arrivalOf(request);
  const forwarded = endToEnd(headers, NOT_FOR_THE_APP);
  const host = headers.host ?? 'localhost';
  const earlierHops = headers['x-forwarded-for'];
  forwarded.host = host;
  forwarded['x-forwarded-for'] = earlierHops ? `${String(earlierHops)}, ${client}` : client;
  forwarded['x-forwarded-host'] = host;
  forwarded['x-forwarded-port'] = String(localPort);
  forwarded['x-forwarded-proto'] = scheme;
  if (certificate) forwarded['x-forwarded-client-cert'] = certificate;
  if (prefix) forwarded['x-forwarded-prefix'] = prefix;
  return forwarded;
}

/** Puts the prefix back into the redirects and cookie paths of an app that believes it is at the root. */
export function headersForClient(headers: Headers, host: string | undefined, target: MountedTarget): Headers {
  const returned = endToEnd(headers);
  if (!target.prefix) return returned;
  const { location, 'set-cookie': cookies } = returned;
  if (typeof location === 'string') returned.location = prefixLocation(location, host, target);
  if (cookies) returned['set-cookie'] = [cookies].flat().map((cookie) => prefixCookie(cookie, target.prefix));
  return returned;
}

function prefixLocation(location: string, host: string | undefined, { prefix, path }: MountedTarget): string {
  const [, origin = '', authority, rest = ''] = /^((?:https?:)?\/\/([^/?#]*))?(.*)$/is.exec(location) ?? [];
  const isOurs = origin ? authority?.toLowerCase() === host?.toLowerCase() : rest.startsWith('/');
  if (!isOurs) return location;
  const local = rest.startsWith('/') ? rest : `/${rest}`;
  // An app's own folder may share the prefix's name: adding a slash to the request's path gives that away.
  const addsSlash = local.split('?', 1)[0] === `${path}/`;
  return isUnder(prefix, local) && !addsSlash ? location : origin + prefix + local;
}

function prefixCookie(cookie: string, prefix: string): string {
  // Browsers drop a __Host- cookie whose path is not "/".
  if (cookie.startsWith('__Host-')) return cookie;
  return cookie.replace(/(;\s*path\s*=\s*)(\/[^;]*)/i, (whole, attribute: string, path: string) => {
    if (isUnder(prefix, path)) return whole;
    return attribute + prefix.replaceAll(';', '%3B') + (path.trim() === '/' ? '' : path);
  });
}

export function isUnder(prefix: string, path: string): boolean {
  return path.startsWith(prefix) && /^([/?#]|$)/.test(path.slice(prefix.length));
}
