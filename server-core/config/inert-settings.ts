import { isDeepStrictEqual } from 'node:util';
import type { KeyPath } from '../support/json';
import type { Config, ConfigName, ConnectorConfig } from './schemas';

/** Settings that are checked but that no part of the server acts on. */
const unusedSettings: Record<ConfigName, readonly string[]> = {
  serviceability: [],
  servletContainer: [
    'servletContainer.logs',
    'servletContainer.threadPool.minSize',
    'servletContainer.threadPool.keepAlivePeriod',
  ],
  osgi: [],
  management: [],
  deployer: [],
  repository: [],
  io: [],
};

export interface InertSetting {
  readonly path: KeyPath;
  readonly reason?: string;
}

interface Reading<Name extends ConfigName> {
  readonly name: Name;
  readonly written: unknown;
  readonly accepted: Config[Name];
  readonly defaults: Config[Name];
}

export function isPlainHttp({ protocol, scheme, SSLEnabled }: ConnectorConfig): boolean {
  return !/ajp/i.test(protocol) && scheme === 'http' && !SSLEnabled;
}

/** What the file says to no effect. Restating a default is not worth a warning. */
export function findInertSettings<Name extends ConfigName>(reading: Reading<Name>): InertSetting[] {
  const { name, written, accepted, defaults } = reading;
  const changed = unusedSettings[name]
    .map((setting) => setting.split('.'))
    .filter((path) => !isDeepStrictEqual(valueAt(accepted, path), valueAt(defaults, path)))
    .map((path) => ({ path, reason: 'This release does not use it.' }));
  const connectors = 'servletContainer' in accepted ? accepted.servletContainer.connectors : [];
  const unserved = connectors.flatMap((connector, index) =>
    connector.enabled && !isPlainHttp(connector)
      ? [{ path: ['servletContainer', 'connectors', index], reason: 'This release serves plain HTTP only.' }]
      : [],
  );
  const wholes = [...changed, ...unserved];
  const unknown = [...unknownKeys(written, accepted, [])].filter(
    (path) => !wholes.some((whole) => whole.path.every((key, depth) => path[depth] === key)),
  );
  return [...wholes, ...unknown.map((path) => ({ path }))];
}

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (isContainer(value) ? value[key] : undefined), root);
}

function isContainer(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/** The schemas drop keys that they don't know, so those are the ones written but not accepted. */
function* unknownKeys(written: unknown, accepted: unknown, path: KeyPath): Generator<KeyPath> {
  if (!isContainer(written) || !isContainer(accepted)) return;
  for (const [name, value] of Object.entries(written)) {
    const key = Array.isArray(written) ? Number(name) : name;
    if (Object.hasOwn(accepted, key)) yield* unknownKeys(value, accepted[key], [...path, key]);
    else yield [...path, key];
  }
}
