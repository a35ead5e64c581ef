import type { Message } from '../api/message';
import type { Keystore } from '../support/keystore/keystore';
import type { Config } from './schemas';

/** All that decides how a server runs: its config files and its start options, with every path absolute. */
export interface Settings {
  readonly home: string;
  readonly config: Config;
  /** Errors and warnings about the config files and the options. */
  readonly messages: readonly Message[];
  readonly directories: Readonly<
    Record<'config' | 'work' | 'data' | 'pickup' | 'logs' | 'trace' | 'dump', string>
  >;
  readonly accessLogDirectory: string;
  /** Holds Tomcat's users and defaults. A connector's relative paths start here too. */
  readonly servletConfigDirectory: string;
  /** Absent if the realm's settings are wrong, so that nobody can sign in. */
  readonly usersFile?: string;
  /** `-clean`: the work area, the logs and the dumps of earlier runs are removed. */
  readonly isCleanStart: boolean;
  /** `-debug`: the core, each region and the JVM accept a debugger. */
  readonly isDebugging: boolean;
  /** The passwords in the options and the connectors, which a dump must hide. */
  readonly passwords: readonly string[];
  /** Identifies the server to `shutdown -jmxport`, even while Jolokia is turned off. */
  readonly jmxPort: number;
  /** Absent if Jolokia is turned off. */
  readonly jolokia?: {
    readonly port: number;
    readonly address?: string;
    readonly hostName: string;
    readonly allowedOrigins: readonly string[];
    readonly usersFolder: string;
    readonly keystore: Keystore;
  };
}
