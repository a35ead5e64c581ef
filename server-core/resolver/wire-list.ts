import type { WireInfo } from '../api/resolution';
import { HOST, IDENTITY, identityOf, nameOf, type Bundle } from '../osgi/bundle';
import type { Wiring } from './wiring';

/**
 * Lists wires as a framework does: a fragment is wired to its host, and its imports and exports count as the
 * host's.
 */
export function listWires(wirings: ReadonlyMap<Bundle, Wiring>): WireInfo[] {
  return [...wirings].flatMap(([bundle, { fragments, wires }]) => {
    const host = identityOf(bundle);
    const all = [
      ...wires.map(({ capability, provider, source }) => ({
        requirer: host,
        namespace: capability.namespace,
        name: nameOf(capability),
        provider: identityOf(capability.namespace === IDENTITY ? source : provider),
      })),
      ...fragments.map((fragment) => ({
        requirer: identityOf(fragment),
        namespace: HOST,
        name: bundle.name,
        provider: host,
      })),
    ];
    // A host and its fragment may both have asked for the same thing.
    return fragments.length === 0
      ? all
      : [...new Map(all.map((wire) => [JSON.stringify(wire), wire])).values()];
  });
}
