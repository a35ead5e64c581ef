import { labelOf, type Bundle } from '../../osgi/bundle';
import type { Catalogue } from '../catalogue';
import type { Obstacle } from '../obstacle';

/** A singleton can't be installed while another of its name runs, whether or not anything here leads to that. */
export function runningSingleton(bundle: Bundle, catalogue: Catalogue): Obstacle | undefined {
  if (!bundle.isSingleton) return undefined;
  const rival = catalogue
    .bundlesNamed(bundle.name)
    .find(
      (other) =>
        other !== bundle &&
        other.isSingleton &&
        other.scope === bundle.scope &&
        catalogue.standingOf(other) === 'running',
    );
  if (!rival) return undefined;
  return {
    kind: 'singleton-conflict',
    subject: bundle.name,
    says: 'is a singleton',
    but: `but ${labelOf(rival)} is already running`,
    fix: `Undeploy ${labelOf(rival)} or whatever uses it, or make do with that version.`,
    nearMisses: [],
  };
}
