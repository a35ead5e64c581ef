export type ProblemKind =
  | 'missing-package'
  | 'missing-bundle'
  | 'missing-library'
  | 'missing-host'
  | 'missing-capability'
  | 'import-clash'
  | 'uses-conflict'
  | 'singleton-conflict'
  | 'substituted-export'
  | 'fragment-conflict'
  | 'gave-up';

/** One step from an artifact towards a cause: `shell 1.0.0` `imports line [1.0.0,2.0.0)`. */
export interface ChainLink {
  readonly bundle: string;
  readonly says: string;
}

/** A candidate that would have satisfied the requirement, but for one mismatch. */
export interface NearMiss {
  readonly kind: 'version' | 'attribute' | 'scope' | 'runtime' | 'host' | 'spelling';
  readonly message: string;
}

/** A requirement that no bundle meets. */
export interface MissingRequirement {
  /** The name and version of the bundle that has the requirement. */
  readonly requirer: string;
  readonly namespace: string;
  /** Absent if a filter accepts several names. */
  readonly name?: string;
  /** As a manifest writes it, so `1.2.0` means that or later. Absent if any version will do. */
  readonly range?: string;
  /** The other attributes that a provider must have. */
  readonly attributes: Readonly<Record<string, string>>;
}

export interface ResolutionProblem {
  readonly kind: ProblemKind;
  /** The package, bundle, library or namespace that the problem is about. */
  readonly subject?: string;
  readonly missing?: MissingRequirement;
  readonly message: string;
  readonly fix: string;
  /** One chain for a missing dependency, or one for each side of a conflict. */
  readonly chains: readonly (readonly ChainLink[])[];
  readonly nearMisses: readonly NearMiss[];
}

/** Bundles are written `name@version`. */
export interface WireInfo {
  readonly requirer: string;
  readonly namespace: string;
  readonly name: string;
  readonly provider: string;
}

/** More problems than this are not spelt out or drawn, since nobody reads them. */
export const MOST_PROBLEMS_SHOWN = 25;

/** Plain text for a log or a terminal. Omits the first problem's message, which the caller has shown. */
export function describeProblems(problems: readonly ResolutionProblem[]): string {
  return problems
    .slice(0, MOST_PROBLEMS_SHOWN)
    .flatMap((problem, index) => [...(index > 0 ? ['', problem.message] : []), ...detailLinesOf(problem)])
    .join('\n');
}

export function detailLinesOf({ chains, nearMisses, fix }: ResolutionProblem): string[] {
  // A chain of one link says no more than the problem's message.
  const links = chains.filter((chain) => chain.length > 1).flatMap((chain) => chain.map(lineOfLink));
  return [...links, ...nearMisses.map(lineOfNearMiss), `Fix: ${fix}`];
}

export function lineOfLink({ bundle, says }: ChainLink, step: number): string {
  return `${step > 0 ? '  -> ' : ''}${bundle} ${says}`;
}

export function lineOfNearMiss({ message }: NearMiss): string {
  return `Close: ${message}`;
}
