import { failure } from '../../api/failure';
import { exportsOf, nameOf, type Bundle } from '../../osgi/bundle';
import type { Manifest } from '../../osgi/manifest';
import { hasAny, type Contents, type Place } from '../contents/contents';
import { bundleStemOf, checkedContextPath, contextPathOfFileName } from '../context-path';
import type { ReadContext } from '../limits';
import { describeMalformedVersion, readWar } from '../war';
import { readBundleFacts } from './bundle-facts';
import type { BundleModule, WebSettings } from './model';
import { folderOfPackage, indexFilesOf } from './node-packages';
import { readTitle } from './title';
import { isWebModule } from './web-module';

/** An open folder or archive. If one folder wraps the content, `contents` is already inside it. */
export interface Opened {
  readonly contents: Contents;
  readonly manifest: Manifest;
  readonly place: Place;
  readonly fileName: string;
  readonly context: ReadContext;
}

export interface ModuleReading {
  readonly module: BundleModule;
  readonly warnings: readonly string[];
}

export function readModule(opened: Opened, type: 'bundle' | 'war'): Promise<ModuleReading> {
  return type === 'war' ? readWarModule(opened) : readBundleModule(opened);
}

async function readBundleModule(opened: Opened): Promise<ModuleReading> {
  const { contents, manifest, place, context } = opened;
  const { bundle, facts, warnings } = await readBundleFacts(contents, manifest, 'bundle', context);
  const web = await webSettingsOf(bundle, opened);
  const info = {
    type: 'bundle',
    name: bundle.name,
    version: manifest.unquoted('Bundle-Version') ?? '0',
    title: await readTitle(contents, manifest, 'Bundle-Name', context),
    contextPath: web?.contextPath,
    isJava: bundle.runtime === 'java' || undefined,
  } as const;
  return {
    module: { bundle, facts, place, info, web },
    warnings: [...warnings, ...(await findEmptyExports(bundle, contents))],
  };
}

/** A WAR is a bundle whether or not it says so. */
async function readWarModule({
  contents,
  manifest,
  place,
  fileName,
  context,
}: Opened): Promise<ModuleReading> {
  const { name, version, contextPath, isJava } = await readWar(contents, manifest, fileName, context);
  const symbolicName = manifest.get('Bundle-SymbolicName') ?? name.replace(/[^\p{L}\d_.-]/gu, '-');
  const flaw = describeMalformedVersion(manifest);
  const headers = new Map([['Bundle-SymbolicName', symbolicName]]);
  const named = manifest.with(flaw ? headers.set('Bundle-Version', '0') : headers);
  const { bundle, facts, warnings } = await readBundleFacts(contents, named, 'war', context);
  const runtime = isJava ? 'java' : facts.runtime;
  const module = {
    bundle: { ...bundle, runtime },
    facts: { ...facts, runtime },
    place,
    info: { type: 'war', name, version, contextPath, isJava: runtime === 'java' || undefined },
    web: { contextPath, documentRoot: '.' },
  } as const;
  if (runtime === 'node') {
    const reason =
      "A WAR's files are served, so it cannot hold Node code. Give the bundle another extension.";
    throw failure('SPDE3000E', { location: context.location }, { reason });
  }
  return { module, warnings: flaw ? [flaw, ...warnings] : warnings };
}

async function webSettingsOf(
  bundle: Bundle,
  { contents, manifest, fileName, context }: Opened,
): Promise<WebSettings | undefined> {
  const declared = manifest.get('Web-ContextPath');
  if (bundle.host || (declared === undefined && !isWebModule(manifest))) return undefined;
  const moduleInf = (await contents.children()).find(
    ({ name, isFolder }) => isFolder && /^MODULE-INF$/i.test(name),
  );
  // A Node bundle's top folder is source, so is never served. Tomcat hides a Java bundle's classes.
  const isAllDocuments = bundle.runtime !== 'node' && !isWebModule(manifest);
  return {
    contextPath:
      declared === undefined
        ? contextPathOfFileName(bundleStemOf(fileName), context.location)
        : checkedContextPath(declared, context.location),
    documentRoot: moduleInf?.name ?? (isAllDocuments ? '.' : undefined),
  };
}

async function findEmptyExports(bundle: Bundle, contents: Contents): Promise<string[]> {
  const warnings: string[] = [];
  for (const name of new Set(bundle.runtime === 'node' ? exportsOf(bundle).map(nameOf) : [])) {
    const folder = folderOfPackage(name);
    if (!(await hasAny(contents, indexFilesOf(folder))))
      warnings.push(`It exports '${name}', but has no ${folder}/index.js.`);
  }
  return warnings;
}
