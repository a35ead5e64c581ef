import type { ServiceWait } from '../../api/bundles';
import type { InstalledBundle } from '../../modules/install/installed-bundle';

function describeServices(waits: readonly ServiceWait[]): string {
  return [...new Set(waits.map(({ name, filter }) => `'${filter ? `${name} ${filter}` : name}'`))].join(', ');
}

/** Says why a start was late, if it was waiting. */
export function describeMissing(waits: readonly ServiceWait[]): string | undefined {
  return waits.length > 0 ? `Nothing has registered the service ${describeServices(waits)}.` : undefined;
}

/** What a deployment's card says while some of these bundles wait. */
export function describeWaits(
  bundles: readonly InstalledBundle[],
  waits: readonly ServiceWait[],
): string | undefined {
  const clauses = bundles.flatMap(({ id, bundle }) => {
    const own = waits.filter(({ bundleId }) => bundleId === id);
    return own.length > 0 ? `${bundle.name} waits for the service ${describeServices(own)}` : [];
  });
  return clauses.join('; ') || undefined;
}
