import type { Identity } from '../../api/application';
import type { BundleInfo } from '../../api/bundles';
import { exportsOf, labelOf, nameOf, versionOf } from '../../osgi/bundle';
import type { InstalledBundle } from '../install/installed-bundle';
import type { RevisionWiring } from '../provision/revision-wiring';

/** The bundles that some revisions run on, providers first. */
export function inventoryOf(
  revisions: readonly { wiring: RevisionWiring; owner?: Identity }[],
): BundleInfo[] {
  const owners = new Map(
    revisions.flatMap(({ wiring, owner }) =>
      wiring.content.members.map(({ installed }) => [installed, owner] as const),
    ),
  );
  const bundles = new Set(revisions.flatMap(({ wiring }) => wiring.bundles));
  return [...bundles].map((installed) => infoOf(installed, owners.get(installed)));
}

function infoOf(
  { id, bundle, fragments, parts, wires }: InstalledBundle,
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
    headers: parts[0].facts.headers,
    exports: [bundle, ...fragments]
      .flatMap(exportsOf)
      .map((each) => ({ name: nameOf(each), version: versionOf(each).toString() })),
    wires: wires.map(({ capability, provider, installed }) => ({
      namespace: capability.namespace,
      name: nameOf(capability),
      version: versionOf(capability).toString(),
      provider: labelOf(provider),
      providerId: installed?.id,
    })),
  };
}
