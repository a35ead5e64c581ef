import type { NodeRegions } from '../../regions/node/node-region';
import { installPackages } from '../../regions/node/packages/install';
import { NPM } from '../../regions/node/packages/package-manager';
import { Toolchain } from '../../regions/node/toolchain';
import { supplyPackages, type SupplyContext } from '../../repository/supply-packages';
import type { Logger } from '../../serviceability/log';

/** Installs the dependencies that a bundle's node_modules lacks: from the repository, then from npm. */
export async function fetchDependencies(
  root: string,
  application: string,
  supplier: SupplyContext & { readonly regions: NodeRegions },
  log: Logger,
): Promise<void> {
  const missing = await supplyPackages(root, supplier);
  if (missing.length === 0) return;
  log.write('SPDE3033I', { application, tool: NPM.name, packages: missing.join(', ') });
  const toolchain = await Toolchain.open(supplier.regions, { signal: supplier.context.signal });
  const blocked = await installPackages({ application, root, manager: NPM, toolchain });
  if (blocked) log.report(blocked);
}
