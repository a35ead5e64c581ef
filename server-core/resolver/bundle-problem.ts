import type { NearMiss, ProblemKind } from '../api/resolution';

/** Why one bundle can't resolve, whatever is chosen for the others. */
export interface BundleProblem {
  readonly kind: ProblemKind;
  readonly subject: string;
  /** The phrase after the bundle's name: `imports a.b 2.0.0 or later`. */
  readonly says: string;
  /** The phrase after `says` and a comma: `but no bundle exports it`. */
  readonly but: string;
  readonly fix: string;
  readonly nearMisses: readonly NearMiss[];
}
