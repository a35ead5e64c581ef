/** Turns the bundles that a revision is wired to into installations for Equinox. */
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { exportsOf, nameOf, PACKAGE } from '../../osgi/bundle';
import { containerPackagesOf, type ServletNamespace } from '../../osgi/container-packages';
import type { Installation } from '../../regions/jvm/protocol';
import { ifPresent } from '../../support/files';
import type { InstalledBundle } from '../install/installed-bundle';
import type { RevisionWiring } from '../provision/revision-wiring';
import { manifestFor, writeManifest, type Headers } from './manifests';

export interface Installable {
  readonly id: string;
  /** Writes the manifests that Equinox will read for this bundle. */
  prepare(): Promise<Installation>;
}

export type NamespaceOf = (installed: InstalledBundle) => Promise<ServletNamespace>;

export function isJava({ bundle }: InstalledBundle): boolean {
  return bundle.runtime === 'java';
}

/** True if one of the revision's own bundles is Java, or a repository bundle has Java code that must run. */
export function needsJvm({ content, bundles }: RevisionWiring): boolean {
  const isActive = ({ bundle, parts }: InstalledBundle): boolean =>
    bundle.activator !== undefined ||
    parts[0].facts.headers.some(([name]) => /^Service-Component$/i.test(name));
  return (
    content.members.some(({ installed }) => isJava(installed)) ||
    bundles.some((each) => each.repositoryStamp !== undefined && isJava(each) && isActive(each))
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

export function installablesOf(
  wiring: RevisionWiring,
  version: string,
  namespaceOf: NamespaceOf,
): Installable[] {
  const bundles = wiring.bundles.filter(isForEquinox);
  const scopes = new Set(bundles.flatMap(({ bundle }) => bundle.scope ?? []));
  return [
    ...bundles.map((each) => ({
      id: each.id,
      prepare: () => prepare(each, scopeIdOf(each, wiring), namespaceOf),
    })),
    ...[...scopes].map((scope) => contextBundleOf(scope, version, wiring)),
  ];
}

function isForEquinox({ bundle }: InstalledBundle): boolean {
  return bundle.runtime !== 'node';
}

function membersOf(scope: string, { content }: RevisionWiring): InstalledBundle[] {
  return content.members
    .map(({ installed }) => installed)
    .filter((each) => each.bundle.scope === scope && isForEquinox(each));
}

async function prepare(
  installed: InstalledBundle,
  scope: string | undefined,
  namespaceOf: NamespaceOf,
): Promise<Installation> {
  const { id, content, parts, fragments } = installed;
  const wires = installed.wires.filter((wire) => !wire.installed || isForEquinox(wire.installed));
  const links = wires.map(({ capability, installed: provider }) => ({
    namespace: capability.namespace,
    name: nameOf(capability),
    provider: provider?.id,
  }));
  let additions: Headers | undefined;
  if (parts[0].facts.type === 'war') {
    const api = containerPackagesOf(await namespaceOf(installed)).filter(
      (name) => !links.some((link) => link.name === name),
    );
    links.push(...api.map((name) => ({ namespace: PACKAGE, name, provider: undefined })));
    additions = { ...(await warHeadersOf(installed)), 'Import-Package': api.join() || undefined };
  }
  const folders = [content, ...fragments.map((fragment) => installed.folderOfFragment(fragment))];
  for (const [index, part] of parts.entries())
    await writeManifest(
      folders[index] ?? content,
      manifestFor(part, installed, wires, index === 0 ? additions : {}),
    );
  return { id, scope, folders, wires: links };
}

/** A WAR has its class path and all of the platform without asking, as it does in any container. */
async function warHeadersOf({ content, parts }: InstalledBundle): Promise<Headers> {
  const declared = (header: string): string[] =>
    parts[0].facts.headers.flatMap(([name, value]) => (name.toLowerCase() === header && value ? value : []));
  const libraries = ((await ifPresent(readdir(path.join(content, 'WEB-INF', 'lib')))) ?? []).filter((name) =>
    name.endsWith('.jar'),
  );
  const own = ['WEB-INF/classes', ...libraries.sort().map((name) => `"WEB-INF/lib/${name}"`)];
  const extras = declared('bundle-classpath')
    .flatMap((value) => value.split(','))
    .filter((entry) => !/^\s*"?\/?WEB-INF\/(classes|lib)\b/.test(entry));
  return {
    'Bundle-ClassPath': [...own, ...extras].join(),
    'DynamicImport-Package': [
      ...declared('dynamicimport-package'),
      '*;bundle-symbolic-name=system.bundle',
    ].join(),
  };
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
        'DynamicImport-Package': '*;bundle-symbolic-name=system.bundle',
      });
      return { id, scope: id, folders: [folder], wires };
    },
  };
}
