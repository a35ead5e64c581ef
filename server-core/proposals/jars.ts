/** Reads the jars that Maven gives, and wraps the plain ones. */
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../api/failure';
import { withPath } from '../artifacts/contents/folder-contents';
import type { ReadContext } from '../artifacts/limits';
import { wrapJar } from '../java-tools/bnd';
import { textOf, type Coordinates } from '../maven/coordinates';
import type { Bundle } from '../osgi/bundle';
import { readRepositoryFile } from '../repository/read-file';
import { readEmbeddedPoms } from './embedded-poms';
import type { MavenSession, Pom } from './maven-session';

/** `name-1.2.jar`, as builds name their output, or `name-1.2 (1).jar`, as browsers name a second copy. */
const VERSIONED_NAME = /^(.+?)(?:-(\d[\w.+-]*))?(?: \(\d+\))?\.jar$/i;

export interface Jar {
  readonly artifact: Coordinates;
  readonly file: string;
  readonly bytes: number;
  /** Absent for a plain jar. */
  readonly bundle?: Bundle;
  /** The packages that a plain jar has classes in. */
  readonly packages?: ReadonlySet<string>;
}

export async function readJar(artifact: Coordinates, file: string, { context }: MavenSession): Promise<Jar> {
  const stats = await stat(file);
  const reading: ReadContext = { ...context, location: file };
  const parsed = await readRepositoryFile(stats, reading);
  if (parsed) return { artifact, file, bytes: stats.size, bundle: parsed.bundle };
  const classes = (await withPath(file, reading, (contents) => contents.list())).filter((name) =>
    name.endsWith('.class'),
  );
  const packages = new Set(classes.map((name) => path.posix.dirname(name).replaceAll('/', '.')));
  return { artifact, file, bytes: stats.size, packages };
}

/** Returns the path of a bundle that is made of the plain jar. `artifact` is absent for a file of the user's. */
export async function wrap(
  file: string,
  artifact: Coordinates | undefined,
  session: MavenSession,
): Promise<string> {
  const { context } = session;
  const origin = artifact ? textOf(artifact) : path.basename(file);
  try {
    const { stem, version = '0' } = splitJarName(file);
    const poms = artifact
      ? []
      : await withPath(file, { ...context, location: file }, (each) => readEmbeddedPoms(each, stem));
    // Of several POMs, none need be the jar's own.
    const own = poms.length === 1 ? poms[0] : undefined;
    const known = artifact ?? own?.artifact;
    const pom = artifact ?? own?.bytes;
    const job = {
      jar: file,
      name: (known ? symbolicNameOf(known) : stem).replace(/[^\w.-]+/g, '-'),
      version: known?.version ?? version,
      origin,
      dependencies: pom ? await runtimeFilesOf(pom, session) : [],
    };
    return await wrapJar(job, context);
  } catch (error) {
    context.signal.throwIfAborted();
    throw failure('SPOP3010E', { jar: origin }, { reason: reasonOf(error) });
  }
}

/** A jar whose POM can't be had is wrapped all the same, as one with no known dependencies. */
async function runtimeFilesOf(pom: Pom, session: MavenSession): Promise<string[]> {
  const resolved = await session
    .dependenciesOf(pom)
    .then(({ runtime }) => session.resolve(runtime.filter(isJar)))
    .catch(() => []);
  return resolved.flatMap((each) => ('file' in each ? each.file : []));
}

export function splitJarName(file: string): { readonly stem: string; readonly version?: string } {
  const [, stem = path.basename(file), version] = VERSIONED_NAME.exec(path.basename(file)) ?? [];
  return { stem, version };
}

export function isJar({ extension }: Coordinates): boolean {
  return extension === 'jar';
}

/** `org.json:json` is `org.json`, and `com.acme:tea` is `com.acme.tea`. */
function symbolicNameOf({ groupId, artifactId, classifier }: Coordinates): string {
  const name = `.${groupId}`.endsWith(`.${artifactId}`) ? groupId : `${groupId}.${artifactId}`;
  return classifier ? `${name}.${classifier}` : name;
}
