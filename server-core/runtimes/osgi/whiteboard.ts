import { message, type Message } from '../../api/message';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import type { JvmState } from '../../regions/jvm/protocol';

const RUNTIME =
  /^org\.osgi\.service\.(http|servlet)\.runtime\.HttpServiceRuntime$|^org\.osgi\.service\.http\.HttpService$/;
const PATTERN = /^osgi\.http\.whiteboard\.(servlet|filter|resource)\.(pattern|regex)$/;
const SERVLET = /^(javax|jakarta)\.servlet\.(Servlet|http\.HttpServlet)$/;

/** Warns of servlets that are registered for an HTTP whiteboard when none runs, since nothing will ever call them. */
export function findUnservedServlets(members: readonly InstalledBundle[], { services }: JvmState): Message[] {
  if (services.some(({ names }) => names.some((name) => RUNTIME.test(name)))) return [];
  return members.flatMap(({ id, bundle }) => {
    const patterns = services
      .filter(({ bundleId }) => bundleId === id)
      .flatMap(({ names, properties }) =>
        Object.entries(properties)
          .filter(
            ([key]) => PATTERN.test(key) || (key === 'alias' && names.some((name) => SERVLET.test(name))),
          )
          .flatMap(([, value]) => value),
      );
    return patterns.length > 0
      ? message('SPDE3134W', { module: bundle.name, patterns: patterns.join(', ') })
      : [];
  });
}
