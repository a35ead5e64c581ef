import path from 'node:path';
import type { MemberSource, ModuleInfo } from '../../api/application';
import { failure } from '../../api/failure';
import { bundleStemOf, withoutExtension } from '../../artifacts/context-path';
import type { Opened } from '../../artifacts/modular/bundle-module';
import { descriptorTypeOf } from '../../artifacts/modular/descriptors';
import { findDynamicImports } from '../../artifacts/modular/dynamic-imports';
import { headerIn, type ModularArtifact } from '../../artifacts/modular/model';
import { ModuleCollector } from '../../artifacts/modular/module-collector';
import {
  archiveTypeOf,
  hasModuleHeaders,
  whyNotABundle,
  withOpened,
} from '../../artifacts/modular/recognise';
import { asManifestFailure } from '../../artifacts/read-manifest';
import type { OsgiSpec } from '../../runtimes/osgi/osgi-runtime';
import type { ApplicationKind, Artifact, ArtifactFiles } from '../kind';

interface OsgiArtifact extends Artifact {
  readonly resolverInput: { readonly application: ModularArtifact };
}

const MEMBER_SOURCES: Partial<Record<string, MemberSource>> = { par: 'embedded', plan: 'repository' };

/** Bundles, PARs, plans, configurations and WARs that import packages. They are one kind, since they resolve together. */
export const osgiKind: ApplicationKind<OsgiArtifact> = {
  labels: { bundle: 'Bundle', par: 'PAR', plan: 'Plan', configuration: 'Configuration' },
  marker: { header: 'Bundle-SymbolicName' },
  readsInPlace: true,
  isTextFile: isPlanOrConfiguration,
  // A configuration goes first, so that the bundles that come with it start with its values.
  deploysAsSet: (fileName) => descriptorTypeOf(fileName) !== 'configuration',

  async detect(files) {
    if (!files.contents) return isPlanOrConfiguration(files.fileName);
    return (await fromManifest(files, needsModuleSystem)) ?? false;
  },

  explainMiss: (files) => fromManifest(files, whyNotABundle),

  async describe({ fileName, place, contents, context }, findMember) {
    const { location } = context;
    const source = { place, fileName, location, isFolder: contents !== undefined };
    const application = await new ModuleCollector(context, findMember).collect(source);
    if (!application) throw failure('SPDE3000E', { location });
    const { name, version, type, contextPath, modules, warnings } = application;
    return {
      name,
      version,
      type,
      contextPath,
      modules,
      warnings,
      archiveName: archiveNameOf(application, fileName),
      memberSource: MEMBER_SOURCES[type],
      memberPaths: memberPathsOf(application),
      resolverInput: { application },
    };
  },

  async prepare({ resolverInput: { application: artifact } }, context, { modules, jvm }) {
    const { revision, location, replaces, log, signal, onProgress, ifMissing } = context;
    // Artifacts from the same drop wait while the JVM starts, because they may import this one's packages.
    if (artifact.modules.some(({ isJava }) => isJava))
      await jvm.openFramework({ location, signal, onProgress }).finally(modules.expectArtifact());
    await modules.provide(revision, { artifact, location, replaces, log, signal, onProgress, ifMissing });
    return osgiSpecOf(artifact.modules);
  },
};

export function osgiSpecOf(modules: readonly ModuleInfo[]): OsgiSpec {
  return {
    runtime: 'osgi',
    hasBundles: modules.some(({ type }) => type !== 'configuration'),
    hasNodeBundles: modules.some(({ type, isJava }) => type === 'bundle' && !isJava),
  };
}

function isPlanOrConfiguration(fileName: string): boolean {
  const type = descriptorTypeOf(fileName);
  return type === 'plan' || type === 'configuration';
}

async function needsModuleSystem(opened: Opened): Promise<boolean> {
  const { manifest, contents } = opened;
  const type = archiveTypeOf(opened);
  if (type !== 'war') return type !== undefined;
  return hasModuleHeaders(manifest) || (await findDynamicImports(manifest, contents)).length > 0;
}

async function fromManifest<Result>(
  { fileName, place, contents, context }: ArtifactFiles,
  read: (opened: Opened) => Result | Promise<Result>,
): Promise<Result | undefined> {
  if (!contents) return undefined;
  return withOpened(contents, { place, fileName, context }, (opened) => Promise.resolve(read(opened))).catch(
    (error: unknown) => {
      throw asManifestFailure(error, context.location);
    },
  );
}

/** An artifact that takes its name or its context path from its file's name keeps the folder's name. */
function archiveNameOf(
  { name, version, type, contextPath, bundles }: ModularArtifact,
  folderName: string,
): string {
  if (type === 'war') return `${withoutExtension(folderName)}.war`;
  if (type === 'par') return `${name}-${version}.par`;
  const isPathFromName = contextPath !== undefined && !headerIn(bundles[0]?.facts.headers, 'Web-ContextPath');
  return isPathFromName ? `${bundleStemOf(folderName)}.jar` : `${name}-${version}.jar`;
}

/** A member is the file or folder at the top of its PAR, even if its manifest lies deeper. */
function memberPathsOf({ places }: ModularArtifact): Map<string, string> {
  const paths = new Map<string, string>();
  for (const [name, place] of places) {
    const [child] = place.inner;
    if (child) paths.set(name, path.join(place.path, child.name));
  }
  return paths;
}
