import path from 'node:path';
import { failure } from '../api/failure';
import { Manifest, ManifestError } from '../osgi/manifest';
import { parseManifest } from '../osgi/manifest-parser';
import { ifPresent } from '../support/files';
import { decodeText, readBytes, TextError, wideEncodingOf } from '../support/text';
import type { Intake } from './limits';

/** An artifact with no manifest has an empty one. */
export async function readManifest(root: string, { location, limits }: Intake): Promise<Manifest> {
  try {
    const bytes = await ifPresent(
      readBytes(path.join(root, 'META-INF', 'MANIFEST.MF'), limits.descriptorBytes),
    );
    if (!bytes) return new Manifest();
    return parseManifest(wideEncodingOf(bytes) ? Buffer.from(decodeText(bytes)) : bytes);
  } catch (error) {
    if (!(error instanceof ManifestError || error instanceof TextError)) throw error;
    throw failure('SPDE0023E', {}, { reason: `In '${location}': ${error.message}` });
  }
}
