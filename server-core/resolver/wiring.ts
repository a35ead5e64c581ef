import type { Bundle, Capability, Library, Requirement } from '../osgi/bundle';

export interface Wire {
  readonly requirement: Requirement;
  /** The host itself, or the fragment that brought the requirement. */
  readonly declarer: Bundle;
  readonly capability: Capability;
  /** Never a fragment. */
  readonly provider: Bundle;
  /** The provider itself, or the fragment that brought the capability. */
  readonly source: Bundle;
}

/** How one bundle, with its fragments, is joined to others. An import of its own export is no wire. */
export interface Wiring {
  readonly fragments: readonly Bundle[];
  readonly wires: readonly Wire[];
}

/** Bundles are told apart by object identity throughout. */
export interface ResolveRequest {
  /** The members of each application that must resolve. */
  readonly applications: readonly (readonly Bundle[])[];
  /** Applications that are being deployed at the same time, and may be drawn on. */
  readonly arriving?: readonly (readonly Bundle[])[];
  /** Preferred to all others. */
  readonly running?: readonly Bundle[];
  /** Wirings that are settled: those of `running`, and of whatever they lead to. */
  readonly settled?: ReadonlyMap<Bundle, Wiring>;
  /** Plain Equinox on Java 17, if it is left out. */
  readonly system?: Bundle;
  /** In the order of the chain. */
  readonly repository: readonly Bundle[];
  readonly libraries?: readonly Library[];
}
