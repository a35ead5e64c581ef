/** The manifests for Equinox. They state the wires that the kernel chose, not the author's requirements. */
import { readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { headerIn } from '../../artifacts/modular/model';
import { BUNDLE, exportsOf, nameOf, PACKAGE, scopedNameOf, versionsOf } from '../../osgi/bundle';
import { isFile, makeFolder } from '../../support/files';
import type { BundlePart, InstalledBundle, InstalledWire } from '../install/installed-bundle';

export type Headers = Record<string, string | undefined>;

const LINE_BYTES = 70;
const SUPPLEMENT = path.join('OSGI-INF', 'MANIFEST.MF');

/** `additions` are for the host bundle alone. Import-Bundle and Import-Library become package imports. */
export function manifestFor(
  part: BundlePart,
  installed: InstalledBundle,
  wires: readonly InstalledWire[],
  additions: Headers = {},
): Headers {
  const { bundle, facts } = part;
  const written = (namespace: string): InstalledWire[] =>
    wires.filter(({ declarer, capability }) => declarer === bundle && capability.namespace === namespace);
  const replacements: Headers = {
    'Bundle-ManifestVersion': '2',
    'Bundle-SymbolicName': scopedNameOf(bundle),
    'Bundle-Version': bundle.version.toString(),
    'Module-Scope': bundle.scope,
    'Fragment-Host': installed.isExtension ? 'system.bundle' : bundle.host && scopedNameOf(installed.bundle),
    'Export-Package': exportsOf(bundle)
      .flatMap((each) => versionsOf(each).map((version) => `${nameOf(each)};version="${version.toString()}"`))
      .join(),
    'Require-Bundle': written(BUNDLE)
      .map(
        ({ provider, requirement }) =>
          scopedNameOf(provider) + (requirement.isReexported ? ';visibility:=reexport' : ''),
      )
      .join(),
    'Provide-Capability': [
      headerIn(facts.headers, 'Provide-Capability'),
      ...bundle.capabilities
        .filter(({ isUndeclared }) => isUndeclared)
        .map((each) => `${each.namespace};${each.namespace}=${nameOf(each)}`),
    ]
      .filter(Boolean)
      .join(),
    // The kernel has chosen the extender, which would pass over a bundle that asks for another version of it.
    'SpringExtender-Version': undefined,
    'Import-Bundle': undefined,
    'Import-Library': undefined,
    ...additions,
    'Import-Package': [
      ...new Set([
        ...written(PACKAGE).map(({ capability }) => nameOf(capability)),
        ...(additions['Import-Package']?.split(',') ?? []),
      ]),
    ].join(),
  };
  const replaced = new Set(Object.keys(replacements).map((name) => name.toLowerCase()));
  const kept = new Map(facts.headers.map((header) => [header[0].toLowerCase(), header]));
  for (const name of replaced) kept.delete(name);
  return { ...Object.fromEntries(kept.values()), ...replacements };
}

export async function writeManifest(folder: string, headers: Headers): Promise<void> {
  const others = Object.entries(headers).filter(([name]) => !/^Manifest-Version$/i.test(name));
  const lines = [['Manifest-Version', '1.0'], ...others].flatMap(([name, value]) =>
    value ? folded(`${name}: ${value}`) : [],
  );
  await makeFolder(path.join(folder, 'META-INF'));
  await writeFile(path.join(folder, 'META-INF', 'MANIFEST.MF'), `${lines.join('\r\n')}\r\n`);
}

/** Equinox would take a multi-release bundle's imports from its supplemental manifests, and not from the kernel's. */
export async function removeSupplements(folder: string): Promise<void> {
  const versions = path.join(folder, 'META-INF', 'versions');
  for (const release of await readdir(versions).catch(() => []))
    if (await isFile(path.join(versions, release, SUPPLEMENT)))
      await rm(path.join(versions, release, SUPPLEMENT));
}

function folded(header: string): string {
  const lines = [''];
  for (const letter of header) {
    if (Buffer.byteLength(`${lines.at(-1) ?? ''}${letter}`) > LINE_BYTES) lines.push('');
    lines.push(`${lines.pop() ?? ''}${letter}`);
  }
  return lines.join('\r\n ');
}
