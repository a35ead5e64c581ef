/** How a JVM is told to run the host, which holds Equinox and Tomcat. */
import path from 'node:path';
import { CONTAINER_CONTRACTS, CONTAINER_EXPORTS } from '../../osgi/container-packages';
import { EXTRA_CAPABILITIES, EXTRA_PACKAGES } from '../../osgi/system-bundle';
import { AGENT_JAR, agentOption, LAUNCHER_CLASS } from './agent-jar';
import { classPathOf } from './compile';
import { pathForJava } from './java-paths';
import type { JvmProgram } from './launch';
import { tomcats } from './pins';
import type { RuntimeFolders } from './runtime-copy';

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

export interface HostSetup extends RuntimeFolders {
  /** The JVM's working directory and `catalina.base`. */
  readonly folder: string;
  /** Holds Equinox's storage and Tomcat's work folders, for this run only. */
  readonly scratch: string;
  readonly findsDeadlocks: boolean;
  readonly frameworkProperties: Readonly<Record<string, string>>;
  readonly isShared: boolean;
  /** Added to the system property `java.version`, which no option can set. */
  readonly javaVersionSuffix: string;
}

export async function hostProgramOf(setup: HostSetup): Promise<JvmProgram> {
  const { runtime, agents, folder, scratch, findsDeadlocks, isShared, javaVersionSuffix } = setup;
  const classPath = pathForJava(path.join(runtime, AGENT_JAR), folder);
  return {
    folder,
    defaultOptions: OPENED_PACKAGES.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    args: [await agentOption(agents, 'host', folder, scratch), '-cp', classPath, LAUNCHER_CLASS],
    settings: {
      folder,
      scratch,
      findsDeadlocks,
      isShared,
      javaVersionSuffix,
      framework: classPathOf(runtime, 'osgi'),
      tomcats: Object.fromEntries(tomcats.map((tomcat) => [tomcat, classPathOf(runtime, tomcat)])),
      frameworkProperties: frameworkPropertiesOf(setup),
    },
  };
}

function frameworkPropertiesOf({ scratch, frameworkProperties }: HostSetup): Record<string, string> {
  const extended = (key: string, own: string): Record<string, string> => ({
    [key]: [own, frameworkProperties[key]].filter(Boolean).join(),
  });
  return {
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
  };
}
