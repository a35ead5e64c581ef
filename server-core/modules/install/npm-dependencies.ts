import type { NodeRegions } from '../../regions/node/node-region';
import { installDependencies } from '../../regions/node/npm-install';
import { supplyPackages, type SupplyContext } from '../../repository/supply-packages';
import type { Logger } from '../../serviceability/log';

/** Installs the dependencies that `root`'s node_modules lacks: from the repository, then from npm. */
export async function fetchDependencies(
  root: string,
  application: string,
  supplier: SupplyContext & { readonly regions: NodeRegions },
  log: Logger,
): Promise<void> {
  const missing = await supplyPackages(root, supplier);
  if (missing.length === 0) return;
  log.write('SPDE3033I', { application, packages: missing.join(', ') });
  await installDependencies(root, application, supplier.regions, supplier.context.signal);
}
