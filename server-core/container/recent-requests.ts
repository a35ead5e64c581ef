import { formatTimestamp } from '../api/log';
import { KEPT_REQUESTS, type RequestInfo } from '../api/requests';
import type { RequestRecord } from './access-log/pattern';
import type { Route } from './web-handler';

const LONGEST_PATH = 500;

/** Few requests are ever looked at, so their time and path are formatted only then. */
type KeptRequest = Omit<RequestInfo, 'timestamp' | 'path'> & Pick<RequestRecord, 'startedAt' | 'url'>;

/** Each application's latest requests, in memory. They outlast a redeploy, and go with the application. */
export class RecentRequests {
  private byApplication = new Map<string, { readonly ring: KeptRequest[]; count: number }>();

  setRoutes(routes: readonly Route[]): void {
    const ids = routes.flatMap(({ owner }) => owner?.id ?? []);
    this.byApplication = new Map(ids.map((id) => [id, this.byApplication.get(id) ?? { ring: [], count: 0 }]));
  }

  add({ method, url, status, startedAt, milliseconds }: RequestRecord, { owner }: Route): void {
    const kept = owner && this.byApplication.get(owner.id);
    if (!kept) return;
    const id = ++kept.count;
    const { revision } = owner;
    kept.ring[(id - 1) % KEPT_REQUESTS] = { id, startedAt, method, url, status, milliseconds, revision };
  }

  /** The oldest comes first. */
  of(applicationId: string): RequestInfo[] {
    return (this.byApplication.get(applicationId)?.ring ?? [])
      .map(({ startedAt, url, ...request }) => ({
        ...request,
        path: withoutValues(url),
        timestamp: formatTimestamp(startedAt),
      }))
      .sort((one, other) => one.id - other.id);
  }
}

/** Hides what may be a secret: the values in the query and in `;jsessionid=`, a parameter with no name, and a login. */
export function withoutValues(url: string): string {
  const shortened = url.length > LONGEST_PATH ? `${url.slice(0, LONGEST_PATH)}…` : url;
  if (shortened.startsWith('/') && !/[?;#]/.test(shortened)) return shortened;
  const [, path = '', query] = /^(?:\w+:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/.exec(shortened) ?? [];
  // Base 64 ends in `=`, so a token with no name could pass for a name with no value.
  const hidden = (parameter: string): string => `${/^[^=]+=(?=[^=])/.exec(parameter)?.[0] ?? ''}…`;
  const plainPath = path.replace(/;([^/;]+)/g, (_, parameter: string) => `;${hidden(parameter)}`);
  return query ? `${plainPath}?${query.split('&').map(hidden).join('&')}` : plainPath;
}
