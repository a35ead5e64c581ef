import { exportsOf, nameOf, PACKAGE, type Bundle, type Runtime } from '../../osgi/bundle';
import { readBundle } from '../../osgi/bundle-reader';
import { HeaderReader } from '../../osgi/header-reader';
import { localisationFiles, localise } from '../../osgi/localisation';
import { Manifest, ManifestError } from '../../osgi/manifest';
import type { Contents } from '../contents/contents';
import type { ReadContext } from '../limits';
import type { BundleFacts } from './model';
import { folderOfPackage, indexFilesOf } from './node-packages';
import { parseProperties } from './properties';

/** The servlet container provides these packages, so they need not be in the repository. */
const CONTAINER_PACKAGE = /^(javax|jakarta)\.(servlet|el|websocket)(\.|$)/;
const JAVA_CLASS_NAME = /^([\p{L}_$][\p{L}\d_$]*\.)*[\p{L}_$][\p{L}\d_$]*$/u;

export interface BundleReading {
  readonly bundle: Bundle;
  readonly facts: BundleFacts;
  readonly warnings: readonly string[];
}

/** Throws a ManifestError that names the line. */
export async function readBundleFacts(
  contents: Contents,
  manifest: Manifest,
  type: BundleFacts['type'],
  origin: string,
): Promise<BundleReading> {
  const reader = new HeaderReader(manifest);
  const declared = readBundle(reader, origin, 'none');
  const runtime = await runtimeOf(declared, contents);
  const facts = { type, runtime, headers: manifest.headers.map(({ name, value }) => [name, value] as const) };
  return { bundle: completed(declared, facts), facts, warnings: reader.warnings };
}

export function bundleOf(facts: BundleFacts, origin: string): Bundle {
  return completed(readBundle(readerOf(facts.headers), origin, facts.runtime), facts);
}

export function readerOf(headers: BundleFacts['headers']): HeaderReader {
  return new HeaderReader(
    new Manifest(headers.map(([name, value]) => ({ name, value, line: 1, folds: [] }))),
  );
}

/** A jar whose symbolic name has slipped into a later manifest section must not pass for a plain jar. */
export function refuseHiddenName(manifest: Manifest): void {
  const stray = manifest.misplacedHeaders.find(({ name }) =>
    /^(Bundle|Application)-SymbolicName$/i.test(name),
  );
  if (!stray) return;
  throw new ManifestError(
    stray.line,
    `has '${stray.name}' after a blank line and a 'Name:' line, where it describes one entry only. Move it above the first blank line.`,
  );
}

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

function completed(bundle: Bundle, { type, runtime }: BundleFacts): Bundle {
  if (type === 'bundle') return { ...bundle, runtime };
  const requirements = bundle.requirements.map((each) =>
    each.namespace === PACKAGE && CONTAINER_PACKAGE.test(each.name ?? '')
      ? { ...each, isOptional: true }
      : each,
  );
  return { ...bundle, runtime, requirements };
}

async function runtimeOf(bundle: Bundle, contents: Contents): Promise<Runtime> {
  const { activator } = bundle;
  if (activator !== undefined) {
    if (/\.[cm]?[jt]s$/i.test(activator) || !JAVA_CLASS_NAME.test(activator)) return 'node';
    return (await hasAny(contents, [`${activator}.js`, ...indexFilesOf(activator)])) ? 'node' : 'java';
  }
  const indexFiles = exportsOf(bundle).flatMap((each) => indexFilesOf(folderOfPackage(nameOf(each))));
  if (await hasAny(contents, indexFiles)) return 'node';
  return (await contents.find(/\.(class|jar)$/i)) ? 'java' : 'none';
}

export async function hasAny(contents: Contents, files: readonly string[]): Promise<boolean> {
  for (const file of files) if (await contents.has(file)) return true;
  return false;
}
