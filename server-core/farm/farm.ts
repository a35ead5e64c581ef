import path from 'node:path';
import pLimit from 'p-limit';
import { locationOf, type ApplicationInfo } from '../api/application';
import { problemOf } from '../api/failure';
import { isRedisUnavailable } from '../api/problem-checks';
import { addressOf, areSameApplication } from '../deployer/conflicts';
import type { Deployer } from '../deployer/deployer';
import { farmSourceOf, type FarmDeployments } from '../deployer/farm-deployments';
import type { Logger } from '../serviceability/log';
import { Background } from '../support/waiting';
import type { Archiver } from './archiver';
import { SUPERSEDED, WITHDRAWN, type FarmStore } from './farm-store';

interface FarmDependencies {
  readonly store: FarmStore;
  readonly archiver: Archiver;
  readonly deployer: Pick<Deployer, 'deploy'>;
  readonly farmDeployments: Pick<FarmDeployments, 'hasTaken' | 'abandon' | 'withdraw'>;
  readonly log: Logger;
}

/** Keeps this node's applications in step with the farm's list. */
export class Farm {
  /** The publication id last handled for each file, so that a local failure or rollback is left as it is. */
  private readonly handled = new Map<string, string>();
  /** The files that this node is publishing, whose entries in the list are about to change. */
  private readonly publishing = new Set<string>();
  private readonly background: Background;
  /** Each change of the list must see the one before it. */
  private readonly serially = pLimit(1);

  constructor(private readonly dependencies: FarmDependencies) {
    const { log } = dependencies;
    this.background = new Background(log.reportError);
  }

  /** Deploys the artifact on this node first, and lists it for the other nodes only if it runs here. */
  async publish(location: string): Promise<ApplicationInfo> {
    const { store, archiver } = this.dependencies;
    const { fileName, publicationId } = await archiver.withArchive(location, async (file) => ({
      fileName: path.basename(file),
      publicationId: await store.upload(file),
    }));
    this.publishing.add(fileName);
    try {
      const application = await this.deploy(fileName, publicationId, { retry: false });
      await this.serially(() => this.addToList(fileName, publicationId, application));
      return application;
    } catch (error) {
      await store.discard(publicationId).catch(() => undefined);
      throw error;
    } finally {
      this.publishing.delete(fileName);
    }
  }

  /**
   * Withdraws every file that holds the application, since other nodes may be running any of them. The caller
   * undeploys the application on this node.
   */
  withdraw(application: ApplicationInfo): Promise<void> {
    const { store } = this.dependencies;
    const fileName = locationOf(application.source);
    return this.serially(async () => {
      const fileNames = await this.filesHolding(application);
      this.handled.set(fileName, WITHDRAWN);
      await store.withdraw([fileName, ...fileNames]);
    });
  }

  /**
   * Starts applying the list's changes, and does not wait for them. Removals come first, to make room. The
   * deployments then start together, so that their bundles resolve together.
   */
  async catchUp(): Promise<void> {
    const { store, farmDeployments, log } = this.dependencies;
    const { handled, publishing, background } = this;
    const handledBefore = new Map(handled);
    const changes = [...(await store.list())].filter(
      ([fileName, publicationId]) =>
        !publishing.has(fileName) &&
        // If this node changed the file while the list was being read, the list's entry may be stale.
        handled.get(fileName) === handledBefore.get(fileName) &&
        handled.get(fileName) !== publicationId,
    );
    const removals: Promise<void>[] = [];
    const additions: [fileName: string, publicationId: string][] = [];
    for (const [fileName, publicationId] of changes) {
      handled.set(fileName, publicationId);
      if (publicationId === WITHDRAWN) removals.push(farmDeployments.withdraw(fileName, log));
      else if (publicationId === SUPERSEDED) removals.push(farmDeployments.abandon(fileName));
      else if (!farmDeployments.hasTaken(publicationId)) additions.push([fileName, publicationId]);
    }
    for (const removal of removals) background.run(removal);
    for (const [fileName, publicationId] of additions)
      background.run(Promise.allSettled(removals).then(() => this.deployListed(fileName, publicationId)));
  }

  /** Waits for the changes that `catchUp` has started. */
  idle(): Promise<void> {
    return this.background.idle();
  }

  private async addToList(
    fileName: string,
    publicationId: string,
    application: ApplicationInfo,
  ): Promise<void> {
    const { store, farmDeployments } = this.dependencies;
    // Another file published at the same time may have replaced this one. A library never counts as taken.
    if (application.type !== 'library' && !farmDeployments.hasTaken(publicationId))
      return store.discard(publicationId);
    await store.publish(
      fileName,
      publicationId,
      addressOf(application),
      await this.filesHolding(application),
    );
    this.handled.set(fileName, publicationId);
  }

  /** Asks the store and not this node's deployer, since some of the files may have failed to deploy here. */
  private async filesHolding(application: ApplicationInfo): Promise<string[]> {
    const { store } = this.dependencies;
    const wanted = addressOf(application);
    return (await store.listAddresses()).flatMap(([fileName, address]) =>
      areSameApplication(address, wanted) ? fileName : [],
    );
  }

  /** The deployer lists and logs a failure. Only a download that Redis broke off is tried again. */
  private async deployListed(fileName: string, publicationId: string): Promise<void> {
    const isCurrent = (): boolean => this.handled.get(fileName) === publicationId;
    if (!isCurrent()) return;
    await this.deploy(fileName, publicationId, { retry: true }).catch((error: unknown) => {
      if (isRedisUnavailable(problemOf(error)) && isCurrent()) this.handled.delete(fileName);
    });
  }

  private deploy(
    fileName: string,
    publicationId: string,
    { retry }: { retry: boolean },
  ): Promise<ApplicationInfo> {
    const { store, deployer, log } = this.dependencies;
    return deployer.deploy({
      source: farmSourceOf(fileName),
      original: { bytes: store.download(publicationId) },
      origin: 'Farm',
      replace: true,
      publicationId,
      retry,
      log,
    });
  }
}
