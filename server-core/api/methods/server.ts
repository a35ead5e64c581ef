import { z } from 'zod';
import type { NodeInfo } from '../cluster';
import type { Message } from '../message';
import type { ServerFacts, ServerInfo } from '../server-state';
import { takes, text } from './method';

const configFile = { name: text, text: z.string() };

export const ownMethods = {
  getServer: takes({}).returns<ServerInfo>(),
  getServerFacts: takes({}).returns<ServerFacts>(),
  /**
   * Retries a connector whose port could not be opened, on `port`. The change lasts until the server stops.
   */
  reopenConnector: takes({ index: z.int().min(0), port: z.int().min(0).max(65535) }).returns(),
  listNodes: takes({}).returns<readonly NodeInfo[]>(),
  shutdown: takes({ immediate: z.boolean().optional() }).returns(),
  /** Runs one command line of the telnet console. */
  runConsole: takes({ line: z.string() }).returns<readonly string[]>(),
  readConfigFile: takes({ name: text }).returns<string>(),
  /** Returns the errors and warnings in the given text. */
  checkConfigFile: takes(configFile).returns<readonly Message[]>(),
  /**
   * Refused if the text has errors, or if the file no longer matches `basedOn`. Only the repository's
   * configuration applies before a restart.
   */
  saveConfigFile: takes({ ...configFile, basedOn: z.string() }).returns(),
};
