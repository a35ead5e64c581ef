import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { runProgram } from '../support/run-program';
import { fileNameOf, type Coordinates } from './coordinates';
import type { FetchContext } from './fetch-context';

const PLUGIN_VERSION = '3.8.1';

/** Has the user's Maven copy the artifacts into the folder, in one run and with strict checksums. */
export async function runMaven(
  command: string,
  artifacts: readonly Coordinates[],
  context: FetchContext,
): Promise<void> {
  const { folder, settings, signal, onProgress } = context;
  await writeFile(path.join(folder, 'pom.xml'), pomFor(artifacts));
  onProgress(
    `Asking Maven for ${artifacts.length === 1 ? fileNameOf(artifacts[0] as Coordinates) : `${artifacts.length} files`}`,
  );
  const own = settings.file === undefined ? [] : ['--settings', settings.file];
  // Without --update-snapshots, Maven would remember a failed download for a day.
  const options = ['--batch-mode', '--strict-checksums', '--update-snapshots', ...own];
  const { succeeded, output } = await runProgram(command, [...options, 'dependency:copy'], {
    cwd: folder,
    signal,
    onLine(line) {
      const file = /Downloading from .*\/([^/]+)$/.exec(line)?.[1];
      if (file) onProgress(`Maven is downloading ${file}`);
    },
  });
  if (succeeded) return;
  const text = stripVTControlCharacters(output);
  const error = /^\[ERROR] (?:Failed to execute goal .*? on project fetch: )?(.*?)(?: -> \[Help 1])?$/m.exec(
    text,
  )?.[1];
  throw new Error(`Maven says: ${error ?? text.trim()}`);
}

function pomFor(artifacts: readonly Coordinates[]): string {
  const elements = (values: Record<string, string | undefined>): string =>
    Object.entries(values)
      .map(([name, value]) => (value === undefined ? '' : `<${name}>${value}</${name}>`))
      .join('');
  const items = artifacts.map((artifact) => {
    const { groupId, artifactId, version, extension: type, classifier } = artifact;
    const destFileName = fileNameOf(artifact);
    return elements({
      artifactItem: elements({ groupId, artifactId, version, type, classifier, destFileName }),
    });
  });
  const configuration = elements({ outputDirectory: '${project.basedir}', artifactItems: items.join('') });
  const plugin = elements({ artifactId: 'maven-dependency-plugin', version: PLUGIN_VERSION, configuration });
  const identity = { groupId: 'dm-studio', artifactId: 'fetch', version: '1', packaging: 'pom' };
  const build = elements({ plugins: elements({ plugin }) });
  return elements({ project: elements({ modelVersion: '4.0.0', ...identity, build }) });
}
