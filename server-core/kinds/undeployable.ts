/** Names the things that people try to deploy and that are of no kind, and says what to do with each. */
import path from 'node:path';
import { failure, type Failure } from '../api/failure';
import { JAR_NAME } from '../artifacts/modular/recognise';
import { WAR_NAME } from '../artifacts/war';
import { readHead } from '../support/files';
import { withoutComments } from '../support/xml';
import type { ArtifactFiles } from './kind';

const BUILD_FILE = /^(pom\.xml|(build|settings)\.gradle(\.kts)?)$/;
const SOURCE_FILE = /\.(java|kt|scala|groovy)$/;
/** The root element comes within this many bytes, after any licence. */
const HEAD_BYTES = 16_384;

/** True for a file that is read as text to find out what it is. */
export function isNamedByContent(fileName: string): boolean {
  return /\.xml$/i.test(fileName) || BUILD_FILE.test(fileName);
}

/** Names an artifact that is surely not meant to be of any kind, such as an EAR or a jar of sources. */
export async function nameForeignArtifact(files: ArtifactFiles): Promise<Failure | undefined> {
  const { fileName, contents, context } = files;
  const inserts = { location: context.location };
  if (!contents) return isNamedByContent(fileName) ? nameTextFile(files) : undefined;
  if (/\.ear$/i.test(fileName) || (await contents.has('META-INF/application.xml'))) {
    const wars = (await contents.children()).map(({ name }) => name).filter((name) => WAR_NAME.test(name));
    return failure('SPDE3160E', inserts, {
      reason: wars.length > 0 ? `It holds ${wars.join(', ')}.` : undefined,
    });
  }
  if (/\.kar$/i.test(fileName)) return failure('SPDE3161E', inserts);
  const isSources =
    JAR_NAME.test(fileName) &&
    (await contents.find(SOURCE_FILE)) !== undefined &&
    (await contents.find(/\.class$/)) === undefined;
  return isSources ? failure('SPDE3164E', inserts) : undefined;
}

/** Calls a jar plain. Ask this last, once no kind has found a fault of its own to name. */
export function namePlainJar({ fileName, contents, context }: ArtifactFiles): Failure | undefined {
  return contents && JAR_NAME.test(fileName)
    ? failure('SPDE3163E', { location: context.location }, { plainJar: plainJarAt(context.location) })
    : undefined;
}

/** An upload has a name and no path, and so can't be read again to be wrapped. */
function plainJarAt(location: string): string | undefined {
  return path.isAbsolute(location) && JAR_NAME.test(location) ? location : undefined;
}

async function nameTextFile({ fileName, place, context: { location } }: ArtifactFiles): Promise<Failure> {
  if (BUILD_FILE.test(fileName)) return failure('SPDE3166E', { location });
  // Only ASCII matters, and dropping the NULs reads UTF-16 too.
  const root = rootElementOf((await readHead(place.path, HEAD_BYTES)).replaceAll('\0', ''));
  if (root === 'features') return failure('SPDE3162E', { location });
  if (root === 'Context') return failure('SPDE3165E', { location });
  return failure('SPDE3000E', { location }, { reason: 'It is not a folder, a zip or a tarball.' });
}

/** The file is not parsed, since it deserves its name even if it is malformed further on. */
function rootElementOf(xml: string): string | undefined {
  return /<(?:[\w-]+:)?([\w-]+)[\s/>]/.exec(withoutComments(xml))?.[1];
}
