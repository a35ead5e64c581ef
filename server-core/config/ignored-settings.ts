import { isContainer } from '../support/objects';
import { valueAt, type KeyPath } from './key-path';
import type { Config, ConfigName } from './schemas';
import {
  AJP_SECRET_KEYS,
  protocolOf,
  TLS_KEYS,
  TOMCAT_KEYS,
  tomcatSettingsOf,
  type ConnectorConfig,
} from './servlet-container';

/** The keys that only one kind of connector acts on. */
const OWN_KEYS = { https: TLS_KEYS, ajp: [...AJP_SECRET_KEYS, 'packetSize'] };

const SERVERS_PROPERTIES = [
  'org.osgi.framework.storage',
  'org.osgi.framework.bsnversion',
  'eclipse.bundle.setTCCL',
];

export interface IgnoredSetting {
  readonly path: KeyPath;
  readonly reason?: string;
}

/** Finds the settings in a config file that have no effect. */
export function findIgnoredSettings(written: unknown, accepted: Config[ConfigName]): IgnoredSetting[] {
  const known = [
    ...('servletContainer' in accepted ? ignoredInContainer(written, accepted.servletContainer) : []),
    ...('frameworkProperties' in accepted ? ignoredInFramework(accepted.frameworkProperties) : []),
  ];
  const unknown = [...unknownKeys(written, accepted, [])].filter(
    (path) => !known.some((setting) => setting.path.every((key, depth) => path[depth] === key)),
  );
  return [...known, ...unknown.map((path) => ({ path }))];
}

function ignoredInContainer(
  written: unknown,
  { connectors, cluster }: Config['servletContainer']['servletContainer'],
): IgnoredSetting[] {
  const misplaced = (connector: ConnectorConfig, index: number): IgnoredSetting[] =>
    Object.entries(OWN_KEYS)
      .filter(([protocol]) => protocol !== protocolOf(connector))
      .flatMap(([protocol, keys]) =>
        keys.map((key) => ({
          path: ['servletContainer', 'connectors', index, key],
          reason: `It is for an ${protocol.toUpperCase()} connector.`,
        })),
      )
      .filter(({ path }) => valueAt(written, path) !== undefined);
  const inEffect = tomcatSettingsOf(connectors);
  const overruled = (connector: ConnectorConfig, index: number): IgnoredSetting[] =>
    TOMCAT_KEYS.filter(
      (key) => connector.enabled && connector[key] !== undefined && String(connector[key]) !== inEffect[key],
    ).map((key) => ({
      path: ['servletContainer', 'connectors', index, key],
      reason: "An earlier connector has another value, and Tomcat's settings hold for all connectors.",
    }));
  const reason = `Tomcat's multicast clustering is not here. For sessions and a farm on Redis, write "cluster": { "redis": "redis://host:6379" }; see docs/clustering.md.`;
  return [
    ...connectors.flatMap(misplaced),
    ...connectors.flatMap(overruled),
    ...(cluster && !cluster.redis ? [{ path: ['servletContainer', 'cluster'], reason }] : []),
  ];
}

function ignoredInFramework(properties: Config['osgi']['frameworkProperties']): IgnoredSetting[] {
  return SERVERS_PROPERTIES.filter((key) => key in properties).map((key) => ({
    path: ['frameworkProperties', key],
    reason: 'The server sets it, and cannot run with another value.',
  }));
}

/** The schemas drop keys that they don't know, so an unknown key is one that was written but not accepted. */
function* unknownKeys(written: unknown, accepted: unknown, path: KeyPath): Generator<KeyPath> {
  if (!isContainer(written) || !isContainer(accepted)) return;
  for (const [name, value] of Object.entries(written)) {
    const key = Array.isArray(written) ? Number(name) : name;
    if (Object.hasOwn(accepted, key)) yield* unknownKeys(value, accepted[key], [...path, key]);
    else yield [...path, key];
  }
}
