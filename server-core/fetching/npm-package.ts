import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { findProgram } from '../support/find-program';
import { runProgram } from '../support/run-program';

/**
 * Matches only a registry package, with an optional version, range or tag. npm accepts much else, and would
 * run the scripts of a git URL.
 */
export const NPM_SPEC =
  /^(?!.*\.(tgz|tar(\.gz)?)$)(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*(@[\w^~<>=*][\w.+^~<>=*| -]*)?$/i;

/** Puts a package's tarball in an empty folder, and returns its path. npm checks it against the registry's checksum. */
export async function fetchPackage(spec: string, folder: string, signal: AbortSignal): Promise<string> {
  const npm = await findProgram('npm');
  if (!npm) throw new Error('There is no npm on the PATH.');
  const args = ['pack', spec, '--ignore-scripts', '--loglevel=error', '--no-update-notifier'];
  const { succeeded, output } = await runProgram(npm, args, { cwd: folder, signal });
  const [tarball] = await readdir(folder);
  if (succeeded && tarball) return path.join(folder, tarball);
  const lines = output.split('\n').map((line) => line.replace(/^npm (error|ERR!) ?/, ''));
  throw new Error(
    `npm says: ${lines.find((line) => line && !/^(code|syscall|errno) /.test(line)) ?? output}`,
  );
}
