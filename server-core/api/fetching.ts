import type { ResolutionProblem } from './resolution';

/** A bundle that is not in the repository, and that the resolver would wire to if it were. */
export interface ProposedBundle {
  /** Maven coordinates, as `fetch` takes them. */
  readonly artifact: string;
  readonly bytes: number;
  /** The artifact is a plain jar, and would be wrapped as a bundle. */
  readonly isWrapped: boolean;
  /** The bundle's packages are imported optionally, but a POM requires the bundle, or Java 8 had them. */
  readonly isOptional: boolean;
  readonly foundIn: 'pom' | 'known-providers' | 'local-repository';
  /** The missing packages that the bundle exports. */
  readonly packages: readonly string[];
  /** The other missing things that the bundle provides, such as `osgi.extender osgi.serviceloader.processor`. */
  readonly capabilities: readonly string[];
}

export interface Proposal {
  readonly bundles: readonly ProposedBundle[];
  /** The problems that would remain. With none, the bundles are enough. */
  readonly unsupplied: readonly ResolutionProblem[];
  /** Sentences about what went wrong in the search, such as a failed download. They may explain `unsupplied`. */
  readonly faults: readonly string[];
}

export interface Fetched {
  /** Maven coordinates, an npm package, or the path of a jar. */
  readonly artifact: string;
  /** The artifact's path in the repository. */
  readonly path: string;
  readonly isWrapped: boolean;
  /** False if the repository had the artifact already. */
  readonly isNew: boolean;
}

/** A fetch or a search that is under way outside a deployment. */
export interface FetchInfo {
  readonly id: string;
  readonly activity?: string;
}

export function isComplete({ unsupplied }: Proposal): boolean {
  return unsupplied.length === 0;
}

export function needsWrapping({ bundles }: Pick<Proposal, 'bundles'>): boolean {
  return bundles.some(({ isWrapped }) => isWrapped);
}
