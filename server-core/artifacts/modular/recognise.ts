import { failure, type Failure } from '../../api/failure';
import { Manifest, ManifestError } from '../../osgi/manifest';
import { within, type Contents } from '../contents/contents';
import { MANIFEST, readManifest, wrapperOf } from '../read-manifest';
import { WAR_NAME } from '../war';
import type { Opened } from './bundle-module';

export const JAR_NAME = /\.jar$/i;
export const JAVA_ARCHIVE_NAME = /\.(jar|war|par)$/i;
export const ZIP_NAME = /\.(jar|war|par|zip)$/i;

const MODULE_HEADERS = [
  'Import-Package',
  'Export-Package',
  'Import-Bundle',
  'Import-Library',
  'Require-Bundle',
  'Require-Capability',
];
const PAR_NAME = /\.par$/i;
const NO_MANIFEST = new Manifest();

type ArtifactLocation = Pick<Opened, 'place' | 'fileName' | 'context'>;

/** Reads the manifest, stepping into a wrapping folder if that is where it is. */
export async function withOpened<Result>(
  contents: Contents,
  { place, fileName, context }: ArtifactLocation,
  use: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  const manifest = await readManifest(contents, context);
  const wrapper = manifest ? undefined : await wrapperOf(contents);
  const asItIs = { place, fileName, context, contents, manifest: manifest ?? NO_MANIFEST };
  if (!wrapper) return use(asItIs);
  return contents.enter(wrapper, async (inner) => {
    const wrapped = await readManifest(inner, context);
    return use(
      wrapped ? { ...asItIs, contents: inner, manifest: wrapped, place: within(place, wrapper) } : asItIs,
    );
  });
}

export function archiveTypeOf({ manifest, fileName }: Opened): 'war' | 'par' | 'bundle' | undefined {
  if (WAR_NAME.test(fileName)) return 'war';
  const [isBundle, isPar] = [manifest.get('Bundle-SymbolicName'), manifest.get('Application-SymbolicName')];
  if (!isBundle && !isPar) refuseHiddenName(manifest);
  if (PAR_NAME.test(fileName)) return 'par';
  return isBundle ? 'bundle' : isPar ? 'par' : undefined;
}

export function hasManifest({ manifest }: Opened): boolean {
  return manifest !== NO_MANIFEST;
}

export function hasModuleHeaders(manifest: Manifest): boolean {
  return MODULE_HEADERS.some((header) => manifest.get(header));
}

/** Says what is wrong with an artifact that has no symbolic name, if it looks meant to be a bundle. */
export function whyNotABundle(opened: Opened): Failure | undefined {
  const { manifest, fileName, context } = opened;
  if (!hasManifest(opened))
    return JAR_NAME.test(fileName) ? failure('SPDE0035E', { artifact: context.location }) : undefined;
  const isMeant = hasModuleHeaders(manifest) || manifest.headers.some(({ name }) => /^Bundle-/i.test(name));
  return isMeant ? failure('SPDE0041E', { manifest: MANIFEST, module: context.location }) : undefined;
}

/** A jar whose symbolic name has slipped into a later manifest section must not pass for a plain jar. */
function refuseHiddenName(manifest: Manifest): void {
  const stray = manifest.misplacedHeaders.find(({ name }) =>
    /^(Bundle|Application)-SymbolicName$/i.test(name),
  );
  if (!stray) return;
  throw new ManifestError(
    stray.line,
    `has '${stray.name}' after a blank line and a 'Name:' line, where it describes one entry only. Move it above the first blank line.`,
  );
}
