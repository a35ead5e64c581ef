import type { IncomingMessage } from 'node:http';
import { peerOf } from '../../support/peers';
import type { MountedTarget } from '../web-handler';

/** Header names and values, alternating, as in Node's `rawHeaders`. */
export type Fields = readonly string[];

/** Headers that describe one connection, or how a body is framed on it, and so are not forwarded. */
const HOP_BY_HOP = new Set([
  'connection',
  'content-length',
  'keep-alive',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);
/** The proxy passes `Expect` on only while the client waits, and only the container may say how a request arrived. */
const NOT_FOR_THE_APP = /^(expect|host|forwarded|x-forwarded-(for|host|port|proto|prefix|client-cert))$/;

/** Drops the hop-by-hop and `unwanted` headers. The remaining names are returned in lower case. */
export function endToEnd(fields: Fields, unwanted?: RegExp): string[] {
  const kept: string[] = [];
  let named = '';
  for (let at = 0; at < fields.length; at += 2) {
    const name = (fields[at] ?? '').toLowerCase();
    const value = fields[at + 1] ?? '';
    if (name === 'connection' && value !== 'keep-alive') named += `,${value}`;
    else if (!HOP_BY_HOP.has(name) && !unwanted?.test(name)) kept.push(name, value);
  }
  if (!named) return kept;
  const names = named.split(',').map((name) => name.trim().toLowerCase());
  return kept.filter((_each, at) => !names.includes(kept[at - (at % 2)] ?? ''));
}

export function headersForApp(request: IncomingMessage, { prefix }: MountedTarget): string[] {
  const { host = 'localhost', 'x-forwarded-for': earlierHops } = request.headers;
  const { scheme, client, localPort, certificate } = peerOf(request);
  const fields = endToEnd(request.rawHeaders, NOT_FOR_THE_APP);
  fields.push('host', host, 'x-forwarded-host', host);
  fields.push('x-forwarded-for', earlierHops ? `${String(earlierHops)}, ${client}` : client);
  fields.push('x-forwarded-port', String(localPort), 'x-forwarded-proto', scheme);
  if (certificate) fields.push('x-forwarded-client-cert', certificate);
  if (prefix) fields.push('x-forwarded-prefix', prefix);
  return fields;
}

/** Puts the prefix back into the redirects and cookie paths of an app that believes it is at the root. */
export function headersForClient(fields: Fields, host: string | undefined, target: MountedTarget): string[] {
  const returned = endToEnd(fields);
  for (let at = 0; target.prefix && at < returned.length; at += 2) {
    const value = returned[at + 1] ?? '';
    if (returned[at] === 'location') returned[at + 1] = prefixLocation(value, host, target);
    else if (returned[at] === 'set-cookie') returned[at + 1] = prefixCookie(value, target.prefix);
  }
  return returned;
}

function prefixLocation(location: string, host: string | undefined, { prefix, path }: MountedTarget): string {
  const [, origin = '', authority, rest = ''] = /^((?:https?:)?\/\/([^/?#]*))?(.*)$/is.exec(location) ?? [];
  const isOurs = origin ? authority?.toLowerCase() === host?.toLowerCase() : rest.startsWith('/');
  if (!isOurs) return location;
  const local = rest.startsWith('/') ? rest : `/${rest}`;
  // An app's own folder may have the same name as the prefix. A redirect that only adds a slash to the
  // request's path is such a case, and still needs the prefix.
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
