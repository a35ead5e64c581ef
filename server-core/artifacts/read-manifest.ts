import { failure } from '../api/failure';
import { ManifestError, type Manifest } from '../osgi/manifest';
import { parseManifest } from '../osgi/manifest-parser';
import { asUtf8, TextError } from '../support/text';
import type { Child, Contents } from './contents/contents';
import type { ReadContext } from './limits';

export const MANIFEST = 'META-INF/MANIFEST.MF';

/** Use `asManifestFailure` to turn this function's errors into a Failure. */
export async function readManifest(
  contents: Contents,
  { limits }: ReadContext,
): Promise<Manifest | undefined> {
  const bytes =
    (await contents.read(MANIFEST, limits.descriptorBytes)) ??
    (await readInAnyCase(contents, limits.descriptorBytes));
  return bytes && manifestOf(bytes);
}

export function manifestOf(bytes: Buffer): Manifest {
  return parseManifest(asUtf8(bytes));
}

export function asManifestFailure(error: unknown, location: string): unknown {
  if (!(error instanceof ManifestError || error instanceof TextError)) return error;
  return failure('SPDE0023E', {}, { reason: `In '${location}': ${error.message}` });
}

/** The single folder that wraps an archive's content, as "Compress this folder" leaves it. */
export async function wrapperOf(contents: Contents): Promise<Child | undefined> {
  const [only, ...others] = await contents.children();
  return only?.isFolder && others.length === 0 && !/^(WEB|META)-INF$/i.test(only.name) ? only : undefined;
}

/** Java finds `meta-inf/manifest.mf` too. */
async function readInAnyCase(contents: Contents, limit: number): Promise<Buffer | undefined> {
  const folder = (await contents.children()).find(
    ({ name, isFolder }) => isFolder && /^META-INF$/i.test(name),
  );
  if (!folder) return undefined;
  return contents.enter(folder, async (inner) => {
    const file = await inner.find(/^MANIFEST\.MF$/i);
    return file === undefined ? undefined : inner.read(file, limit);
  });
}
