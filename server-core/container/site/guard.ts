import type { IncomingMessage, ServerResponse } from 'node:http';
import type { WebDescriptor } from '../../api/web-descriptor';
import type { Realm } from '../../realm/realm';
import { peerOf } from '../../support/peers';
import { accessRuleFor } from './constraints';

export interface Refusal {
  readonly status: number;
  readonly explanation: string;
}

/**
 * Checks the constraints for each of the `paths` that name the requested file, and sets the headers of any
 * refusal.
 */
export async function refusalOf(
  request: IncomingMessage,
  response: ServerResponse,
  paths: readonly string[],
  descriptor: WebDescriptor,
  realm: Realm,
): Promise<Refusal | undefined> {
  const rules = paths.map((path) => accessRuleFor(descriptor, request.method ?? 'GET', path));
  const { scheme, redirectPort } = peerOf(request);
  if (scheme !== 'https' && rules.some(({ isConfidential }) => isConfidential)) {
    const host = /^([\w.-]+|\[[\da-f:]+\])(:\d*)?$/i.exec(request.headers.host ?? '')?.[1];
    if (!host || !redirectPort) return { status: 403, explanation: 'This is served only over HTTPS.' };
    const target = (request.url ?? '').replace(/^https?:\/\/[^/]*/i, '');
    response.setHeader(
      'Location',
      `https://${host}${redirectPort === 443 ? '' : `:${redirectPort}`}${target}`,
    );
    return { status: 302, explanation: 'This is served over HTTPS.' };
  }
  const wanted = rules.flatMap(({ roles }) => (roles ? [roles] : []));
  if (wanted.length === 0) return undefined;
  response.setHeader('Cache-Control', 'private');
  if (wanted.some((roles) => roles.length === 0))
    return { status: 403, explanation: 'Nobody may have this.' };
  if (!descriptor.login)
    return { status: 403, explanation: 'This needs a role, and web.xml has no <login-config>.' };
  const authResult = await realm.checkBasic(request);
  if (typeof authResult === 'string') {
    const name = (descriptor.login.realmName ?? 'Authentication required').replace(/[^ -~]|["\\]/g, '_');
    response.setHeader('WWW-Authenticate', `Basic realm="${name}", charset="UTF-8"`);
    return { status: 401, explanation: 'Sign in to see this.' };
  }
  const allowsUser = (roles: readonly string[]): boolean =>
    roles.some((role) => role === '**' || authResult.roles.includes(role));
  return wanted.every(allowsUser) ? undefined : { status: 403, explanation: 'This user lacks the role.' };
}

/** True if anyone may `GET` the file that `paths` name, on any connector. */
export function isOpenToAll(paths: readonly string[], descriptor: WebDescriptor): boolean {
  const rules = paths.map((path) => accessRuleFor(descriptor, 'GET', path));
  return rules.every(({ roles, isConfidential }) => !roles && !isConfidential);
}
