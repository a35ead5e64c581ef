import { mkdtemp, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import { locationOf, type ApplicationInfo } from '../api/application';
import { failure, problemOf } from '../api/failure';
import type { Limits } from '../artifacts/limits';
import { areSameApplication, addressOf } from '../deployer/conflicts';
import type { Deployer } from '../deployer/deployer';
import { farmSourceOf } from '../deployer/farm-deployments';
import type { ModuleSystem } from '../modules/module-system';
import type { Logger } from '../serviceability/log';
import { ifPresent, removeTree } from '../support/files';
import { Background } from '../support/waiting';
import { SUPERSEDED, WITHDRAWN, type FarmStore } from './farm-store';

/** Keeps this node's applications in step with the farm's list. */
export class Farm {
  /** The edition of each file that this run has dealt with, so that a failure or a rollback here is left as it is. */
  private readonly seen = new Map<string, string>();
  /** Those that are being published from here, and that the list is about to change for. */
  private readonly publishing = new Set<string>();
  private readonly background: Background;
  /** Each change of the list must see the one before it. */
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly store: FarmStore,
    private readonly deployer: Deployer,
    private readonly modules: Pick<ModuleSystem, 'memberFinder'>,
    private readonly limits: Limits,
    private readonly log: Logger,
  ) {
    this.background = new Background(log.reportError);
  }

  /** It is deployed here first, and only what runs here goes to the others. */
  async publish(location: string): Promise<ApplicationInfo> {
    const { store, publishing } = this;
    const { fileName, publicationId } = await this.withArchive(location, async (file) => ({
      fileName: path.basename(file),
      publicationId: await store.upload(file),
    }));
    publishing.add(fileName);
    try {
      const application = await this.deploy(fileName, publicationId, false);
      await this.inTurn(() => this.announce(fileName, publicationId, application));
      return application;
    } catch (error) {
      await store.discard(publicationId).catch(() => undefined);
      throw error;
    } finally {
      publishing.delete(fileName);
    }
  }

  /** Takes its rivals too, since nodes may be running any of them. The caller undeploys it here. */
  withdraw(application: ApplicationInfo): Promise<void> {
    const fileName = locationOf(application.source);
    return this.inTurn(async () => {
      const rivals = await this.rivalsOf(application);
      this.seen.set(fileName, WITHDRAWN);
      await this.store.withdraw([fileName, ...rivals]);
    });
  }

  /** Begins what is needed. What goes makes room first, and the rest starts at once, so that bundles resolve together. */
  async catchUp(): Promise<void> {
    const { seen, log } = this;
    const { farmDeployments } = this.deployer;
    const before = new Map(seen);
    const news = [...(await this.store.list())].filter(
      ([fileName, publicationId]) =>
        !this.publishing.has(fileName) &&
        seen.get(fileName) === before.get(fileName) &&
        seen.get(fileName) !== publicationId,
    );
    const departures: Promise<void>[] = [];
    const arrivals: [string, string][] = [];
    for (const [fileName, publicationId] of news) {
      seen.set(fileName, publicationId);
      if (publicationId === WITHDRAWN) departures.push(farmDeployments.withdraw(fileName, log));
      else if (publicationId === SUPERSEDED) departures.push(farmDeployments.abandon(fileName));
      else if (!farmDeployments.hasTaken(publicationId)) arrivals.push([fileName, publicationId]);
    }
    for (const departure of departures) this.background.run(departure);
    for (const arrival of arrivals)
      this.background.run(Promise.allSettled(departures).then(() => this.follow(...arrival)));
  }

  idle(): Promise<void> {
    return this.background.idle();
  }

  private async announce(
    fileName: string,
    publicationId: string,
    application: ApplicationInfo,
  ): Promise<void> {
    // A rival that was given with it has taken its place already. A library is never listed as deployed.
    if (application.type !== 'library' && !this.deployer.farmDeployments.hasTaken(publicationId))
      return this.store.discard(publicationId);
    await this.store.publish(
      fileName,
      publicationId,
      addressOf(application),
      await this.rivalsOf(application),
    );
    this.seen.set(fileName, publicationId);
  }

  /** The farm is asked and not this node, where they may have failed. */
  private async rivalsOf(application: ApplicationInfo): Promise<string[]> {
    const own = addressOf(application);
    return (await this.store.claims()).flatMap(([fileName, claim]) =>
      areSameApplication(claim, own) ? fileName : [],
    );
  }

  /** A failure is listed and logged by the deployer. Only a download that Redis broke off is tried again. */
  private async follow(fileName: string, publicationId: string): Promise<void> {
    if (this.seen.get(fileName) !== publicationId) return;
    await this.deploy(fileName, publicationId, true).catch((error: unknown) => {
      if (problemOf(error).code === 'SPSC3011E' && this.seen.get(fileName) === publicationId)
        this.seen.delete(fileName);
    });
  }

  private deploy(fileName: string, farmEdition: string, retry: boolean): Promise<ApplicationInfo> {
    const { store, log } = this;
    const original = { bytes: store.download(farmEdition) };
    return this.deployer.deploy({
      source: farmSourceOf(fileName),
      original,
      origin: 'Farm',
      replace: true,
      farmEdition,
      retry,
      log,
    });
  }

  private async withArchive<Result>(
    location: string,
    use: (file: string) => Promise<Result>,
  ): Promise<Result> {
    const facts = await ifPresent(stat(location));
    if (!facts) throw failure('SPDE0045E', { location });
    if (facts.isFile()) return use(location);
    const [folder, name] = [await mkdtemp(path.join(os.tmpdir(), 'dm-farm-')), path.basename(location)];
    try {
      const output = path.join(folder, /\.(war|par|jar)$/i.test(name) ? name : `${name}.zip`);
      const { pack } = await import('../authoring/pack');
      await pack(location, { output, limits: this.limits, findMember: this.modules.memberFinder() });
      return await use(output);
    } finally {
      await removeTree(folder);
    }
  }
}
