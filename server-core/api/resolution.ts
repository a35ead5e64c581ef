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

export interface ResolutionProblem {
  readonly kind: ProblemKind;
  /** The package, bundle, library or namespace that the problem is about. */
  readonly subject?: string;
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

/** Plain text for a log or a terminal. Omits the first problem's message, which the caller has shown. */
export function describeProblems(problems: readonly ResolutionProblem[]): string {
  const linesOf = ({ message, chains, nearMisses, fix }: ResolutionProblem, index: number): string[] => [
    ...(index > 0 ? ['', message] : []),
    ...chains
      .filter((chain) => chain.length > 1)
      .flatMap((chain) =>
        chain.map(({ bundle, says }, step) => `${step > 0 ? '  -> ' : ''}${bundle} ${says}`),
      ),
    ...nearMisses.map((miss) => `Close: ${miss.message}`),
    `Fix: ${fix}`,
  ];
  return problems.flatMap(linesOf).join('\n');
}
