/** How a JVM is told to run an executable jar, and the jar which port to use. */
import { agentOption } from '../../regions/jvm/agent-jar';
import type { JvmProgram } from '../../regions/jvm/launch';
import type { RuntimeFolders } from '../../regions/jvm/runtime-copy';
import type { SystemProperties } from './spring-boot';

const LOOPBACK = '127.0.0.1';
/** As Spring Boot, Helidon, Micronaut, Quarkus, Play and Jetty's own launcher name them. */
const PORT_PROPERTIES = [
  'server.port',
  'micronaut.server.port',
  'quarkus.http.port',
  'http.port',
  'jetty.http.port',
];
const HOST_PROPERTIES = ['server.address', 'micronaut.server.host', 'quarkus.http.host'];

export interface JarSetup extends Pick<RuntimeFolders, 'agents'> {
  /** The working directory. */
  readonly folder: string;
  /** A folder for the server's own files. */
  readonly spareFolder: string;
  /** The arguments that name the jar, or the class path and the class. */
  readonly target: readonly string[];
  readonly properties: SystemProperties;
  readonly httpPort: number;
  readonly serverPorts: readonly number[];
  readonly findsDeadlocks: boolean;
  /** The application's own variables. */
  readonly env: Readonly<Record<string, string>>;
}

export async function jarProgramOf(setup: JarSetup): Promise<JvmProgram> {
  const { agents, folder, spareFolder, target, httpPort, serverPorts, findsDeadlocks, env } = setup;
  const properties = [
    ...PORT_PROPERTIES.map((name) => [name, httpPort] as const),
    ...HOST_PROPERTIES.map((name) => [name, LOOPBACK] as const),
    ...Object.entries(setup.properties),
  ];
  // A property outranks a variable, so one that the user has set as a variable is left out.
  const isUnset = (name: string): boolean => !(name.toUpperCase().replace(/[.-]/g, '_') in env);
  return {
    folder,
    defaultOptions: properties.filter(([name]) => isUnset(name)).map(([name, value]) => `-D${name}=${value}`),
    args: [await agentOption(agents, 'jar', folder, spareFolder), ...target],
    env: {
      PORT: String(httpPort),
      SERVER_PORT: String(httpPort),
    },
    settings: { httpPort, serverPorts, findsDeadlocks },
  };
}
