import { stat } from 'node:fs/promises';
import path from 'node:path';
import { message, type Message } from '../api/message';
import { readConfig } from '../config/read-config';
import type { Config } from '../config/schemas';
import { ifPresent } from '../support/files';

/** The guide's options for `startup`. */
export interface StartOptions {
  readonly home: string;
  readonly clean?: boolean;
  /** A relative path starts at the home. */
  readonly configDir?: string;
  readonly jmxport?: number;
  readonly keystore?: string;
  readonly keystorePassword?: string;
}

export interface Settings {
  readonly home: string;
  readonly config: Config;
  /** What is wrong with the configuration and options, or has no effect. */
  readonly messages: readonly Message[];
  readonly directories: Readonly<Record<'config' | 'work' | 'pickup' | 'logs' | 'trace' | 'dump', string>>;
  readonly usersFile: string;
}

export const DEFAULT_JMX_PORT = 9875;

export function configDirectoryOf(home: string, configDir = 'config'): string {
  return path.resolve(home, configDir);
}

/** The configuration, with its paths made absolute. */
export async function readSettings(options: StartOptions): Promise<Settings> {
  const { home } = options;
  const directory = configDirectoryOf(home, options.configDir);
  const { config, messages } = await readConfig(directory);
  const { servletContainer } = config.servletContainer;
  const idleOptions = (['jmxport', 'keystore', 'keystorePassword'] as const).filter(
    (name) => options[name] !== undefined,
  );
  return {
    home,
    config,
    messages: [
      ...((await ifPresent(stat(directory))) ? [] : [message('SPCO0010W', { directory })]),
      ...messages,
      ...idleOptions.map((name) => message('SPKB3001W', { option: `-${name}` })),
    ],
    directories: {
      config: directory,
      work: path.resolve(home, config.io.io.workDirectory),
      pickup: path.resolve(home, config.deployer.deployer.pickupDir),
      logs: path.resolve(home, config.serviceability.logs.directory),
      trace: path.resolve(home, config.serviceability.trace.global.directory),
      dump: path.resolve(home, config.serviceability.dump.directory),
    },
    usersFile: path.resolve(home, servletContainer.configDir, servletContainer.realm.pathname),
  };
}
