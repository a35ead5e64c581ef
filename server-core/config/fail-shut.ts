/** A mistake in a setting that guards something closes that thing, since the default may be more open than was meant. */
import type { KeyPath } from './key-path';
import type { Config, ConfigName } from './schemas';
import { AJP_SECRET_KEYS, TLS_KEYS, type ConnectorConfig } from './servlet-container';

interface Guard<Value> {
  /** The guarding settings, with `*` for any entry of a list. A mistake in a group around one counts too. */
  readonly settings: readonly string[];
  /** Ends the sentence "Until this is corrected, ...". */
  readonly outcome: string;
  /** Absent if leaving the wrong value out is enough. `at` is the mistake's place among the entries that were kept. */
  readonly close?: (config: Value, at: KeyPath) => void;
}

const CONNECTOR_KEYS: readonly (keyof ConnectorConfig)[] = [
  'enabled',
  'port',
  'address',
  'protocol',
  'scheme',
  'secure',
  'SSLEnabled',
  ...TLS_KEYS,
  ...AJP_SECRET_KEYS,
  'encodedReverseSolidusHandling',
];

/** The first guard that a mistake touches is the one that acts, so a file's widest comes first. */
const guards: { readonly [Name in ConfigName]?: readonly Guard<Config[Name]>[] } = {
  osgi: [
    {
      settings: ['osgiConsole.enabled', 'osgiConsole.port'],
      outcome: 'the console stays closed',
      close: ({ osgiConsole }) => (osgiConsole.enabled = false),
    },
  ],
  management: [
    {
      settings: ['jolokia.enabled', 'jolokia.port', 'jolokia.address'],
      outcome: 'Jolokia stays closed unless -jmxport is given',
      close: ({ jolokia }) => (jolokia.enabled = false),
    },
    { settings: ['jolokia.allowedOrigins'], outcome: 'Jolokia refuses every other origin' },
    { settings: ['jolokia.allowedOrigins.*'], outcome: 'Jolokia refuses that origin' },
  ],
  servletContainer: [
    {
      // configDir holds the users, the keys and the constraints of every WAR.
      settings: ['servletContainer.connectors', 'servletContainer.configDir'],
      outcome: 'every connector stays closed',
      close: ({ servletContainer }) => (servletContainer.connectors = []),
    },
    { settings: ['servletContainer.connectors.*'], outcome: 'that connector stays closed' },
    {
      settings: CONNECTOR_KEYS.map((key) => `servletContainer.connectors.*.${key}`),
      outcome: 'that connector stays closed',
      close({ servletContainer }, [, , index]) {
        const connector = servletContainer.connectors[Number(index)];
        if (connector) connector.enabled = false;
      },
    },
    {
      // Without `digest`, a stored hash would itself pass as the password.
      settings: ['servletContainer.realm.pathname', 'servletContainer.realm.digest'],
      outcome: 'nobody can sign in to /admin or to an application',
      close: ({ servletContainer }) => (servletContainer.realm.pathname = undefined),
    },
    {
      settings: ['servletContainer.hostName'],
      outcome: '/admin and Jolokia answer only to localhost and IP addresses',
    },
    {
      settings: ['servletContainer.allowedHosts'],
      outcome: 'applications answer only to localhost, IP addresses and hostName',
      close: ({ servletContainer }) => (servletContainer.allowedHosts = []),
    },
    { settings: ['servletContainer.allowedHosts.*'], outcome: 'that host is refused' },
    {
      // The default name may be another cluster's, whose farm this server would then run.
      settings: ['servletContainer.cluster.redis', 'servletContainer.cluster.name'],
      outcome: 'this server joins no cluster',
      close: ({ servletContainer }) => (servletContainer.cluster = undefined),
    },
  ],
  deployer: [
    {
      settings: ['deployer.bundleSearchSeconds'],
      outcome: 'Maven repositories are searched for missing bundles only on request',
      close: ({ deployer }) => (deployer.bundleSearchSeconds = 0),
    },
  ],
};

/**
 * Closes, in `config`, whatever the setting at `at` guards, and returns a sentence that says so. An empty path
 * stands for the whole file.
 */
export function failShut<Name extends ConfigName>(
  name: Name,
  config: Config[Name],
  at: KeyPath,
): string | undefined {
  const isAtOrAround = (setting: string): boolean => {
    const keys = setting.split('.');
    return at.every((key, depth) => keys[depth] === (typeof key === 'number' ? '*' : key));
  };
  const guard = guards[name]?.find(({ settings }) => settings.some(isAtOrAround));
  guard?.close?.(config, at);
  return guard && `Until this is corrected, ${guard.outcome}.`;
}
