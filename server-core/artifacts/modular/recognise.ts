import { failure, type Failure } from '../../api/failure';
import { Manifest } from '../../osgi/manifest';
import { within, type Contents } from '../contents/contents';
import { asManifestFailure, MANIFEST, readManifest, wrapperOf } from '../read-manifest';
import { WAR_NAME } from '../war';
import { hasAny, refuseHiddenName } from './bundle-facts';
import type { Opened } from './bundle-module';

export const ZIP_NAME = /\.(jar|war|par|zip)$/i;

const MODULE_HEADERS = [
  'Import-Package',
  'Export-Package',
  'Import-Bundle',
  'Import-Library',
  'Require-Bundle',
  'Require-Capability',
];
const PLAIN_TELLTALES = ['package.json', 'index.html', 'WEB-INF/web.xml'];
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

/** Whether something that is deployed on its own needs the module system. Throws for a bundle with no name. */
export async function isModular(contents: Contents, at: ArtifactLocation): Promise<boolean> {
  try {
    return await withOpened(contents, at, async (opened) => {
      const type = archiveTypeOf(opened);
      if (type) return type !== 'war' || hasModuleHeaders(opened.manifest);
      const fault = whyNotABundle(opened);
      if (fault && !(await isPlain(opened.contents))) throw fault;
      return false;
    });
  } catch (error) {
    throw asManifestFailure(error, at.context.location);
  }
}

/** It has the mark of a Node app, a site or a WAR. */
export function isPlain(contents: Contents): Promise<boolean> {
  return hasAny(contents, PLAIN_TELLTALES);
}

export function unrecognised(location: string): Failure {
  const reason = 'It has no Bundle-SymbolicName in a manifest, and no package.json or index.html at its top.';
  return failure('SPDE3000E', { location }, { reason });
}

export function hasManifest({ manifest }: Opened): boolean {
  return manifest !== NO_MANIFEST;
}

function hasModuleHeaders(manifest: Manifest): boolean {
  return MODULE_HEADERS.some((header) => manifest.get(header));
}

/** What is wrong with something that has no symbolic name, if it looks meant to be a bundle. */
export function whyNotABundle(opened: Opened): Failure | undefined {
  const { manifest, fileName, context } = opened;
  if (!hasManifest(opened))
    return /\.jar$/i.test(fileName) ? failure('SPDE0035E', { artifact: context.location }) : undefined;
  const isMeant = hasModuleHeaders(manifest) || manifest.headers.some(({ name }) => /^Bundle-/i.test(name));
  return isMeant ? failure('SPDE0041E', { manifest: MANIFEST, module: context.location }) : undefined;
}
