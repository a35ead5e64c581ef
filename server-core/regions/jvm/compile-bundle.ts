import { existsSync } from 'node:fs';
import path from 'node:path';
import { failure } from '../../api/failure';
import { fileNameOf } from '../../maven/coordinates';
import { runProgram } from '../../support/run-program';
import type { Java } from './find-java';
import { pathForJava } from './java-paths';
import { pins } from './pins';

export interface CompileJob {
  /** The bundle's, for messages. */
  readonly name: string;
  readonly sources: string;
  readonly classPath: readonly string[];
  readonly output: string;
}

/** Compiles a folder with Eclipse's compiler, which a JRE can run too. The system bundle's jars are on the class path. */
export async function compileBundle(
  { name, sources, classPath, output }: CompileJob,
  runtime: string,
  java: Java,
  signal: AbortSignal,
): Promise<void> {
  const near = (file: string): string => pathForJava(file, runtime);
  const jarsOf = (...units: (keyof typeof pins)[]): string[] =>
    units.flatMap((unit) => pins[unit].map((jar) => path.join(runtime, fileNameOf(jar))));
  const entries = [...classPath.filter(existsSync), ...jarsOf('osgi', 'tomcat9', 'tomcat10', 'host')];
  const options = ['-17', '-nowarn', '-proc:none', '-encoding', 'UTF-8', '-g', '-d', near(output)];
  const args = [
    '-XX:TieredStopAtLevel=1',
    '-jar',
    ...jarsOf('compiler').map(near),
    ...options,
    '-cp',
    entries.map(near).join(path.delimiter),
    near(sources),
  ];
  const result = await runProgram(java.command, args, { cwd: runtime, signal });
  if (result.succeeded) return;
  const detail = result.output.replaceAll(`${sources}${path.sep}`, '');
  const [, place, complaint] = /ERROR in (.*)\n.*\n.*\n(.*)/.exec(detail) ?? [];
  throw failure('SPDE3132E', { module: name }, { reason: place && `${place}: ${complaint ?? ''}`, detail });
}
