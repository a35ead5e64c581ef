/** Lays a bundle's wires out as node_modules links, so that Node's own loader follows them. */
import { symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { folderOfPackage, INDEX_FILES } from '../../artifacts/modular/node-packages';
import { BUNDLE, exportsOf, labelOf, nameOf, PACKAGE } from '../../osgi/bundle';
import type { AllowedImports } from '../../regions/node/host/protocol';
import { isFile, makeFolder, removeTree } from '../../support/files';
import type { InstalledBundle } from './installed-bundle';

/** Matches the package names that are safe to use as a folder's name. */
const LINKABLE = /^[^./\\:]+(\.[^./\\:]+)*$/;

type Providers = Map<string, InstalledBundle>;

/** Replaces any earlier links, which point at the old location if the home has moved. */
export async function linkPackages(installed: InstalledBundle): Promise<void> {
  const { folder, bundle, parts } = installed;
  await Promise.all(['exports', 'node_modules'].map((name) => removeTree(path.join(folder, name))));
  if (bundle.runtime === 'java') return;
  for (const name of exportedBy(installed)) await publish(installed, name);

  const visible = visibleTo(installed);
  for (const [name, provider] of visible)
    await link(path.join(provider.folder, 'exports', name), path.join(folder, 'node_modules', name));
  const imported = parts.flatMap((part) =>
    part.bundle.requirements.filter(({ namespace }) => namespace === PACKAGE),
  );
  const dmStudio: AllowedImports = {
    bundle: labelOf(bundle),
    packages: [...visible.keys()],
    unwired: imported.flatMap(({ name }) => (name === undefined || visible.has(name) ? [] : name)),
  };
  await writeFile(path.join(folder, 'package.json'), JSON.stringify({ dmStudio }));
}

/**
 * Exposes an exported package. A generated package.json lets both `require` and `import` find an index file
 * with any extension.
 */
async function publish({ folder, content }: InstalledBundle, name: string): Promise<void> {
  const files = path.join(content, folderOfPackage(name));
  const present = await Promise.all(INDEX_FILES.map((file) => isFile(path.join(files, file))));
  const index = INDEX_FILES[Math.max(0, present.indexOf(true))] ?? '';
  const wrapper = path.join(folder, 'exports', name);
  await link(files, path.join(wrapper, 'files'));
  await writeFile(
    path.join(wrapper, 'package.json'),
    JSON.stringify({ exports: { '.': `./files/${index}`, './*': './files/*' } }),
  );
}

/** A junction is the one kind of link that Windows allows every user. */
async function link(target: string, location: string): Promise<void> {
  await makeFolder(path.dirname(location));
  await symlink(target, location, 'junction');
}

/**
 * The provider of each package that the bundle can see. An import wins over a required bundle's package,
 * which wins over the bundle's own.
 */
function visibleTo(installed: InstalledBundle): Providers {
  const own = exportedBy(installed).map((name) => [name, installed] as const);
  return new Map([...own, ...requiredBy(installed), ...importedBy(installed)]);
}

function exportedBy({ parts }: InstalledBundle): string[] {
  const names = parts.flatMap(({ bundle }) => exportsOf(bundle).map(nameOf));
  return [...new Set(names)].filter((name) => LINKABLE.test(name));
}

function importedBy({ wires }: InstalledBundle): Providers {
  const providers: Providers = new Map();
  for (const { capability, installed } of wires)
    if (installed && capability.namespace === PACKAGE && LINKABLE.test(nameOf(capability)))
      providers.set(nameOf(capability), installed);
  return providers;
}

function requiredBy(requirer: InstalledBundle): Providers {
  const requiredOf = ({ wires }: InstalledBundle, mustBeReexported: boolean): InstalledBundle[] =>
    wires
      .filter(
        ({ requirement }) =>
          requirement.namespace === BUNDLE && (!mustBeReexported || requirement.isReexported),
      )
      .flatMap(({ installed }) => installed ?? []);
  const providers: Providers = new Map();
  const required = new Set(requiredOf(requirer, false));
  // The set grows while it is walked.
  for (const each of required) {
    const substitutes = importedBy(each);
    for (const name of exportedBy(each))
      if (!providers.has(name)) providers.set(name, substitutes.get(name) ?? each);
    for (const reexported of requiredOf(each, true)) required.add(reexported);
  }
  return providers;
}
