import { readOrEmpty, type Contents } from '../artifacts/contents/contents';
import { parseProperties } from '../artifacts/modular/properties';
import { parseCoordinates, type Coordinates } from '../maven/coordinates';

const POM_FILE = /^META-INF\/maven\/([^/]+)\/([^/]+)\/pom\.xml$/;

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
