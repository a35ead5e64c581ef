import { exportsOf, nameOf, PACKAGE, type Bundle, type Runtime } from '../../osgi/bundle';
import { readBundle } from '../../osgi/bundle-reader';
import { asExtBundle } from '../../osgi/ext-headers';
import { undeclaredCapabilitiesOf } from '../../osgi/extenders';
import { HeaderReader } from '../../osgi/header-reader';
import { Manifest } from '../../osgi/manifest';
import { readBulkImports, readImports, readRequired } from '../../osgi/requirement-headers';
import { hasAny, type Contents } from '../contents/contents';
import type { ReadContext } from '../limits';
import { findWebXml, readWebXml } from '../web-xml';
import { findContexts, findImpliedHeaders, hasJsps } from './implied';
import type { BundleFacts } from './model';
import { withSupplements } from './multi-release';
import { folderOfPackage, indexFilesOf } from './node-packages';
import { isWebModule, readSpringModule } from './web-module';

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
  main: Manifest,
  type: BundleFacts['type'],
  context: ReadContext,
): Promise<BundleReading> {
  const manifest = await withSupplements(main, contents, context);
  const reader = new HeaderReader(manifest);
  const declared = readBundle(reader, context.location, 'none');
  const code = await runtimeOf(declared, contents);
  const files = code === 'node' ? [] : await contents.list();
  const contexts = code === 'node' ? [] : findContexts(declared, manifest, files);
  // The headers are only checked here, and are read again when the module starts.
  if (isWebModule(manifest) && contexts.includes('spring.dm')) readSpringModule(reader);
  const isJava =
    code === 'none' && (contexts.length > 0 || (await runsOnJava(manifest, files, contents, context)));
  const runtime = isJava ? 'java' : code;
  const facts = {
    type,
    runtime,
    headers: manifest.headers.map(({ name, value }) => [name, value] as const),
    contexts,
    implied:
      runtime === 'java' ? await findImpliedHeaders(declared, manifest, contexts, contents, files) : [],
  };
  return { bundle: completed(declared, facts), facts, warnings: reader.warnings };
}

export function bundleOf(facts: BundleFacts, origin: string): Bundle {
  const reader = readerOf(facts.headers);
  const bundle = completed(readBundle(reader, origin, facts.runtime), facts);
  return facts.isExt ? asExtBundle(bundle, reader) : bundle;
}

export function readerOf(headers: BundleFacts['headers']): HeaderReader {
  return new HeaderReader(
    new Manifest(headers.map(([name, value]) => ({ name, value, line: 1, folds: [] }))),
  );
}

function completed(bundle: Bundle, { type, runtime, implied = [] }: BundleFacts): Bundle {
  const requirements = bundle.requirements.map((each) =>
    type === 'war' && each.namespace === PACKAGE && CONTAINER_PACKAGE.test(each.name ?? '')
      ? { ...each, isOptional: true }
      : each,
  );
  return {
    ...bundle,
    runtime,
    requirements,
    capabilities: [...bundle.capabilities, ...undeclaredCapabilitiesOf(bundle)],
    implied: implied.length > 0 ? readImplied(readerOf(implied)) : undefined,
  };
}

/** Source, JSPs and the servlets that a web.xml takes from other bundles need Java, although they are not classes. */
async function runsOnJava(
  manifest: Manifest,
  files: readonly string[],
  contents: Contents,
  context: ReadContext,
): Promise<boolean> {
  if (manifest.get('Module-Sources')) return true;
  if (!isWebModule(manifest) && !manifest.get('Web-ContextPath')) return false;
  const webXml = findWebXml(files);
  // A web.xml that can't be read fails the module's start, and no more.
  const descriptor = webXml && (await readWebXml(contents, context, webXml).catch(() => undefined));
  return hasJsps(files) || Boolean(descriptor && descriptor.needsCode);
}

function readImplied(headers: HeaderReader): Bundle['implied'] {
  return {
    requirements: [
      ...headers.clauses('Import-Package', readImports),
      ...headers.clauses('DynamicImport-Package', readImports),
      ...headers.clauses('Require-Capability', readRequired),
    ],
    bundleImports: headers.clauses('Import-Bundle', readBulkImports),
  };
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
