import { cp, realpath } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { getOrAdd } from '../../api/collections';
import { Failure, failure, reasonOf } from '../../api/failure';
import type { Place } from '../../artifacts/contents/contents';
import { copyPlace } from '../../artifacts/contents/places';
import type { Limits, Written } from '../../artifacts/limits';
import type { Jvm } from '../../regions/jvm/jvm';
import type { NodeRegions } from '../../regions/node/node-region';
import type { Repository } from '../../repository/repository';
import type { Logger } from '../../serviceability/log';
import { isFile, makeFolder } from '../../support/files';
import { OwnedFolders } from '../../support/owned-folders';
import { unlessAborted } from '../../support/waiting';
import { compileSources, hasSources } from '../java/bundle-sources';
import { removeSupplements } from '../java/manifests';
import { readRecord, wireOf, writeRecord, type StoredWire } from './bundle-record';
import type { ExtCache, ExtRequest } from './ext-cache';
import { inDependencyOrder, type InstalledBundle } from './installed-bundle';
import { fetchDependencies } from './npm-dependencies';
import { linkPackages } from './package-links';

const INSTALLS_AT_ONCE = 4;

export interface StoreOptions {
  readonly folder: string;
  readonly workDirectory: string;
  readonly limits: Limits;
  readonly repository: Repository;
  readonly regions: NodeRegions;
  readonly ext: ExtCache;
  readonly jvm: Pick<Jvm, 'compile'>;
}

export interface BundleToInstall {
  readonly installed: InstalledBundle;
  /** Where the files of each of the bundle's parts are. */
  readonly places: readonly Place[];
}

/** The folders of the installed bundles. */
export class BundleStore {
  private readonly folders: OwnedFolders;
  private readonly restored = new Map<string, InstalledBundle>();
  private readonly installing = new Map<InstalledBundle, AbortController>();
  private readonly limitInstalls = pLimit(INSTALLS_AT_ONCE);

  private constructor(
    /** The store's folder with links resolved, which is how Node's loader reports paths. */
    readonly root: string,
    private readonly options: StoreOptions,
  ) {
    this.folders = new OwnedFolders(root);
  }

  static async open(options: StoreOptions): Promise<BundleStore> {
    await makeFolder(options.folder);
    return new BundleStore(await realpath(options.folder), options);
  }

  newFolder(): string {
    return this.folders.pathOf(this.folders.newName());
  }

  /** Several deployments may come to wait for `ready`, so none of them can cancel it; only `remove` does. */
  install(bundles: readonly BundleToInstall[], request: ExtRequest): void {
    const { ext, jvm } = this.options;
    const fromExt = bundles.flatMap(({ installed: { bundle } }) => (bundle.isExt ? bundle.name : []));
    const fetched = fromExt.length > 0 ? ext.fetch(fromExt, request) : undefined;
    // The members of a PAR all lie at its path, and so count towards one limit together.
    const writtenFrom = new Map<string, Written>();
    for (const { installed, places } of bundles) {
      const cancellation = new AbortController();
      const { signal } = cancellation;
      this.installing.set(installed, cancellation);
      const fill = async (): Promise<void> => {
        const folders = installed.bundle.isExt && fetched ? await unlessAborted(fetched, signal) : undefined;
        const folder = folders?.get(installed.bundle.name);
        await this.fill(installed, folder ? places.with(0, { path: folder, inner: [] }) : places, {
          log: request.log,
          signal,
          writtenFrom,
        });
      };
      installed.ready = fill();
    }
    // Each compilation waits for the bundles that come before it, which may be compiled too.
    const fresh = new Set(bundles.map(({ installed }) => installed));
    for (const installed of inDependencyOrder([...fresh]).filter((each) => fresh.has(each))) {
      const { signal } = this.installing.get(installed) as AbortController;
      if (hasSources(installed))
        installed.ready = Promise.all(inDependencyOrder([installed]).map(({ ready }) => ready)).then(() =>
          compileSources(installed, jvm, { ...request, signal }),
        );
      void installed.ready.catch(() => undefined).then(() => this.installing.delete(installed));
    }
  }

  async remove(bundles: readonly InstalledBundle[]): Promise<void> {
    for (const installed of bundles) this.installing.get(installed)?.abort();
    for (const installed of bundles) {
      this.restored.delete(installed.id);
      await installed.ready.catch(() => undefined);
      await this.folders.remove(installed.id);
    }
  }

  /**
   * Reads back these bundles and all that they are wired to. Returns a function that finds each by its id.
   */
  async restore(ids: readonly string[]): Promise<(id: string) => InstalledBundle> {
    const fresh = new Map<string, { installed: InstalledBundle; wires: StoredWire[] }>();
    const wanted = new Set(ids);
    for (const id of wanted) {
      if (this.restored.has(id)) continue;
      const record = await readRecord(path.join(this.root, id));
      fresh.set(id, record);
      for (const { provider } of record.wires) if (provider !== undefined) wanted.add(provider);
    }
    const find = (id: string): InstalledBundle =>
      (this.restored.get(id) ?? fresh.get(id)?.installed) as InstalledBundle;
    for (const { installed, wires } of fresh.values())
      for (const wire of wires)
        installed.wires.push(
          wireOf(wire, installed, wire.provider === undefined ? undefined : find(wire.provider)),
        );
    await Promise.all(
      [...fresh.values()].map(({ installed }) => this.limitInstalls(() => linkPackages(installed))),
    );
    for (const [id, { installed }] of fresh) this.restored.set(id, installed);
    return find;
  }

  /** Removes the folders of bundles that were not restored, such as those a crash left half installed. */
  removeUnrestored(): Promise<void> {
    return this.folders.removeAllBut((id) => this.restored.has(id));
  }

  async close(): Promise<void> {
    await this.options.ext.close();
    await this.folders.close();
  }

  private async fill(
    installed: InstalledBundle,
    places: readonly Place[],
    { log, signal, writtenFrom }: { log: Logger; signal: AbortSignal; writtenFrom: Map<string, Written> },
  ): Promise<void> {
    const { workDirectory, limits, repository, regions } = this.options;
    const { bundle, content } = installed;
    const context = { location: bundle.origin, limits, signal };
    try {
      await this.limitInstalls(async () => {
        signal.throwIfAborted();
        for (const [index, part] of installed.parts.entries()) {
          const copy = index === 0 ? content : installed.folderOfFragment(part.bundle);
          const place = places[index] as Place;
          const written = getOrAdd(writtenFrom, place.path, () => ({ entries: 0, bytes: 0 }));
          const partContext = { ...context, location: part.bundle.origin, written };
          await copyPlace(place, copy, workDirectory, partContext);
          await removeSupplements(copy);
          // The host's files come first, as on a class path. Equinox attaches a Java fragment itself.
          if (index > 0 && bundle.runtime !== 'java')
            await cp(copy, content, { recursive: true, force: false, verbatimSymlinks: true });
        }
        await linkPackages(installed);
        await writeRecord(installed);
      });
      if (bundle.runtime === 'node' && (await isFile(path.join(content, 'package.json'))))
        await fetchDependencies(content, bundle.name, { repository, regions, workDirectory, context }, log);
    } catch (error) {
      throw error instanceof Failure
        ? error
        : failure('SPDE0047E', { location: bundle.origin }, { reason: reasonOf(error) });
    }
  }
}
