/** A multi-release bundle may restate its requirements for later Java releases, in supplemental manifests. */
import { HeaderReader } from '../../osgi/header-reader';
import { ManifestError, type Manifest } from '../../osgi/manifest';
import { TextError } from '../../support/text';
import type { Contents } from '../contents/contents';
import type { ReadContext } from '../limits';
import { manifestOf } from '../read-manifest';

const SUPPLEMENT = /^META-INF\/versions\/(\d+)\/OSGI-INF\/MANIFEST\.MF$/;
/** The oldest Java that the server runs on. A bundle is read before any JVM is chosen. */
const OLDEST_JAVA = 17;
const RESTATED = ['Import-Package', 'Require-Capability'];

/** The supplement for Java 17 replaces the two headers. The imports that only a later Java needs become optional. */
export async function withSupplements(
  manifest: Manifest,
  contents: Contents,
  { limits }: ReadContext,
): Promise<Manifest> {
  if (manifest.get('Multi-Release')?.toLowerCase() !== 'true') return manifest;
  const supplements: { release: number; supplement: Manifest }[] = [];
  for (const file of await contents.list()) {
    const release = SUPPLEMENT.exec(file)?.[1];
    const bytes = release && (await contents.read(file, limits.descriptorBytes));
    if (bytes) supplements.push({ release: Number(release), supplement: readSupplement(file, bytes) });
  }
  supplements.sort((one, other) => one.release - other.release);
  const current = supplements.findLast(({ release }) => release <= OLDEST_JAVA)?.supplement;
  const values = new Map(RESTATED.map((name) => [name, (current ?? manifest).get(name) ?? '']));
  const later = supplements.filter(({ release }) => release > OLDEST_JAVA);
  const additions = new Set(later.flatMap(({ supplement }) => importsOf(supplement)));
  if (additions.size > 0) {
    const stated = values.get('Import-Package');
    for (const name of importsOf(current ?? manifest)) additions.delete(name);
    const optional = [...additions].map((name) => `${name};resolution:=optional`);
    values.set('Import-Package', [stated, ...optional].filter(Boolean).join());
  }
  return supplements.length > 0 ? manifest.with(values) : manifest;
}

/** Checks the restated headers now, since an error after the merge would name a line of the main manifest. */
function readSupplement(file: string, bytes: Buffer): Manifest {
  try {
    const supplement = manifestOf(bytes);
    for (const name of RESTATED) new HeaderReader(supplement).clauses(name, () => []);
    return supplement;
  } catch (error) {
    throw error instanceof ManifestError ? new TextError(`${file}: ${error.message}`) : error;
  }
}

function importsOf(manifest: Manifest): string[] {
  return new HeaderReader(manifest).clauses('Import-Package', ({ names }) => [...names]);
}
