import type { ServiceWait } from '../../api/bundles';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import { waitsInJvm } from '../../modules/java/jvm-contents';
import type { JvmProcess } from '../../regions/jvm/jvm-process';
import type { BundleRegion } from '../../regions/node/bundle-region';

function describeServices(waits: readonly ServiceWait[]): string {
  return [...new Set(waits.map(({ name, filter }) => `'${filter ? `${name} ${filter}` : name}'`))].join(', ');
}

/** Says why a start was late, if it was waiting. */
export function describeMissingServices(waits: readonly ServiceWait[]): string | undefined {
  return waits.length > 0 ? `Nothing has registered the service ${describeServices(waits)}.` : undefined;
}

/** Says on the deployment's card which services these bundles wait for, until the result is called. */
export function showWaits(
  bundles: readonly InstalledBundle[],
  { region, jvm }: { readonly region?: BundleRegion; readonly jvm?: JvmProcess },
  onProgress: (activity: string | undefined) => void,
): () => void {
  let shown: string | undefined;
  const show = (waits: readonly ServiceWait[]): void => {
    const clauses = bundles.flatMap(({ id, bundle }) => {
      const own = waits.filter(({ bundleId }) => bundleId === id);
      return own.length > 0 ? `${bundle.name} waits for the service ${describeServices(own)}` : [];
    });
    const activity = clauses.join('; ') || undefined;
    if (activity !== shown) onProgress((shown = activity));
  };
  const onChange = (): void => show([...(region?.state.waits ?? []), ...waitsInJvm(jvm)]);
  region?.on('change', onChange);
  jvm?.on('change', onChange);
  return () => {
    region?.off('change', onChange);
    jvm?.off('change', onChange);
    show([]);
  };
}
