import type { Identity } from './application';

/** A bundle that is installed. One with no owner is from the repository, or is a dependant's copy of a former provider. */
export interface BundleInfo {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly scope?: string;
  readonly origin: string;
  /** The application that it is, or is a member of. */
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
  /** Its name and version. */
  readonly provider: string;
  /** Absent for the system bundle. */
  readonly providerId?: string;
}

export interface ServiceInfo {
  readonly name: string;
  readonly bundleId: string;
  /** Set for one that only its scope can see. */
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
  /** Those that bundles have asked for or track, whether or not they have come. */
  readonly used: readonly ServiceWait[];
}
