import { scalarsOf, type Attributes } from './attributes';
import type { Filter } from './filter';
import { Version } from './version';
import { VersionRange } from './version-range';

export const PACKAGE = 'osgi.wiring.package';
export const BUNDLE = 'osgi.wiring.bundle';
export const HOST = 'osgi.wiring.host';
export const IDENTITY = 'osgi.identity';
export const EXECUTION_ENVIRONMENT = 'osgi.ee';

/** The language of a bundle's code. Java and Node don't wire to each other; `none` wires to either. */
export type Runtime = 'java' | 'node' | 'none';

export interface Capability {
  readonly namespace: string;
  /** The capability's name is the attribute whose key is the namespace. */
  readonly attributes: Attributes;
  /** Packages that a user of this capability must get from the same place as its provider. */
  readonly uses: readonly string[];
  /** Attributes that a requirement must mention. */
  readonly mandatory: readonly string[];
  /** The versions that a capability of `ext` stands in for, besides its own. */
  readonly otherVersions?: readonly Version[];
  /** The bundle is known to do this job, though its manifest does not say so. */
  readonly isUndeclared?: boolean;
}

export interface Requirement {
  readonly namespace: string;
  /** Absent where a filter accepts several names. */
  readonly name?: string;
  readonly attributes: ReadonlyMap<string, string | VersionRange>;
  readonly filter?: Filter;
  readonly isOptional: boolean;
  /** Wired to every provider, not only the best. */
  readonly isMultiple?: boolean;
  readonly isReexported?: boolean;
  /** `import-scope:=application`: every bundle of the application gets this import. */
  readonly isPromoted?: boolean;
  /** Only a member of the requirer's scope will do. */
  readonly isScoped?: boolean;
  /** No header states it: see `Bundle.implied`. */
  readonly isImplied?: boolean;
  /** The headers that the requirement comes from, such as `Import-Library charts 4.2.0`. */
  readonly route: string;
}

/** A clause of Import-Bundle or Import-Library. */
export interface BulkImport {
  readonly name: string;
  readonly range: VersionRange;
  readonly isOptional: boolean;
  readonly isPromoted: boolean;
}

export interface Bundle {
  readonly name: string;
  readonly version: Version;
  readonly runtime: Runtime;
  /** Where the bundle came from, for messages. */
  readonly origin: string;
  /** Set for a member of a PAR or a scoped plan, which only the other members can see. */
  readonly scope?: string;
  readonly isSingleton: boolean;
  /** Set for the system bundle, of which each JVM has its own. */
  readonly isSystem?: boolean;
  /** Set for a fragment. */
  readonly host?: Requirement;
  readonly activator?: string;
  readonly capabilities: readonly Capability[];
  readonly requirements: readonly Requirement[];
  readonly bundleImports: readonly BulkImport[];
  readonly libraryImports: readonly BulkImport[];
  /** The needs that its files show and its manifest leaves out, such as an extender. They count only with `ext`. */
  readonly implied?: Pick<Bundle, 'requirements' | 'bundleImports'>;
  /** Set for a bundle of the server's own `ext` repository, which any other provider comes before. */
  readonly isExt?: boolean;
  /** The imports that Import-Bundle of this bundle brings, besides its exports. */
  readonly reexports?: readonly Requirement[];
}

/** A named list of bundles, for Import-Library. */
export interface Library {
  readonly name: string;
  readonly version: Version;
  readonly members: readonly BulkImport[];
  readonly isExt?: boolean;
}

export function labelOf({ name, version }: Pick<Bundle, 'name' | 'version'>): string {
  return `${name} ${version.toString()}`;
}

/** The bundle's name in the framework, where a scope's members have the scope's name as a prefix. */
export function scopedNameOf({ name, scope }: Bundle): string {
  return scope === undefined ? name : `${scope}-${name}`;
}

export function identityOf(bundle: Bundle): string {
  return `${scopedNameOf(bundle)}@${bundle.version.toString()}`;
}

export function nameOf({ namespace, attributes }: Capability): string {
  return String(scalarsOf(attributes.get(namespace))[0] ?? '');
}

export function versionAttributeOf(namespace: string): string {
  return namespace === BUNDLE || namespace === HOST ? 'bundle-version' : 'version';
}

export function versionOf({ namespace, attributes }: Capability): Version {
  const version = attributes.get(versionAttributeOf(namespace));
  return version instanceof Version ? version : Version.ZERO;
}

export function versionsOf(capability: Capability): Version[] {
  return [versionOf(capability), ...(capability.otherVersions ?? [])];
}

export function isInRange(capability: Capability, range: VersionRange): boolean {
  return versionsOf(capability).some((version) => range.includes(version));
}

export function rangeOf({ namespace, attributes }: Requirement): VersionRange {
  const range = attributes.get(versionAttributeOf(namespace));
  return range instanceof VersionRange ? range : VersionRange.ANY;
}

/** True if the bundle has that name and a version in that range, as its own or as one that it stands in for. */
export function answersTo({ capabilities }: Bundle, name: string, range: VersionRange): boolean {
  return capabilities.some(
    (each) =>
      each.namespace === IDENTITY &&
      scalarsOf(each.attributes.get(IDENTITY)).includes(name) &&
      isInRange(each, range),
  );
}

export function exportsOf({ capabilities }: Bundle): Capability[] {
  return capabilities.filter(({ namespace }) => namespace === PACKAGE);
}
