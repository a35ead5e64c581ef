import { labelOf, type Bundle } from '../../osgi/bundle';
import type { BundleProblem } from '../bundle-problem';
import type { Catalogue } from '../catalogue';

/** A singleton can't be installed while another of its name runs, even one that nothing here needs. */
export function runningSingleton(bundle: Bundle, catalogue: Catalogue): BundleProblem | undefined {
  if (!bundle.isSingleton) return undefined;
  const conflicting = catalogue
    .bundlesNamed(bundle.name)
    .find(
      (other) =>
        other !== bundle &&
        other.isSingleton &&
        other.scope === bundle.scope &&
        catalogue.stateOf(other) === 'running',
    );
  if (!conflicting) return undefined;
  return {
    kind: 'singleton-conflict',
    subject: bundle.name,
    says: 'is a singleton',
    but: `but ${labelOf(conflicting)} is already running`,
    fix: `Undeploy ${labelOf(conflicting)} or whatever uses it, or make do with that version.`,
    nearMisses: [],
  };
}
