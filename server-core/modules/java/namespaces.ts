import { nameOf, PACKAGE } from '../../osgi/bundle';
import type { ServletNamespace } from '../../osgi/container-packages';
import type { InstalledBundle } from '../install/installed-bundle';

/** The servlet API that the bundle is wired to, or else that of the bundles which it imports from. */
export function wiredNamespaceOf(installed: InstalledBundle): ServletNamespace | undefined {
  for (const { capability } of [installed, ...installed.providers].flatMap(({ wires }) => wires)) {
    const namespace =
      capability.namespace === PACKAGE && /^(javax|jakarta)\.servlet\b/.exec(nameOf(capability))?.[1];
    if (namespace) return namespace as ServletNamespace;
  }
  return undefined;
}
