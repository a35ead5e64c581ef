import path from 'node:path';
import { failure, reasonOf } from '../api/failure';
import { message } from '../api/message';
import { readUsers } from '../management/admin/users';
import { rolesOf, usersOrNone } from '../management/guards';
import type { JavaOptions } from '../modules/java/java-system';
import { findJava } from '../regions/jvm/find-java';
import { Jvm } from '../regions/jvm/jvm';
import { prepareRuntime, userCache } from '../regions/jvm/runtime';
import type { RegionDirectory } from '../regions/region-directory';
import type { Trace } from '../serviceability/trace';
import { builtRoot, installationAt } from '../support/installation';
import type { Blueprint } from './assembly';

const REDIRECT_PORT = 8443;

/** Nothing of Java is looked for until an application needs it. */
export function setUpJava(
  blueprint: Blueprint,
  directory: RegionDirectory,
  trace: Trace,
): Pick<JavaOptions, 'jvm' | 'servlets'> {
  const { options, settings, installation, log, resources, hurry } = blueprint;
  const { home, config, directories, usersFile } = settings;
  const { configDir, jvmRoute, threadPool } = config.servletContainer.servletContainer;
  const loadUsers = usersOrNone(
    () => readUsers(usersFile),
    (reason) => log.as('container').report(message('SPSC3002E', { file: usersFile }, { reason })),
  );
  const jvm = new Jvm({
    jvmHost: installation.jvmHost,
    jvmRuntime: installation.jvmRuntime,
    workFolder: path.join(directories.work, 'jvm'),
    directory,
    opensDebugger: options.debugPort !== undefined,
    findsDeadlocks: config.serviceability.deadlock.stuckSeconds > 0,
    authenticate: async (name, password, isLocal) => rolesOf(await loadUsers(), name, password, isLocal),
    tracerOf: (label) => trace.of(label),
    traceLevels: () => trace.globalLevels,
    report: (event) => log.as('jvm').report(event),
  });
  trace.on('change', () => void jvm.updateLevels());
  resources.add(() => jvm.close(hurry));
  const configFolder = path.resolve(home, configDir);
  return {
    jvm,
    servlets: { configFolder, jvmRoute, maxThreads: threadPool.maxSize, redirectPort: REDIRECT_PORT },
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
  return prepareRuntime({ java, jvmHost, places: [into ?? userCache()], signal, onProgress });
}
