import type { Identity } from '../../api/application';
import type { BundleInfo } from '../../api/bundles';
import type { ModuleSystem } from '../module-system';

export interface DeployedRevision extends Identity {
  readonly revision: string;
}

/** The installed bundles, seen through the applications that run on them. */
export class ModuleInventory {
  constructor(
    private readonly modules: ModuleSystem,
    private readonly listDeployed: () => readonly DeployedRevision[],
  ) {}

  listBundles(): BundleInfo[] {
    return this.modules.listBundles(this.listDeployed());
  }

  /** The bundles of revisions that have resolved, and are starting or have just failed to. */
  listArrivingBundles(): BundleInfo[] {
    return this.modules.listArrivingBundles();
  }

  /** Where the bundles that applications run on came from. */
  get originsInUse(): string[] {
    return this.modules.originsInUse;
  }

  traitsOf({ name, version }: Pick<Identity, 'name' | 'version'>): { isAtomic: boolean; isScoped: boolean } {
    const deployed = this.listDeployed().find((each) => each.name === name && each.version === version);
    return this.modules.traitsOf(deployed?.revision ?? '');
  }
}
