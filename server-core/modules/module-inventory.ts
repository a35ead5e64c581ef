import type { Identity, NameAndVersion } from '../api/application';
import type { BundleInfo } from '../api/bundles';
import { exportsOf, labelOf, nameOf, rangeOf, versionOf } from '../osgi/bundle';
import type { InstalledBundle } from './install/installed-bundle';
import type { DeployedApplication } from './plan-members';
import type { RevisionWiring } from './provision/revision-wiring';
import type { WiringRegistry } from './provision/wiring-registry';

/** The installed bundles, seen through the applications that run on them. */
export class ModuleInventory {
  constructor(
    private readonly wirings: WiringRegistry,
    private readonly listDeployed: () => readonly DeployedApplication[],
  ) {}

  /** Where the bundles that applications run on came from. */
  get originsInUse(): string[] {
    const bundles = this.wirings.available.flatMap((wiring) => wiring.bundles);
    return bundles.flatMap(({ parts }) => parts.map(({ bundle }) => bundle.origin));
  }

  listBundles(): BundleInfo[] {
    return bundlesOf(
      this.listDeployed().flatMap(({ name, version, type, revision }) => {
        const wiring = this.wirings.of(revision);
        return wiring ? { wiring, owner: { name, version, type } } : [];
      }),
    );
  }

  /** The bundles of revisions that have resolved, and are starting or have just failed to. */
  listArrivingBundles(): BundleInfo[] {
    return bundlesOf(this.wirings.uncommitted.map((wiring) => ({ wiring })));
  }

  traitsOf({ name, version }: NameAndVersion): { isAtomic: boolean; isScoped: boolean } {
    const deployed = this.listDeployed().find((each) => each.name === name && each.version === version);
    const { isAtomic = false, members = [] } =
      (deployed && this.wirings.of(deployed.revision)?.content) ?? {};
    return { isAtomic, isScoped: members.some(({ installed }) => installed.bundle.scope !== undefined) };
  }
}

/** The bundles that some revisions run on, providers first. */
function bundlesOf(revisions: readonly { wiring: RevisionWiring; owner?: Identity }[]): BundleInfo[] {
  const owners = new Map(
    revisions.flatMap(({ wiring, owner }) =>
      wiring.memberBundles.map((installed) => [installed, owner] as const),
    ),
  );
  const bundles = new Set(revisions.flatMap(({ wiring }) => wiring.bundles));
  return [...bundles].map((installed) => infoOf(installed, owners.get(installed)));
}

function infoOf(
  { id, bundle, fragments, facts, wires }: InstalledBundle,
  owner: Identity | undefined,
): BundleInfo {
  const { name, version, scope, origin } = bundle;
  return {
    id,
    name,
    version: version.toString(),
    scope,
    origin,
    owner,
    fragments: fragments.map(labelOf),
    headers: facts.headers,
    exports: [bundle, ...fragments]
      .flatMap(exportsOf)
      .map((each) => ({ name: nameOf(each), version: versionOf(each).toString() })),
    wires: wires.map(({ requirement, capability, provider, installed }) => ({
      namespace: capability.namespace,
      name: nameOf(capability),
      version: versionOf(capability).toString(),
      provider: labelOf(provider),
      providerId: installed?.id,
      header: requirement.route,
      range: rangeOf(requirement).isAny ? undefined : rangeOf(requirement).describe(),
      isOptional: requirement.isOptional,
    })),
  };
}
