import type { NearMiss, ProblemKind } from '../api/resolution';
import type { Requirement } from '../osgi/bundle';

/** Why one bundle can't resolve, whatever is chosen for the others. */
export interface BundleProblem {
  readonly kind: ProblemKind;
  readonly subject: string;
  /** Set if another bundle could mend the problem by meeting this. */
  readonly requirement?: Requirement;
  /** The phrase after the bundle's name: `imports a.b 2.0.0 or later`. */
  readonly says: string;
  /** The phrase after `says` and a comma: `but no bundle exports it`. */
  readonly but: string;
  readonly fix: string;
  readonly nearMisses: readonly NearMiss[];
}
