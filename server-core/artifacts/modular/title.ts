import { localisationFiles, localise } from '../../osgi/localisation';
import type { Manifest } from '../../osgi/manifest';
import type { Contents } from '../contents/contents';
import type { ReadContext } from '../limits';
import { parseProperties } from './properties';

/** The value of a header such as Bundle-Name, in the server's language. */
export async function readTitle(
  contents: Contents,
  manifest: Manifest,
  header: string,
  { limits }: ReadContext,
): Promise<string | undefined> {
  const title = manifest.get(header);
  if (!title?.startsWith('%')) return title;
  const translations: [string, string][] = [];
  const { locale } = Intl.DateTimeFormat().resolvedOptions();
  for (const file of localisationFiles(manifest.get('Bundle-Localization'), locale)) {
    // A broken translation costs a bundle its title, and no more.
    const values = await contents
      .read(file, limits.descriptorBytes)
      .then((bytes) => bytes && parseProperties(bytes))
      .catch(() => undefined);
    translations.push(...Object.entries(values ?? {}));
  }
  return localise(title, new Map(translations));
}
