import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { message } from '../api/message';
import { readConfig } from '../config/read-config';
import type { Config } from '../config/schemas';
import { DEFAULT_KEYSTORE_PASSWORD } from '../config/servlet-container';
import type { Settings } from '../config/settings';
import { ifPresent } from '../support/files';

/** The guide's options for `startup`. */
export interface StartOptions {
  readonly home: string;
  readonly clean?: boolean;
  /** A relative path starts at the home. */
  readonly configDir?: string;
  /** The port of the core's inspector. If it is set, each region opens an inspector too. */
  readonly debugPort?: number;
  readonly suspend?: boolean;
  readonly jmxport?: number;
  /** A relative path starts at the home. */
  readonly keystore?: string;
  readonly keystorePassword?: string;
}

export function configDirectoryOf(home: string, configDir = 'config'): string {
  return path.resolve(home, configDir);
}

/** Reads the config files, and applies the options to them. */
export async function readSettings(options: StartOptions): Promise<Settings> {
  const { home } = options;
  const directory = configDirectoryOf(home, options.configDir);
  const { config, messages } = await readConfig(directory);
  const { servletContainer } = config.servletContainer;
  const servletConfigDirectory = path.resolve(home, servletContainer.configDir);
  const { pathname } = servletContainer.realm;
  const isDebugging = options.debugPort !== undefined;
  return {
    home,
    config,
    messages: [
      ...((await ifPresent(stat(directory))) ? [] : [message('SPCO0010W', { directory })]),
      ...messages,
      ...(options.suspend && !isDebugging
        ? [message('SPKB3001W', { option: '-suspend' }, { reason: 'It needs -debug.' })]
        : []),
    ],
    directories: {
      config: directory,
      work: path.resolve(home, config.io.io.workDirectory),
      data: path.resolve(home, config.io.io.dataDirectory),
      pickup: path.resolve(home, config.deployer.deployer.pickupDir),
      logs: path.resolve(home, config.serviceability.logs.directory),
      trace: path.resolve(home, config.serviceability.trace.global.directory),
      dump: path.resolve(home, config.serviceability.dump.directory),
    },
    accessLogDirectory: path.resolve(home, servletContainer.logs.accessLogDir),
    servletConfigDirectory,
    usersFile: pathname && path.resolve(servletConfigDirectory, pathname),
    isCleanStart: options.clean ?? false,
    isDebugging,
    passwords: passwordsOf(options, config),
    jmxPort: options.jmxport ?? config.management.jolokia.port,
    jolokia: jolokiaSettingsOf(options, config, directory),
  };
}

function passwordsOf({ keystorePassword }: StartOptions, config: Config): string[] {
  const ofConnectors = config.servletContainer.servletContainer.connectors.flatMap(
    ({ keystorePass, keyPass, truststorePass, secret, requiredSecret }) => [
      keystorePass,
      keyPass,
      truststorePass,
      secret,
      requiredSecret,
    ],
  );
  return [keystorePassword, ...ofConnectors].filter((password) => password !== undefined);
}

function jolokiaSettingsOf(options: StartOptions, config: Config, directory: string): Settings['jolokia'] {
  const { home, jmxport, keystore, keystorePassword = DEFAULT_KEYSTORE_PASSWORD } = options;
  const { enabled, port, address, allowedOrigins } = config.management.jolokia;
  if (!enabled && jmxport === undefined) return undefined;
  // A second instance shares the home's users and key, unless its own folder has them.
  const pathOf = (name: string): string => {
    const own = path.join(directory, 'management', name);
    return existsSync(own) ? own : path.join(configDirectoryOf(home), 'management', name);
  };
  return {
    port: jmxport ?? port,
    address,
    allowedOrigins,
    hostName: config.servletContainer.servletContainer.hostName,
    usersFolder: path.dirname(pathOf('jmxremote.password')),
    keystore: {
      file: keystore === undefined ? pathOf('keystore') : path.resolve(home, keystore),
      password: keystorePassword,
      isDefault: keystore === undefined,
    },
  };
}
