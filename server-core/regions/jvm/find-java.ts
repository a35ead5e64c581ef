import path from 'node:path';
import which from 'which';
import { runProgram } from '../../support/run-program';

const OLDEST_RELEASE = 17;

export interface Java {
  readonly command: string;
  /** Java's installation folder, whatever link or shim led to it. */
  readonly home: string;
  /** The major release, such as 17. */
  readonly release: number;
  readonly version: string;
}

/** No usable Java was found. The message says what was found instead. */
export class NoJava extends Error {}

/** A wrong JAVA_HOME is an error, since falling back on the PATH would run the wrong Java unnoticed. */
export async function findJava(signal: AbortSignal, javaHome = process.env.JAVA_HOME): Promise<Java> {
  const named = javaHome?.replace(/^"(.*)"$/, '$1');
  const command = await which(named ? path.join(named, 'bin', 'java') : 'java', { nothrow: true });
  if (!command)
    throw new NoJava(
      named
        ? `JAVA_HOME is '${named}', which has no bin/java.`
        : 'JAVA_HOME is not set, and there is no java on the PATH.',
    );
  const { output } = await runProgram(command, ['-XshowSettings:properties', '-version'], { signal });
  const property = (name: string): string | undefined =>
    new RegExp(`^\\s*${name} = (.*)$`, 'm').exec(output)?.[1];
  const [home, version] = [property('java.home'), property('java.version')];
  if (!home || !version) throw new NoJava(`'${command}' does not run: ${output.split('\n', 1).join()}`);
  const release = parseInt(version.replace(/^1\./, ''));
  if (release < OLDEST_RELEASE) throw new NoJava(`'${command}' is Java ${release}.`);
  return { command, home, release, version };
}
