import type { BundleSource } from '../../artifacts/modular/model';
import type { Bundle } from '../../osgi/bundle';
import type { RepositorySnapshot } from '../../repository/snapshot';
import type { Wiring } from '../../resolver/wiring';
import type { Logger } from '../../serviceability/log';
import type { BundleStore } from './bundle-store';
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
  log: Logger,
): Map<Bundle, InstalledBundle> {
  const { members, snapshot } = sources;
  const all = new Map<Bundle, InstalledBundle>();
  const fresh: { host: BundleSource; installed: InstalledBundle; wiring: Wiring }[] = [];
  for (const [bundle, wiring] of wirings) {
    if (bundle.isSystem) continue;
    let installed = sources.installed.get(bundle);
    if (!installed) {
      const host = sourceOf(bundle, sources);
      // Copy the bundle, because the resolver tells bundles apart by identity, and one file may be installed
      // again with other wires.
      const parts = [
        { ...host, bundle: { ...bundle } },
        ...wiring.fragments.map((each) => sourceOf(each, sources)),
      ] as const;
      installed = new InstalledBundle(
        store.newFolder(),
        parts,
        members.has(bundle) ? undefined : snapshot.stampOfBundles(bundle.name),
      );
      fresh.push({ host, installed, wiring });
    }
    all.set(bundle, installed);
  }
  const asInstalled = (bundle: Bundle): Bundle => all.get(bundle)?.bundle ?? bundle;
  for (const { installed, wiring } of fresh)
    for (const { declarer, provider, source, ...wire } of wiring.wires)
      installed.wires.push({
        ...wire,
        declarer: asInstalled(declarer),
        provider: asInstalled(provider),
        source: asInstalled(source),
        installed: all.get(provider),
      });
  for (const { host, installed } of fresh)
    store.install(
      installed,
      (part) => (part === installed.bundle ? host : sourceOf(part, sources)).place,
      log,
    );
  return all;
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
