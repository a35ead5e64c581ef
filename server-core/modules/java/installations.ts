/** Turns the bundles that a revision is wired to into installations for Equinox. */
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import type { Contents } from '../../artifacts/contents/contents';
import type { Limits } from '../../artifacts/limits';
import { readerOf } from '../../artifacts/modular/bundle-facts';
import { isWebModule } from '../../artifacts/modular/web-module';
import { exportsOf, identityOf, nameOf, PACKAGE } from '../../osgi/bundle';
import { containerPackagesOf, type ServletNamespace } from '../../osgi/container-packages';
import { PLATFORM_IMPORT } from '../../osgi/dynamic-patterns';
import type { Installation } from '../../regions/jvm/protocol';
import { ifPresent } from '../../support/files';
import type { InstalledBundle } from '../install/installed-bundle';
import type { RevisionWiring } from '../provision/revision-wiring';
import { declaredServicesOf, extendersOf, hasContexts, kindsExtendedBy } from './contexts';
import { manifestFor, writeManifest, type Headers } from './manifests';

export interface Installable {
  readonly id: string;
  /** Absent for a scope's synthetic context bundle. */
  readonly installed?: InstalledBundle;
  /** Writes the manifests that Equinox will read for this bundle. */
  prepare(): Promise<Installation>;
}

/** Reads the installed bundles' files. */
export interface BundleReader {
  readonly namespaceOf: (installed: InstalledBundle) => Promise<ServletNamespace>;
  readonly contentsOf: (installed: InstalledBundle) => Contents;
  readonly limits: Limits;
}

export function isJava({ bundle }: InstalledBundle): boolean {
  return bundle.runtime === 'java';
}

/** True if one of the revision's own bundles is Java, or a repository bundle has Java code that must run. */
export function needsJvm({ memberBundles, bundles }: RevisionWiring): boolean {
  const isActive = (each: InstalledBundle): boolean =>
    each.bundle.activator !== undefined ||
    hasContexts(each) ||
    // A bundle that an earlier release installed has no record of its contexts.
    each.header('Service-Component') !== undefined;
  return (
    memberBundles.some(isJava) || bundles.some((each) => each.isDependency && isJava(each) && isActive(each))
  );
}

/** The id of the synthetic context bundle that stands for this bundle's scope. */
export function scopeIdOf(
  { bundle: { scope } }: InstalledBundle,
  wiring: RevisionWiring,
): string | undefined {
  const [first] = scope === undefined ? [] : membersOf(scope, wiring);
  return first && `${first.id}-context`;
}

export function installablesOf(wiring: RevisionWiring, version: string, reader: BundleReader): Installable[] {
  const bundles = wiring.bundles.filter(isForEquinox);
  const scopes = new Set(bundles.flatMap(({ bundle }) => bundle.scope ?? []));
  return [
    ...bundles.map((each) => ({
      id: each.id,
      installed: each,
      prepare: () => prepare(each, scopeIdOf(each, wiring), reader),
    })),
    ...[...scopes].map((scope) => contextBundleOf(scope, version, wiring)),
  ];
}

function isForEquinox({ bundle }: InstalledBundle): boolean {
  return bundle.runtime !== 'node';
}

function membersOf(scope: string, { memberBundles }: RevisionWiring): InstalledBundle[] {
  return memberBundles.filter((each) => each.bundle.scope === scope && isForEquinox(each));
}

async function prepare(
  installed: InstalledBundle,
  scope: string | undefined,
  { namespaceOf, contentsOf, limits }: BundleReader,
): Promise<Installation> {
  const { id, bundle, content, facts, parts, fragments } = installed;
  const wires = installed.wires.filter((wire) => !wire.installed || isForEquinox(wire.installed));
  const links = wires.map(({ capability, installed: provider }) => ({
    namespace: capability.namespace,
    name: nameOf(capability),
    provider: provider?.isExtension ? undefined : provider?.id,
  }));
  let additions: Headers | undefined;
  const isWar = facts.type === 'war';
  if (isWar || isWebModule(readerOf(facts.headers).manifest)) {
    const api = containerPackagesOf(await namespaceOf(installed)).filter(
      (name) => !links.some((link) => link.name === name),
    );
    links.push(...api.map((name) => ({ namespace: PACKAGE, name, provider: undefined })));
    additions = {
      ...(isWar && { 'Bundle-ClassPath': await warClassPathOf(installed) }),
      'Import-Package': api.join() || undefined,
      // A web application has all of the platform without asking, as it does in any container.
      'DynamicImport-Package': [installed.header('DynamicImport-Package'), PLATFORM_IMPORT]
        .filter(Boolean)
        .join(),
    };
  }
  const folders = [content, ...fragments.map((fragment) => installed.folderOfFragment(fragment))];
  for (const [index, part] of parts.entries())
    await writeManifest(
      folders[index] ?? content,
      manifestFor(part, installed, wires, index === 0 ? additions : {}),
    );
  return {
    id,
    scope,
    folders,
    wires: links,
    extension: installed.isExtension ? identityOf(bundle) : undefined,
    extenders: extendersOf(installed),
    extenderOf: kindsExtendedBy(installed),
    services: scope === undefined ? [] : await declaredServicesOf(installed, contentsOf(installed), limits),
  };
}

/** A WAR has its usual class path without asking. */
async function warClassPathOf(installed: InstalledBundle): Promise<string> {
  const libraries = ((await ifPresent(readdir(path.join(installed.content, 'WEB-INF', 'lib')))) ?? []).filter(
    (name) => name.endsWith('.jar'),
  );
  const own = ['WEB-INF/classes', ...libraries.sort().map((name) => `"WEB-INF/lib/${name}"`)];
  const extras = (installed.header('Bundle-ClassPath')?.split(',') ?? []).filter(
    (entry) => entry && !/^\s*"?\/?WEB-INF\/(classes|lib)\b/.test(entry),
  );
  return [...own, ...extras].join();
}

/**
 * A scope's synthetic context bundle. It imports all that the scope exports and is the context class loader
 * of the scope's threads, so a library can load any exported class.
 */
function contextBundleOf(scope: string, version: string, wiring: RevisionWiring): Installable {
  const members = membersOf(scope, wiring);
  const first = members[0] as InstalledBundle;
  const id = scopeIdOf(first, wiring) as string;
  const wires = members.flatMap((member) =>
    [member.bundle, ...member.fragments]
      .flatMap(exportsOf)
      .map((capability) => ({ namespace: PACKAGE, name: nameOf(capability), provider: member.id }))
      // A member doesn't offer an exported package that it imports from elsewhere.
      .filter(
        ({ name }) =>
          !member.wires.some(
            ({ capability }) => capability.namespace === PACKAGE && nameOf(capability) === name,
          ),
      ),
  );
  const folder = path.join(first.folder, 'context');
  return {
    id,
    async prepare() {
      await writeManifest(folder, {
        'Bundle-ManifestVersion': '2',
        'Bundle-SymbolicName': `${scope}-synthetic.context`,
        'Bundle-Version': version,
        'Module-Scope': scope,
        'Import-Package': [...new Set(wires.map(({ name }) => name))].join(),
        'DynamicImport-Package': PLATFORM_IMPORT,
      });
      return { id, scope: id, folders: [folder], wires, extenders: {}, extenderOf: [], services: [] };
    },
  };
}
