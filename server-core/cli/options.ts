import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { resolveHome } from '../kernel/home/home';
import type { StartOptions } from '../kernel/settings';
import { builtRoot } from '../support/installation';

const DEFAULT_DEBUG_PORT = 8000;
const GUIDE_OPTIONS =
  /^-(clean|debug|suspend|jmxport|keystore|keystorePassword|configDir|immediate|port|home|help|json|follow|lines)(=|$)/;

export interface DesktopOptions extends StartOptions {
  readonly isHomeGiven: boolean;
  /** The files to deploy, as absolute paths. */
  readonly files: readonly string[];
}

type WrittenStartOptions = Omit<StartOptions, 'home' | 'debugPort'> & {
  home?: string;
  debug?: number | true;
};

/** dm Server's guide writes long options with one dash, and Commander needs two. */
export function withTwoDashes(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, index) => (index < end && GUIDE_OPTIONS.test(arg) ? `-${arg}` : arg));
}

export function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('Expected a port number.');
  return Number(text);
}

export function withHomeOptions(command: Command): Command {
  return command
    .option('--home <dir>', 'the server home (default: SERVER_HOME, else your data folder)')
    .option('--configDir <dir>', 'the configuration folder, if it is not config in the home');
}

export function withStartOptions(command: Command): Command {
  return withHomeOptions(command)
    .option('--clean', 'forget deployments and logs first; pickup is deployed afresh')
    .option(
      '--debug [port]',
      `open an inspector for the server (default port: ${DEFAULT_DEBUG_PORT}) and for each application`,
      parsePort,
    )
    .option('--suspend', 'with --debug, wait for a debugger before starting')
    .option('--jmxport <port>', "Jolokia's port, by which 'stop --port' also finds this server", parsePort)
    .option('--keystore <file>', "Jolokia's key and certificate, as JKS, PKCS#12 or PEM")
    .option('--keystorePassword <password>', "the keystore's password (default: changeit)");
}

export function startOptionsOf(command: Command): StartOptions {
  const { home, debug, ...rest } = command.opts<WrittenStartOptions>();
  return { ...rest, home: resolveHome(home), debugPort: debug === true ? DEFAULT_DEBUG_PORT : debug };
}

/** For the desktop app, whose command line also carries Electron's and Chromium's switches. Exits on misuse. */
export function parseDesktopArguments(args: readonly string[]): DesktopOptions {
  const command = withStartOptions(
    new Command('dm-studio').description('Opens dm Studio, and deploys any files that are named.'),
  )
    .allowUnknownOption()
    .allowExcessArguments()
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
  command.parse(withTwoDashes(args), { from: 'user' });
  const isHomeGiven = Boolean(command.opts<WrittenStartOptions>().home ?? process.env.SERVER_HOME);
  return {
    ...startOptionsOf(command),
    isHomeGiven,
    // In a checkout, Electron is given the app's own folder.
    files: command.args
      .filter((word) => !word.startsWith('-'))
      .map(pathOf)
      .filter((file) => file !== builtRoot()),
  };
}

/** Some Linux desktops pass a file to open as a URL. */
function pathOf(word: string): string {
  return word.startsWith('file:///') ? fileURLToPath(word) : path.resolve(word);
}
