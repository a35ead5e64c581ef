import type { ResolutionProblem } from '../api/resolution';
import type { Bundle, Capability, Library, Requirement } from '../osgi/bundle';

export interface Wire {
  readonly requirement: Requirement;
  /** The host itself, or the fragment that brought the requirement. */
  readonly declarer: Bundle;
  readonly capability: Capability;
  /** The providing host; never a fragment. */
  readonly provider: Bundle;
  /** The provider itself, or the fragment that brought the capability. */
  readonly source: Bundle;
}

/** How one bundle, with its fragments, is joined to others. An import of its own export has no wire. */
export interface Wiring {
  readonly fragments: readonly Bundle[];
  readonly wires: readonly Wire[];
}

/** Bundles are told apart by object identity throughout. */
export interface ResolveRequest {
  /** The members of each application that must resolve. */
  readonly applications: readonly (readonly Bundle[])[];
  /** Other applications that are being deployed at the same time, whose bundles may be providers. */
  readonly arriving?: readonly (readonly Bundle[])[];
  /** The running bundles, which are preferred to all other providers. */
  readonly running?: readonly Bundle[];
  /** Wirings that can't change: those of `running`, and of whatever those bundles are wired to. */
  readonly settled?: ReadonlyMap<Bundle, Wiring>;
  /** The system bundle. The default is plain Equinox on Java 17. */
  readonly system?: Bundle;
  /** The repository's bundles, in the order of the repository chain. */
  readonly repository: readonly Bundle[];
  readonly libraries?: readonly Library[];
  /**
   * Set if `repository` includes `ext`, and implied needs count. With `needed`, an optional import takes nothing from
   * `ext` that is not running.
   */
  readonly ext?: 'needed' | 'wanted';
}

export interface Resolved {
  readonly isResolved: true;
  /** The roots and all that they lead to, running or not. Fragments appear under their hosts. */
  readonly wirings: ReadonlyMap<Bundle, Wiring>;
  /** The bundles among them that run already, and whose wires can't change. */
  readonly settled: ReadonlySet<Bundle>;
  readonly warnings: readonly string[];
}

export interface Need {
  readonly requirer: Bundle;
  readonly requirement: Requirement;
}

export interface Unresolved {
  readonly isResolved: false;
  /** A root that can't resolve because of the first problem. */
  readonly bundle?: Bundle;
  readonly problems: readonly ResolutionProblem[];
  /** For each requirement that no bundle meets, the needs that lead from a root, ending with that requirement. */
  readonly unmet?: readonly (readonly Need[])[];
}

export type Resolution = Resolved | Unresolved;

export function usedBy({ wirings }: Resolved): Bundle[] {
  return [...wirings].flatMap(([host, { fragments }]) => [host, ...fragments]);
}
