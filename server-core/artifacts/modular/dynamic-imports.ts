/** Finds the packages of `ext` that a bundle will import dynamically, since those must be installed before it runs. */
import { EXT_BUNDLES, packageNamesOf } from '../../ext';
import { dynamicPatternsOf, matchesAny } from '../../osgi/dynamic-patterns';
import type { Manifest } from '../../osgi/manifest';
import { readOrEmpty, type Contents } from '../contents/contents';
import { bundleOf } from './bundle-facts';
import type { Opened } from './bundle-module';
import type { BundleModule } from './model';

const READABLE = /\.(class|jsp[xf]?|tagx?|xml|properties)$/i;
/** A qualified class name, as source and class files write it. The group is its package. */
const CLASS_NAME = /((?:com|javax|org)(?:[./][a-z][a-z\d]*){1,20})[./][A-Z*]/g;

/** Adds the packages as optional imports. Only an application's own bundles are read this closely. */
export async function withDynamicImports(
  module: BundleModule,
  { manifest, contents }: Opened,
): Promise<BundleModule> {
  const names = module.bundle.runtime === 'java' ? await findDynamicImports(manifest, contents) : [];
  if (names.length === 0) return module;
  const header = ['DynamicImport-Package', `${names.join(';')};resolution:=optional`] as const;
  const facts = { ...module.facts, implied: [...(module.facts.implied ?? []), header] };
  return { ...module, facts, bundle: bundleOf(facts, module.bundle.origin) };
}

/**
 * A pattern that names a library brings all of `ext` that it matches. One as wide as `*` or `org.*` brings only the
 * packages that the bundle's own files mention, or every such bundle would fetch Spring.
 */
export async function findDynamicImports(manifest: Manifest, contents: Contents): Promise<string[]> {
  const patterns = dynamicPatternsOf(manifest.get('DynamicImport-Package'));
  if (patterns.length === 0) return [];
  const offered = EXT_BUNDLES.flatMap(packageNamesOf).filter((name) => matchesAny(patterns, name));
  if (offered.length === 0) return [];
  const narrow = patterns.filter((pattern) => !/^(\w+\.|org\.(apache|osgi)\.)?\*$/.test(pattern));
  const { own, mentioned } = await readPackages(contents);
  return offered.filter((name) => !own.has(name) && (mentioned.has(name) || matchesAny(narrow, name)));
}

async function readPackages(contents: Contents): Promise<{ own: Set<string>; mentioned: Set<string> }> {
  const [own, mentioned] = [new Set<string>(), new Set<string>()];
  const addOwn = (files: readonly string[]): void => {
    for (const file of files)
      own.add(/(?:com|javax|org)\/.*(?=\/)/.exec(file)?.[0].replaceAll('/', '.') ?? '');
  };
  const files = await contents.list();
  addOwn(files);
  for (const name of files.filter((file) => file.endsWith('.jar')))
    addOwn(await contents.enter({ name, isFolder: false }, (jar) => jar.list()).catch(() => []));
  for (const file of files.filter((each) => READABLE.test(each))) {
    const bytes = await readOrEmpty(contents, file);
    for (const [, name = ''] of bytes.toString('latin1').matchAll(CLASS_NAME))
      mentioned.add(name.replaceAll('/', '.'));
  }
  return { own, mentioned };
}
