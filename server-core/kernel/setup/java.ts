import path from 'node:path';
import { failure, reasonOf } from '../../api/failure';
import type { SessionFunctions } from '../../api/sessions';
import type { Container } from '../../container/container';
import type { Realm } from '../../realm/realm';
import { findJava } from '../../regions/jvm/find-java';
import { Jvm } from '../../regions/jvm/jvm';
import { prepareRuntime } from '../../regions/jvm/runtime';
import type { RegionDirectory } from '../../regions/region-directory';
import type { ServletSettings } from '../../runtimes/common/java-application';
import type { Trace } from '../../serviceability/trace';
import { builtRoot, installationAt } from '../../support/installation';
import { cacheFolder } from '../../support/user-folders';
import type { StartupContext } from './core';

/** Tomcat's own defaults. */
const [MAX_THREADS, REDIRECT_PORT] = [200, 443];

interface JavaDependencies {
  readonly directory: RegionDirectory;
  readonly trace: Trace;
  readonly realm: Realm;
  readonly container: Container;
  readonly sessions: SessionFunctions;
}

/** Nothing of Java is looked for until an application needs it. */
export function setUpJava(
  startup: StartupContext,
  { directory, trace, realm, container, sessions }: JavaDependencies,
): { jvm: Jvm; servlets: ServletSettings } {
  const { options, settings, installation, log, resources, forceStop } = startup;
  const { config, directories } = settings;
  const { jvmRoute, threadPool, cluster } = config.servletContainer.servletContainer;
  const jvm = new Jvm({
    jvmHost: installation.jvmHost,
    jvmRuntime: installation.jvmRuntime,
    workFolder: path.join(directories.work, 'jvm'),
    directory,
    sessions,
    opensDebugger: options.debugPort !== undefined,
    findsDeadlocks: config.serviceability.deadlock.stuckSeconds > 0,
    async authenticate(name, password, address, isLocal) {
      const verdict = await realm.check({ name, password, address, isLocal });
      return typeof verdict === 'string' ? undefined : verdict.roles;
    },
    tracerOf: (label) => trace.of(label),
    traceLevels: () => trace.globalLevels,
    report: (event) => log.as('jvm').report(event),
  });
  trace.on('change', () => void jvm.updateLevels());
  resources.add(() => jvm.close(forceStop));
  return {
    jvm,
    servlets: {
      configFolder: settings.servletConfigDirectory,
      jvmRoute,
      sharesSessions: cluster?.redis !== undefined,
      maxThreads: threadPool.maxSize ?? MAX_THREADS,
      redirectPort: () => container.redirectPort ?? REDIRECT_PORT,
    },
  };
}

/** Fetches and compiles ahead of the first need, into the user's cache or a package's folder. Gives where it is. */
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
