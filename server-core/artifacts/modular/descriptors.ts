import path from 'node:path';
import { failure } from '../../api/failure';
import type { Library } from '../../osgi/bundle';
import { readLibrary } from '../../osgi/bundle-reader';
import { HeaderReader } from '../../osgi/header-reader';
import { ManifestError, type Manifest } from '../../osgi/manifest';
import { readBytes, TextError } from '../../support/text';
import type { Place } from '../contents/contents';
import { withPlace } from '../contents/places';
import type { ReadContext } from '../limits';
import { manifestOf } from '../read-manifest';

const TYPES = new Map(
  Object.entries({
    '.plan': 'plan',
    '.libd': 'library',
    '.properties': 'configuration',
    '.cfg': 'configuration',
  } as const),
);

/** The type of an artifact that is a single text file, by its extension. */
export function descriptorTypeOf(fileName: string): 'plan' | 'library' | 'configuration' | undefined {
  return TYPES.get(path.extname(fileName).toLowerCase());
}

export function pidOf(fileName: string): string {
  return path.parse(fileName).name;
}

/** `factory~name`, as OSGi writes it, and in a `.cfg` file also Karaf's `factory-name`. */
export function factoryPidOf(fileName: string): string | undefined {
  const pid = pidOf(fileName);
  return (/^([^~]+)~./.exec(pid) ?? (/\.cfg$/i.test(fileName) ? /^([^-]+)-./.exec(pid) : null))?.[1];
}

/** Reads and parses the file at `place`, and turns a parse error into a Failure. */
export async function readDescriptor<Parsed>(
  place: Place,
  context: ReadContext,
  parse: (bytes: Buffer) => Parsed,
): Promise<Parsed> {
  const { location, limits } = context;
  const file = place.inner.at(-1);
  try {
    const bytes = file
      ? await withPlace({ ...place, inner: place.inner.slice(0, -1) }, context, (parent) =>
          parent.read(file.name, limits.descriptorBytes),
        )
      : await readBytes(place.path, limits.descriptorBytes);
    if (!bytes) throw failure('SPDE0045E', { location });
    return parse(bytes);
  } catch (error) {
    if (!(error instanceof TextError || error instanceof ManifestError)) throw error;
    throw failure('SPDE3005E', { descriptor: 'the text', location }, { reason: error.message });
  }
}

export function parseLibrary(bytes: Buffer): { library: Library; manifest: Manifest } {
  const manifest = manifestOf(bytes);
  return { library: readLibrary(new HeaderReader(manifest)), manifest };
}
