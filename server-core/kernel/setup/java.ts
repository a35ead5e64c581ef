import path from 'node:path';
import { JVM_DATA_FOLDER } from '../../api/data';
import { failure, reasonOf } from '../../api/failure';
import type { SessionFunctions } from '../../api/sessions';
import { tomcatSettingsOf } from '../../config/servlet-container';
import type { Container } from '../../container/container';
import type { Realm } from '../../realm/realm';
import { ClassArchives } from '../../regions/jvm/class-archives';
import { findJava } from '../../regions/jvm/find-java';
import { Jvm } from '../../regions/jvm/jvm';
import { JvmLauncher } from '../../regions/jvm/jvm-launcher';
import { KnownJavas } from '../../regions/jvm/known-javas';
import { prepareRuntime } from '../../regions/jvm/runtime';
import type { RegionDirectory } from '../../regions/region-directory';
import type { ServletSettings } from '../../runtimes/common/java-application';
import type { Trace } from '../../serviceability/trace';
import { builtRoot, installationAt } from '../../support/installation';
import { cacheFolder } from '../../support/user-folders';
import type { StartupContext } from './context';
import { openSessionFiles } from './sessions';

const TOMCAT_MAX_THREADS = 200;
const TOMCAT_REDIRECT_PORT = 443;

interface JavaDependencies {
  readonly regions: RegionDirectory;
  readonly trace: Trace;
  readonly realm: Realm;
  readonly container: Container;
  readonly sessions: SessionFunctions;
}

/** The folder of what only makes a JVM start sooner. */
export function jvmCacheIn(workDirectory: string): string {
  return path.join(workDirectory, 'jvm-cache');
}

/** Java is neither searched for nor started until an application needs it. */
export function setUpJava(
  context: StartupContext,
  { regions, trace, realm, container, sessions }: JavaDependencies,
): { jvm: Jvm; servlets: ServletSettings } {
  const { settings, installation, log, resources, runState } = context;
  const { config, directories } = settings;
  const { jvmRoute, threadPool, cluster, connectors } = config.servletContainer.servletContainer;
  const cache = jvmCacheIn(directories.work);
  const archives = new ClassArchives(path.join(cache, 'classes'), (text) =>
    log.as('jvm').trace('debug', text),
  );
  const launcher = new JvmLauncher({
    archives,
    directory: regions,
    sessions,
    opensDebugger: settings.isDebugging,
    async authenticate(name, password, address, isLocal) {
      const result = await realm.check({ name, password, address, isLocal });
      return typeof result === 'string' ? undefined : result.roles;
    },
  });
  const jvm = new Jvm({
    launcher,
    jvmHost: installation.jvmHost,
    jvmRuntime: installation.jvmRuntime,
    workFolder: path.join(directories.work, 'jvm'),
    knownJavas: new KnownJavas(path.join(cache, 'javas')),
    dataFolder: path.join(directories.data, JVM_DATA_FOLDER),
    findsDeadlocks: config.serviceability.deadlock.stuckSeconds > 0,
    frameworkProperties: config.osgi.frameworkProperties,
    tracerOf: (label) => trace.of(label),
    traceLevels: () => trace.globalLevels,
    report: (event) => log.as('jvm').report(event),
  });
  trace.on('change', () => void jvm.updateLevels());
  resources.add(() => jvm.close(runState.forceStop));
  resources.add(() => archives.close());
  return {
    jvm,
    servlets: {
      configFolder: settings.servletConfigDirectory,
      jvmRoute,
      sharesSessions: cluster?.redis !== undefined,
      sessionFiles: openSessionFiles(context),
      maxThreads: threadPool.maxSize ?? TOMCAT_MAX_THREADS,
      redirectPort: () => container.redirectPort ?? TOMCAT_REDIRECT_PORT,
      connectorSettings: tomcatSettingsOf(connectors),
      libraryFolder: path.join(settings.home, 'lib'),
    },
  };
}

/** Fetches and compiles the JVM's runtime now, by default into the user's cache. Returns its folder. */
export async function prepareJava(
  into: string | undefined,
  onProgress: (activity: string) => void,
): Promise<string> {
  const { signal } = new AbortController();
  const java = await findJava(signal).catch((error: unknown) => {
    throw failure('SPDE3003E', { location: 'prepare-java' }, { reason: reasonOf(error) });
  });
  const { jvmHost } = installationAt(builtRoot());
  return prepareRuntime({ java, jvmHost, places: [into ?? cacheFolder('jvm')], signal, onProgress });
}
