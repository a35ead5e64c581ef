/** The headers by which one bundle of the `ext` repository stands in for several. No other bundle's are read. */
import { BUNDLE, IDENTITY, PACKAGE, versionAttributeOf, type Bundle, type Capability } from './bundle';
import type { HeaderReader } from './header-reader';
import { readImports } from './requirement-headers';

export const EXT_HEADERS = {
  otherNames: 'Ext-OtherNames',
  otherVersions: 'Ext-OtherVersions',
  reexports: 'Ext-Reexports',
  /** The `uses` directive of every export, written once. */
  uses: 'Ext-Uses',
} as const;

export function asExtBundle(bundle: Bundle, headers: HeaderReader): Bundle {
  const listed = (header: string): string[] => headers.clauses(header, ({ names }) => [...names]);
  const names = [bundle.name, ...listed(EXT_HEADERS.otherNames)];
  const versions = headers.clauses(EXT_HEADERS.otherVersions, (clause, { readVersion }) =>
    clause.names.map(readVersion),
  );
  const uses = listed(EXT_HEADERS.uses);
  const atEachVersion = (capability: Capability): Capability[] => [
    capability,
    ...versions.map((version) => ({
      ...capability,
      attributes: new Map(capability.attributes).set(versionAttributeOf(capability.namespace), version),
    })),
  ];
  const capabilities = bundle.capabilities.flatMap((capability) => {
    const { namespace, attributes } = capability;
    if (namespace === PACKAGE) return atEachVersion({ ...capability, uses });
    if (namespace !== IDENTITY && namespace !== BUNDLE) return capability;
    return atEachVersion({ ...capability, attributes: new Map(attributes).set(namespace, names) });
  });
  return {
    ...bundle,
    isExt: true,
    capabilities,
    reexports: headers.clauses(EXT_HEADERS.reexports, readImports),
  };
}
