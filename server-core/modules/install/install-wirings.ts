import type { BundleSource } from '../../artifacts/modular/model';
import type { Bundle } from '../../osgi/bundle';
import type { RepositorySnapshot } from '../../repository/snapshot';
import type { Wiring } from '../../resolver/wiring';
import type { BundleStore, BundleToInstall } from './bundle-store';
import type { ExtRequest } from './ext-cache';
import { InstalledBundle } from './installed-bundle';

/** Everywhere that a bundle in the resolver's answer can have come from. */
export interface Sources {
  readonly members: ReadonlyMap<Bundle, BundleSource>;
  readonly snapshot: RepositorySnapshot;
  readonly installed: ReadonlyMap<Bundle, InstalledBundle>;
}

/**
 * Starts installing the bundles that are not installed yet. Returns the installation of each host in
 * `wirings`.
 */
export function installWirings(
  wirings: ReadonlyMap<Bundle, Wiring>,
  sources: Sources,
  store: BundleStore,
  request: ExtRequest,
): Map<Bundle, InstalledBundle> {
  const { members, snapshot } = sources;
  const all = new Map<Bundle, InstalledBundle>();
  const fresh: (BundleToInstall & { wiring: Wiring })[] = [];
  for (const [bundle, wiring] of withExtensionsApart(wirings)) {
    let installed = sources.installed.get(bundle);
    if (!installed) {
      const parts = [
        sourceOf(bundle, sources),
        ...wiring.fragments.map((each) => sourceOf(each, sources)),
      ] as const;
      const stamp = members.has(bundle) && !bundle.isExt ? undefined : snapshot.stampOfBundles(bundle.name);
      installed = new InstalledBundle(store.newFolder(), parts, stamp);
      fresh.push({ installed, places: parts.map(({ place }) => place), wiring });
    }
    all.set(bundle, installed);
  }
  const asInstalled = (bundle: Bundle): Bundle => all.get(bundle)?.bundle ?? bundle;
  for (const { installed, wiring } of fresh)
    for (const { declarer, provider: host, source, ...wire } of wiring.wires) {
      const provider = host.isSystem ? source : host;
      installed.wires.push({
        ...wire,
        declarer: asInstalled(declarer),
        provider: asInstalled(provider),
        source: asInstalled(source),
        installed: all.get(provider),
      });
    }
  store.install(fresh, request);
  return all;
}

/** Puts the system bundle's fragments in its place, each with its own wires. */
function withExtensionsApart(wirings: ReadonlyMap<Bundle, Wiring>): (readonly [Bundle, Wiring])[] {
  return [...wirings].flatMap(([bundle, wiring]) =>
    bundle.isSystem
      ? wiring.fragments.map((extension) => {
          const wires = wiring.wires.filter(
            ({ declarer, source }) => declarer === extension && source !== extension,
          );
          return [extension, { fragments: [], wires }] as const;
        })
      : [[bundle, wiring] as const],
  );
}

function sourceOf(bundle: Bundle, { members, snapshot, installed }: Sources): BundleSource {
  const source = members.get(bundle) ?? snapshot.sourceOf(bundle);
  if (source) return source;
  // A running fragment that joins another host may have left the repository.
  for (const host of installed.values()) {
    const part = host.parts.find((each) => each.bundle === bundle);
    if (part) return { ...part, place: { path: host.folderOfFragment(bundle), inner: [] } };
  }
  throw new Error(`The resolver chose '${bundle.name}', which it was not offered.`);
}
