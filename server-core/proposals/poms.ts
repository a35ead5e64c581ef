/** Finds the POM of a bundle that did not come with its coordinates. */
import path from 'node:path';
import { readOrEmpty, type Contents } from '../artifacts/contents/contents';
import { parseProperties } from '../artifacts/modular/properties';
import { parseCoordinates, type Coordinates } from '../maven/coordinates';
import type { Bundle } from '../osgi/bundle';

const POM_FILE = /^META-INF\/maven\/([^/]+)\/([^/]+)\/pom\.xml$/;
/** `name-1.2.jar`, as builds name their output, or `name-1.2 (1).jar`, as browsers name a second copy. */
const VERSIONED_NAME = /^(.+?)(?:-(\d[\w.+-]*))?(?: \(\d+\))?\.jar$/i;
/** A Maven group has at least two segments, and seldom more than four. */
const GROUP_LENGTHS = [4, 3, 2];

export interface EmbeddedPom {
  readonly bytes: Buffer;
  /** From the pom.properties beside it. */
  readonly artifact?: Coordinates;
}

/**
 * The POMs that Maven has put in a jar. A jar that has taken in other jars has theirs too, so those whose artifact is
 * part of `name` come first, the longest first.
 */
export async function readEmbeddedPoms(contents: Contents, name: string): Promise<EmbeddedPom[]> {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const likenessOf = (file: string): number => {
    const artifactId = lettersOf(POM_FILE.exec(file)?.[2] ?? '');
    return lettersOf(name).includes(artifactId) ? artifactId.length : 0;
  };
  const files = (await contents.list()).filter((file) => POM_FILE.test(file));
  const poms: EmbeddedPom[] = [];
  for (const file of files.sort((one, other) => likenessOf(other) - likenessOf(one))) {
    const properties = await readOrEmpty(contents, file.replace(/xml$/, 'properties'));
    poms.push({ bytes: await readOrEmpty(contents, file), artifact: coordinatesIn(properties) });
  }
  return poms;
}

function coordinatesIn(properties: Buffer): Coordinates | undefined {
  try {
    const { groupId, artifactId, version } = parseProperties(properties);
    return parseCoordinates([groupId, artifactId, version].map((part) => part?.trim()).join(':'));
  } catch {
    return undefined;
  }
}

export function splitJarName(file: string): { readonly stem: string; readonly version?: string } {
  const [, stem = path.basename(file), version] = VERSIONED_NAME.exec(path.basename(file)) ?? [];
  return { stem, version };
}

/**
 * Gradle and Bazel put no POM in a jar. But the file's name gives the artifact and version, and the symbolic name
 * usually starts with the group. Only the published jar's manifest can confirm a guess.
 */
export function guessCoordinates({ name, origin }: Bundle): Coordinates[] {
  const { stem, version } = splitJarName(origin);
  const segments = name.split('.');
  return GROUP_LENGTHS.filter((length) => version !== undefined && length <= segments.length).flatMap(
    (length) => parseCoordinates([segments.slice(0, length).join('.'), stem, version].join(':')) ?? [],
  );
}
