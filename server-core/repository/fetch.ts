import { mkdtemp, readdir } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import which from 'which';
import { failure, reasonOf } from '../api/failure';
import { fileNameOf, parseCoordinates } from '../maven/coordinates';
import { fetchArtifacts } from '../maven/fetch';
import { removeTree } from '../support/files';
import { runProgram } from '../support/run-program';

/**
 * Matches only a registry package, with an optional version, range or tag. npm accepts much else, and would
 * run the scripts of a git URL.
 */
const NPM_SPEC =
  /^(?!.*\.(tgz|tar(\.gz)?)$)(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*(@[\w^~<>=*][\w.+^~<>=*| -]*)?$/i;

/**
 * Fetches a Maven artifact or an npm package, without its dependencies. The file is deleted once `use`
 * settles.
 */
export async function withFetched<Result>(
  wanted: string,
  signal: AbortSignal,
  use: (file: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(path.join(os.tmpdir(), 'dm-fetch-'));
  try {
    const name = await fetchInto(folder, wanted.trim().replace(/^mvn:(?=.*:.*:)/, ''), signal).catch(
      (error: unknown) => {
        throw failure('SPOP3007E', { artifact: wanted }, { reason: reasonOf(error) });
      },
    );
    return await use(path.join(folder, name));
  } finally {
    await removeTree(folder);
  }
}

async function fetchInto(folder: string, wanted: string, signal: AbortSignal): Promise<string> {
  const coordinates = parseCoordinates(wanted);
  if (coordinates) {
    await fetchArtifacts([coordinates], { folder, signal, onProgress: () => undefined });
    return fileNameOf(coordinates);
  }
  if (!NPM_SPEC.test(wanted))
    throw new Error('Write group:artifact:version for Maven, or a name with an optional @version for npm.');
  const npm = await which('npm', { nothrow: true });
  if (!npm) throw new Error('There is no npm on the PATH.');
  // npm checks the tarball against the registry's checksum.
  const args = ['pack', wanted, '--ignore-scripts', '--loglevel=error', '--no-update-notifier'];
  const { succeeded, output } = await runProgram(npm, args, { cwd: folder, signal });
  const [tarball] = await readdir(folder);
  if (succeeded && tarball) return tarball;
  const lines = output.split('\n').map((line) => line.replace(/^npm (error|ERR!) ?/, ''));
  throw new Error(
    `npm says: ${lines.find((line) => line && !/^(code|syscall|errno) /.test(line)) ?? output}`,
  );
}
