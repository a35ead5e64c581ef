import { randomBytes, timingSafeEqual } from 'node:crypto';
import net from 'node:net';
import path from 'node:path';
import { CONTAINER_CONTRACTS, CONTAINER_EXPORTS } from '../../osgi/container-packages';
import { EXTRA_CAPABILITIES, EXTRA_PACKAGES } from '../../osgi/system-bundle';
import { portOf } from '../../support/ports';
import { listen } from '../../support/sockets';
import { inheritedEnvironment } from '../node/executable';
import { SupervisedProcess, type OutputListener } from '../supervised-process';
import { agentOption } from './agent-jar';
import { classPathOf } from './compile';
import type { Java } from './find-java';

/**
 * The packages that Tomcat's own scripts open. Tomcat needs them to free an application, and applications
 * have come to expect them.
 */
const OPENED_PACKAGES = [
  'java.lang',
  'java.lang.reflect',
  'java.io',
  'java.net',
  'java.util',
  'java.util.concurrent',
];

export interface Launch {
  readonly java: Java;
  readonly runtime: string;
  /** The JVM's working directory and `catalina.base`. */
  readonly folder: string;
  /** Holds Equinox's storage and Tomcat's work folders, for this run only. */
  readonly scratch: string;
  readonly opensDebugger: boolean;
  readonly findsDeadlocks: boolean;
  readonly frameworkProperties: Readonly<Record<string, string>>;
  /** Receives output that bypasses System.out, such as the JVM's own messages. */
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
  const { java, runtime, folder, opensDebugger, onOutput } = launch;
  const agent = await agentOption(runtime, folder);
  const secret = randomBytes(24).toString('hex');
  const server = net.createServer({ noDelay: true });
  await listen(server, { port: 0, host: '127.0.0.1' });
  const hasLocale =
    process.platform !== 'linux' || ['LC_ALL', 'LC_CTYPE', 'LANG'].some((name) => process.env[name]);
  const child = new SupervisedProcess({
    command: java.command,
    args: [
      ...['-Djava.awt.headless=true', '-Dfile.encoding=UTF-8', '-XX:+ExitOnOutOfMemoryError'],
      ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
      ...(opensDebugger ? ['-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0'] : []),
      ...splitOptions(process.env.JAVA_OPTS ?? ''),
      agent,
      ...['-cp', classPathOf(runtime, 'host').join(path.delimiter), 'dmstudio.host.Main'],
    ],
    cwd: folder,
    env: {
      ...inheritedEnvironment(),
      // With no locale, Java can't open a file that has an accent in its path.
      ...(!hasLocale && { LC_CTYPE: 'C.UTF-8' }),
      DM_STUDIO_JVM: JSON.stringify({ port: portOf([server]), secret, ...settingsOf(launch) }),
    },
    onOutput,
  });
  return { child, channel: acceptHost(server, Buffer.from(secret), child.ended) };
}

/** Splits options as a shell would, but keeps backslashes, since Windows' paths have them. */
export function splitOptions(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function settingsOf({ runtime, folder, scratch, findsDeadlocks, frameworkProperties }: Launch): object {
  const extended = (key: string, own: string): Record<string, string> => ({
    [key]: [own, frameworkProperties[key]].filter(Boolean).join(),
  });
  return {
    folder,
    scratch,
    findsDeadlocks,
    framework: classPathOf(runtime, 'osgi'),
    tomcats: { javax: classPathOf(runtime, 'javax'), jakarta: classPathOf(runtime, 'jakarta') },
    frameworkProperties: {
      // The kernel's journal is the only state, and a hung activator must not delay its uninstall long.
      'eclipse.stateSaveDelayInterval': '-1',
      'osgi.module.lock.timeout': '5',
      'eclipse.log.enabled': 'false',
      ...frameworkProperties,
      ...extended(EXTRA_PACKAGES, CONTAINER_EXPORTS),
      ...extended(EXTRA_CAPABILITIES, CONTAINER_CONTRACTS),
      // The rest are not the user's to set, as `config/ignored-settings.ts` tells them.
      'org.osgi.framework.storage': path.join(scratch, 'equinox'),
      // Two revisions of a bundle run side by side during a redeploy.
      'org.osgi.framework.bsnversion': 'multiple',
      // An activator runs with the context class loader that the host chose.
      'eclipse.bundle.setTCCL': 'false',
    },
  };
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
