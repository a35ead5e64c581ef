import type { Identity } from './application';

/**
 * An installed bundle. If it has no owner, it is from the repository, or is a dependant's copy of a former
 * provider.
 */
export interface BundleInfo {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly scope?: string;
  readonly origin: string;
  /** The application that this bundle is, or is a member of. */
  readonly owner?: Identity;
  readonly fragments: readonly string[];
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly exports: readonly { readonly name: string; readonly version: string }[];
  readonly wires: readonly BundleWire[];
}

export interface BundleWire {
  readonly namespace: string;
  readonly name: string;
  readonly version: string;
  /** The providing bundle's name and version. */
  readonly provider: string;
  /** Absent for the system bundle. */
  readonly providerId?: string;
  /** The header that asks for the wire, such as `Import-Package` or `Import-Library charts 4.2.0`. */
  readonly header: string;
  /** The versions that the header accepts. Absent if any will do. */
  readonly range?: string;
  readonly isOptional: boolean;
}

export interface ServiceInfo {
  readonly name: string;
  readonly bundleId: string;
  /** Set if the service is visible only inside this scope. */
  readonly scope?: string;
  readonly properties: Readonly<
    Record<string, string | number | boolean | readonly (string | number | boolean)[]>
  >;
}

export interface ServiceWait {
  readonly bundleId: string;
  readonly name: string;
  readonly filter?: string;
}

export interface Services {
  readonly registered: readonly ServiceInfo[];
  readonly awaited: readonly ServiceWait[];
  /** The services that bundles have asked for or track, whether or not they are registered. */
  readonly used: readonly ServiceWait[];
}

/** The bundle's name in the framework, where a scope's members have the scope's name as a prefix. */
export function scopedNameOf({ scope, name }: BundleInfo): string {
  return scope === undefined ? name : `${scope}-${name}`;
}
