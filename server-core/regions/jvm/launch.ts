import { randomBytes, timingSafeEqual } from 'node:crypto';
import net from 'node:net';
import path from 'node:path';
import { platform } from '../../support/platform';
import { portOf } from '../../support/ports';
import { listen } from '../../support/sockets';
import { inheritedEnvironment } from '../node/executable';
import { SupervisedProcess, type OutputListener } from '../supervised-process';
import { classPathOf } from './compile';
import type { Java } from './find-java';

const DEBUGGER = '-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0';
/** The variables from which Java itself takes options. */
export const OPTION_VARIABLES = ['JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS', '_JAVA_OPTIONS'];

/** The program that a JVM runs: the host, or an executable jar. */
export interface JvmProgram {
  readonly folder: string;
  /** JAVA_OPTS and the application's own options come after these, and so can override them. */
  readonly defaultOptions: readonly string[];
  /** The agent, and then the class or the jar. */
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** For the host, which reads them as JSON. */
  readonly settings: object;
}

export interface Launch {
  readonly java: Java;
  /** The folder of the host and its jars. */
  readonly runtime: string;
  readonly program: JvmProgram;
  /** An application's own, in a JVM of its own. */
  readonly options: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** The JVM options that name an archive of classes. */
  readonly archiveOptions: readonly string[];
  readonly opensDebugger: boolean;
  /** Receives the process's standard streams. */
  readonly onOutput: OutputListener;
}

export interface Launched {
  readonly child: SupervisedProcess;
  /** Resolves when the host has connected, or with `undefined` if the process ends first. */
  readonly channel: Promise<net.Socket | undefined>;
}

/**
 * Java can use neither an inherited pipe nor Windows' named ones, so the host connects to a loopback port and
 * sends a secret.
 */
export async function launchJvm(launch: Launch): Promise<Launched> {
  const { java, runtime, program, options, opensDebugger, onOutput } = launch;
  const secret = randomBytes(24).toString('hex');
  const server = net.createServer({ noDelay: true });
  await listen(server, { port: 0, host: '127.0.0.1' });
  const env = environmentOf(launch);
  const hasLocale = !platform.javaNeedsLocale || ['LC_ALL', 'LC_CTYPE', 'LANG'].some((name) => env[name]);
  // Java refuses a second debugger.
  const ownOptions = [...splitOptions(env.JAVA_OPTS ?? ''), ...options];
  const hasDebugger = ownOptions.some((option) => /^-(agentlib:|Xrun)jdwp/.test(option));
  const child = new SupervisedProcess({
    command: java.command,
    args: [
      ...['-Djava.awt.headless=true', '-Dfile.encoding=UTF-8', '-XX:+ExitOnOutOfMemoryError'],
      ...program.defaultOptions,
      ...launch.archiveOptions,
      ...(opensDebugger && !hasDebugger ? [DEBUGGER] : []),
      ...ownOptions,
      ...program.args,
    ],
    cwd: program.folder,
    env: {
      ...env,
      // With no locale, Java can't open a file that has an accent in its path.
      ...(!hasLocale && { LC_CTYPE: 'C.UTF-8' }),
      PWD: program.folder,
      DM_STUDIO_HOST_PATH: classPathOf(runtime, 'host').join(path.delimiter),
      DM_STUDIO_JVM: JSON.stringify({ port: portOf([server]), secret, ...program.settings }),
    },
    onOutput,
  });
  return { child, channel: acceptHost(server, Buffer.from(secret), child.ended) };
}

/** The options that the JVM gets from its user, by any way. */
export function userOptionsOf(launch: Pick<Launch, 'program' | 'options' | 'env'>): string[] {
  const env = environmentOf(launch);
  return [
    ...[...OPTION_VARIABLES, 'JAVA_OPTS'].flatMap((name) => splitOptions(env[name] ?? '')),
    ...launch.options,
  ];
}

function environmentOf({ program, env }: Pick<Launch, 'program' | 'env'>): NodeJS.ProcessEnv {
  return { ...inheritedEnvironment(), ...program.env, ...env };
}

/** Splits options as a shell would, but keeps backslashes, since Windows' paths have them. */
export function splitOptions(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

async function acceptHost(
  server: net.Server,
  secret: Buffer,
  ended: Promise<unknown>,
): Promise<net.Socket | undefined> {
  const sockets = new Set<net.Socket>();
  const authenticated = new Promise<net.Socket>((resolve) =>
    server.on('connection', (socket) => {
      const check = (): void => {
        const offered = socket.read(secret.length) as Buffer | null;
        if (!offered) return;
        socket.off('readable', check);
        if (offered.length === secret.length && timingSafeEqual(offered, secret)) resolve(socket);
        else socket.destroy();
      };
      sockets.add(socket.on('error', () => socket.destroy()).on('readable', check));
    }),
  );
  const host = await Promise.race([authenticated, ended.then(() => undefined)]);
  server.close();
  for (const socket of sockets) if (socket !== host) socket.destroy();
  return host;
}
