import type { Route } from '../container/web-handler';
import type { AdminOptions } from '../management/admin/admin-console';
import { onFirstRequest } from '../management/on-first-request';
import type { Logger } from '../serviceability/log';

/** Serves the admin console at `/admin`. The console's code is loaded at the first request. */
export function createAdminRoute(options: AdminOptions, log: Logger): Route {
  const serve = onFirstRequest(
    async () => (await import('../management/admin/admin-console')).adminConsole(options),
    log.reportError,
  );
  return {
    name: 'the admin console',
    contextPath: '/admin',
    skipsQueues: true,
    handler: {
      handle: (request, response, target) =>
        serve(Object.assign(request, { url: target.path + target.query }), response),
    },
  };
}
