import path from 'node:path';
import { fileNameOf, isSnapshot, textOf, type Coordinates } from '../maven/coordinates';
import { LATEST_RELEASE, parseDependency } from '../maven/dependency-text';
import { fetchArtifacts } from '../maven/fetch';
import type { MavenSession } from '../proposals/maven-session';
import { findJava } from '../regions/jvm/find-java';
import { findProgram } from '../support/find-program';
import { fetchPackage, NPM_SPEC } from './npm-package';

export interface Download {
  readonly file: string;
  /** The coordinates in their short form, or the npm package as it was written. */
  readonly label: string;
  /** Absent for an npm package. */
  readonly coordinates?: Coordinates;
}

/** Gets one Maven artifact or npm package, without its dependencies. `folder` is an empty folder for the download. */
export async function getArtifact(wanted: string, folder: string, session: MavenSession): Promise<Download> {
  const { signal, onProgress } = session.context;
  const written = parseDependency(wanted);
  if (written) {
    const version = written.version === LATEST_RELEASE ? await session.releaseOf(written) : written.version;
    const coordinates = { ...written, version };
    onProgress(`Fetching ${fileNameOf(coordinates)}`);
    return {
      file: await getFromMaven(coordinates, folder, session),
      label: textOf(coordinates),
      coordinates,
    };
  }
  const spec = wanted.trim();
  if (!NPM_SPEC.test(spec))
    throw new Error(
      'Write group:artifact:version for Maven, or paste a Maven or Gradle dependency. For npm, write a name with an optional @version.',
    );
  onProgress(`Fetching ${spec}`);
  return { file: await fetchPackage(spec, folder, signal), label: spec };
}

async function getFromMaven(artifact: Coordinates, folder: string, session: MavenSession): Promise<string> {
  if (await needsResolver(artifact, session)) {
    const [resolved = { fault: 'Maven gave no answer.' }] = await session.resolve([artifact]);
    if ('fault' in resolved) throw new Error(resolved.fault);
    return resolved.file;
  }
  await fetchArtifacts([artifact], { ...session.context, folder });
  return path.join(folder, fileNameOf(artifact));
}

/** True if a plain download would not honour the settings, there is no `mvn` to do so, and there is Java. */
async function needsResolver(artifact: Coordinates, session: MavenSession): Promise<boolean> {
  const isPlain = !isSnapshot(artifact) && !(await session.settings()).hasOtherRepositories;
  if (isPlain || (await findProgram('mvn'))) return false;
  return findJava(session.context.signal).then(Boolean, () => false);
}
