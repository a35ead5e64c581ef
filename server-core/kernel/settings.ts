import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { message, type Message } from '../api/message';
import { readConfig } from '../config/read-config';
import type { Config } from '../config/schemas';
import { DEFAULT_KEYSTORE_PASSWORD } from '../config/servlet-container';
import type { JolokiaSettings } from '../management/jolokia/jolokia';
import { ifPresent } from '../support/files';

/** The guide's options for `startup`. */
export interface StartOptions {
  readonly home: string;
  readonly clean?: boolean;
  /** A relative path starts at the home. */
  readonly configDir?: string;
  /** The core's inspector. With it, each region opens one too. */
  readonly debugPort?: number;
  readonly suspend?: boolean;
  readonly jmxport?: number;
  /** A relative path starts at the home. */
  readonly keystore?: string;
  readonly keystorePassword?: string;
}

export interface Settings {
  readonly home: string;
  readonly config: Config;
  /** What is wrong with the configuration and options, or has no effect. */
  readonly messages: readonly Message[];
  readonly directories: Readonly<Record<'config' | 'work' | 'pickup' | 'logs' | 'trace' | 'dump', string>>;
  readonly accessLogDirectory: string;
  /** Tomcat's users and defaults. A connector's relative paths start here too. */
  readonly servletConfigDirectory: string;
  readonly usersFile: string;
  /** Absent if it is turned off. */
  readonly jolokia?: JolokiaSettings;
}

export function configDirectoryOf(home: string, configDir = 'config'): string {
  return path.resolve(home, configDir);
}

/** The configuration, with its paths made absolute. */
export async function readSettings(options: StartOptions): Promise<Settings> {
  const { home } = options;
  const directory = configDirectoryOf(home, options.configDir);
  const { config, messages } = await readConfig(directory);
  const { servletContainer } = config.servletContainer;
  const servletConfigDirectory = path.resolve(home, servletContainer.configDir);
  const isSuspendIdle = options.suspend && options.debugPort === undefined;
  return {
    home,
    config,
    messages: [
      ...((await ifPresent(stat(directory))) ? [] : [message('SPCO0010W', { directory })]),
      ...messages,
      ...(isSuspendIdle
        ? [message('SPKB3001W', { option: '-suspend' }, { reason: 'It needs -debug.' })]
        : []),
    ],
    directories: {
      config: directory,
      work: path.resolve(home, config.io.io.workDirectory),
      pickup: path.resolve(home, config.deployer.deployer.pickupDir),
      logs: path.resolve(home, config.serviceability.logs.directory),
      trace: path.resolve(home, config.serviceability.trace.global.directory),
      dump: path.resolve(home, config.serviceability.dump.directory),
    },
    accessLogDirectory: path.resolve(home, servletContainer.logs.accessLogDir),
    servletConfigDirectory,
    usersFile: path.resolve(servletConfigDirectory, servletContainer.realm.pathname),
    jolokia: jolokiaSettingsOf(options, config, directory),
  };
}

function jolokiaSettingsOf(
  options: StartOptions,
  config: Config,
  directory: string,
): JolokiaSettings | undefined {
  const { home, jmxport, keystore, keystorePassword = DEFAULT_KEYSTORE_PASSWORD } = options;
  const { enabled, port, address } = config.management.jolokia;
  if (!enabled && jmxport === undefined) return undefined;
  // A second instance shares the home's users and key, unless its own folder has them.
  const placeOf = (name: string): string => {
    const own = path.join(directory, 'management', name);
    return existsSync(own) ? own : path.join(configDirectoryOf(home), 'management', name);
  };
  return {
    port: jmxport ?? port,
    address,
    hostName: config.servletContainer.servletContainer.hostName,
    usersFolder: path.dirname(placeOf('jmxremote.password')),
    keystore: {
      file: keystore === undefined ? placeOf('keystore') : path.resolve(home, keystore),
      password: keystorePassword,
      isDefault: keystore === undefined,
    },
  };
}
