import { PLATFORM_IMPORT } from '../osgi/dynamic-patterns';
import { EXT_HEADERS } from '../osgi/ext-headers';
import type { ExtDefinition } from './definition';
import { extBundleNamed, packageNamesOf, type ExtLibrary } from '.';

type Headers = (readonly [name: string, value: string])[];

/** The folder of a bundle's own compiled classes, and the name of its jar, inside the bundle. */
export const EXT_CLASSES = 'classes';
export const EXT_JAR = 'library.jar';

export function headersOfBundle(definition: ExtDefinition): Headers {
  const { name, version, title, packages = [], imports = [], integrations = [], provides = [] } = definition;
  const bundles = definition.bundles?.map(extBundleNamed) ?? [];
  const uses = [
    ...[definition, ...bundles].flatMap(packageNamesOf),
    ...imports.map((clause) => clause.replace(/;.*/, '')),
  ].join();
  return withValues({
    'Bundle-SymbolicName': name,
    'Bundle-Version': version,
    'Bundle-Name': title,
    'Bundle-Description': definition.note,
    'Bundle-ClassPath': `${EXT_CLASSES},${EXT_JAR}`,
    'Export-Package': packages
      .map((each) => each.split('@'))
      .map(([exported = '', own = version]) => `${exported};version=${own}`)
      .join(),
    'Import-Package': imports.join(),
    'Import-Bundle': exactly(bundles),
    // Optional imports would be fixed when the bundle is installed, before a later application brings the library.
    'DynamicImport-Package': [...integrations.map((each) => `${each},${each}.*`), PLATFORM_IMPORT].join(),
    'Provide-Capability': provides.map((clause) => `${clause};uses:="${uses}"`).join(),
    [EXT_HEADERS.otherNames]: definition.otherNames?.join(),
    [EXT_HEADERS.otherVersions]: definition.otherVersions?.join(),
    [EXT_HEADERS.reexports]: definition.reexports?.join(),
    [EXT_HEADERS.uses]: uses,
    ...definition.headers,
  });
}

export function headersOfLibrary({ name, version, title, note, members }: ExtLibrary): Headers {
  return withValues({
    'Library-SymbolicName': name,
    'Library-Version': version,
    'Library-Name': title,
    'Library-Description': note,
    'Import-Bundle': exactly(members),
  });
}

function exactly(bundles: readonly ExtDefinition[]): string {
  return bundles.map(({ name, version }) => `${name};version="[${version},${version}]"`).join();
}

function withValues(headers: Readonly<Record<string, string | undefined>>): Headers {
  return Object.entries(headers).flatMap(([name, value]) => (value ? [[name, value] as const] : []));
}
