import path from 'node:path';
import { findProgram } from '../../support/find-program';
import { toolVariablesReady } from '../../support/login-shell';
import { runProgram } from '../../support/run-program';
import { unlessAborted } from '../../support/waiting';
import { installedJavaHomes } from './installed-jdks';
import { stampOfJava, type KnownJavas } from './known-javas';

const OLDEST_RELEASE = 17;

export interface Java {
  readonly command: string;
  /** Java's installation folder, whatever link or shim led to it. */
  readonly home: string;
  /** The major release, such as 17. */
  readonly release: number;
  readonly version: string;
  /** Changes with the installation's files. */
  readonly stamp: string;
}

/** No usable Java was found. The message says what was found instead. */
export class NoJava extends Error {}

/** A wrong JAVA_HOME is an error, since falling back on the PATH would run the wrong Java unnoticed. */
export async function findJava(signal: AbortSignal, javaHome?: string, known?: KnownJavas): Promise<Java> {
  await unlessAborted(toolVariablesReady(), signal);
  const named = (javaHome ?? process.env.JAVA_HOME)?.replace(/^"(.*)"$/, '$1');
  const identify = async (command: string): Promise<Java> => {
    const recalled = known?.recall(command);
    if (recalled) return { ...recalled, command };
    const java = await askJava(command, signal);
    await known?.remember(command, java);
    return java;
  };
  if (named) return identify(await commandIn(named));
  try {
    return await identify(await commandOnPath());
  } catch (error) {
    // The PATH may have no Java, an old one, or the stub that macOS always has.
    for (const home of await installedJavaHomes()) {
      const java = await commandIn(home)
        .then(identify)
        .catch(() => undefined);
      if (java) return java;
    }
    signal.throwIfAborted();
    throw error;
  }
}

async function commandIn(home: string): Promise<string> {
  const command = await findProgram(path.join(home, 'bin', 'java'));
  if (!command) throw new NoJava(`JAVA_HOME is '${home}', which has no bin/java.`);
  return command;
}

async function commandOnPath(): Promise<string> {
  const command = await findProgram('java');
  if (!command) throw new NoJava('JAVA_HOME is not set, and there is no java on the PATH.');
  return command;
}

async function askJava(command: string, signal: AbortSignal): Promise<Java> {
  const { output } = await runProgram(command, ['-XshowSettings:properties', '-version'], { signal });
  const property = (name: string): string | undefined =>
    new RegExp(`^\\s*${name} = (.*)$`, 'm').exec(output)?.[1];
  const [home, version] = [property('java.home'), property('java.version')];
  if (!home || !version) throw new NoJava(`'${command}' does not run: ${output.split('\n', 1).join()}`);
  const release = parseInt(version.replace(/^1\./, ''));
  if (release < OLDEST_RELEASE) throw new NoJava(`'${command}' is Java ${release}.`);
  return { command, home, release, version, stamp: stampOfJava(home) };
}
