import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { failure } from '../../api/failure';
import { fileNameOf } from '../../maven/coordinates';
import { makeFolder, removeTree } from '../../support/files';
import { runProgram } from '../../support/run-program';
import type { Java } from './find-java';
import { pins, tomcats } from './pins';

export type Sources = readonly (readonly [name: string, text: string])[];

/** A separately compiled piece of the JVM host, with its own class loader and folder of classes. */
export type Unit = Exclude<keyof typeof pins, 'compiler'>;

/** The other paths start at `folder`. */
interface OwnSources {
  readonly folder: string;
  readonly output: string;
  readonly classPath: readonly string[];
  readonly files: readonly string[];
}

type Compiler = 'javac' | 'ecj';

const SOURCE_FOLDERS: Record<Unit, string> = {
  agent: 'agent',
  host: 'host',
  osgi: 'osgi',
  tomcat9: 'tomcat',
  tomcat10: 'tomcat',
  tomcat11: 'tomcat',
};
/** The `classfile` lint is off because it warns of annotations in the libraries' own classes. */
const JAVAC = [
  ...['-XX:TieredStopAtLevel=1', '--module', 'jdk.compiler/com.sun.tools.javac.Main'],
  // Joining strings the usual way makes each JVM generate classes as it starts.
  '-XDstringConcat=inline',
  ...['--release', '17', '-Xlint:all', '-Xlint:-classfile', '-Werror'],
];

export function classPathOf(runtime: string, unit: Unit): string[] {
  const jars = [...pins[unit], ...(SOURCE_FOLDERS[unit] === 'tomcat' ? pins.compiler : [])];
  return [unit, ...jars.map(fileNameOf)].map((name) => path.join(runtime, name));
}

/** Returns the compiler that was used. */
export async function compileHost(
  runtime: string,
  sources: Sources,
  java: Java,
  signal: AbortSignal,
): Promise<Compiler> {
  const compile = async (unit: Unit): Promise<Compiler> => {
    const files = await writeSources(runtime, unit, sources);
    const classPath = [...classPathOf('.', unit).slice(1), ...(unit === 'host' ? [] : ['host'])];
    return compileWithEither({ folder: runtime, output: unit, classPath, files }, java, signal);
  };
  const used = [
    await compile('host'),
    ...(await Promise.all((['agent', 'osgi', ...tomcats] as const).map(compile))),
  ];
  await removeTree(path.join(runtime, 'source'));
  return used.includes('ecj') ? 'ecj' : 'javac';
}

/**
 * Compiles the server's own Java, and returns the compiler that was used. A JRE has no javac, and a later JDK may find
 * something new to warn of; neither should stop a user, so Eclipse's compiler is the fallback. `fetchEcj` puts that in
 * the folder, if it is not there yet.
 */
export async function compileWithEither(
  { folder, output, classPath, files }: OwnSources,
  java: Java,
  signal: AbortSignal,
  fetchEcj?: () => Promise<void>,
): Promise<Compiler> {
  const args = [
    '-proc:none',
    '-encoding',
    'UTF-8',
    '-g',
    '-d',
    output,
    '-cp',
    classPath.join(path.delimiter),
    ...files,
  ];
  const run = (compiler: string[]): ReturnType<typeof runProgram> =>
    runProgram(java.command, [...compiler, ...args], { cwd: folder, signal });
  if ((await run(JAVAC)).succeeded) return 'javac';
  await fetchEcj?.();
  const result = await run(['-jar', ...pins.compiler.map(fileNameOf), '-17', '-nowarn']);
  if (!result.succeeded) throw failure('SPDE3082E', { java: java.home }, { detail: result.output });
  return 'ecj';
}

/** Returns the files' paths relative to `runtime`, so they are short and plain wherever that folder is. */
async function writeSources(runtime: string, unit: Unit, sources: Sources): Promise<string[]> {
  const files: string[] = [];
  for (const [name, text] of sources.filter(([each]) => each.startsWith(`${SOURCE_FOLDERS[unit]}/`))) {
    const file = path.join('source', unit, name);
    await makeFolder(path.dirname(path.join(runtime, file)));
    await writeFile(
      path.join(runtime, file),
      unit === 'tomcat9' ? text.replaceAll('import jakarta.', 'import javax.') : text,
    );
    files.push(file);
  }
  return files;
}
