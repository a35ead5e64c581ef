/** The headers by which one bundle of the `ext` repository stands in for several. No other bundle's are read. */
import { BUNDLE, exportsOf, IDENTITY, nameOf, PACKAGE, type Bundle, type Capability } from './bundle';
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
  const otherVersions = headers.clauses(EXT_HEADERS.otherVersions, (clause, { readVersion }) =>
    clause.names.map(readVersion),
  );
  // `uses` is transitive, so the other exports need only use the first. That spares the resolver a dense graph.
  const [first] = exportsOf(bundle);
  const usesOf = (capability: Capability): string[] =>
    first && capability !== first ? [nameOf(first)] : listed(EXT_HEADERS.uses);
  const capabilities = bundle.capabilities.map((capability) => {
    const { namespace, attributes } = capability;
    if (namespace === PACKAGE) return { ...capability, otherVersions, uses: usesOf(capability) };
    if (namespace !== IDENTITY && namespace !== BUNDLE) return capability;
    return { ...capability, otherVersions, attributes: new Map(attributes).set(namespace, names) };
  });
  return {
    ...bundle,
    isExt: true,
    capabilities,
    reexports: headers.clauses(EXT_HEADERS.reexports, readImports),
  };
}
