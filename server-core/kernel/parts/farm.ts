import { mkdtemp, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { locationOf, type ApplicationInfo } from '../../api/application';
import { failure, problemOf } from '../../api/failure';
import type { Limits } from '../../artifacts/limits';
import type { FarmStore } from '../../cluster/farm-store';
import type { Deployer } from '../../deployer/deployer';
import type { Logger } from '../../serviceability/log';
import { ifPresent, removeTree } from '../../support/files';
import { Background } from '../../support/waiting';

/** Keeps this node's applications in step with the farm's list. */
export class Farm {
  /** The edition of each file that this run has dealt with, so that a failure or a rollback here is left as it is. */
  private readonly seen = new Map<string, string>();
  /** Those that are being published from here, and that the list is about to change for. */
  private readonly publishing = new Set<string>();
  private readonly background: Background;

  constructor(
    private readonly store: FarmStore,
    private readonly deployer: Deployer,
    private readonly limits: Limits,
    private readonly log: Logger,
  ) {
    this.background = new Background(log.reportError);
  }

  /** It is deployed here first, and only what runs here goes to the others. */
  async publish(location: string): Promise<ApplicationInfo> {
    const { store, publishing } = this;
    const { fileName, edition } = await this.withArchive(location, async (file) => ({
      fileName: path.basename(file),
      edition: await store.upload(file),
    }));
    publishing.add(fileName);
    try {
      const application = await this.deploy(fileName, edition, false);
      await store.publish(fileName, edition);
      this.seen.set(fileName, edition);
      return application;
    } catch (error) {
      await store.discard(edition).catch(() => undefined);
      throw error;
    } finally {
      publishing.delete(fileName);
    }
  }

  /** The caller undeploys it here. */
  async withdraw({ source }: ApplicationInfo): Promise<void> {
    this.seen.set(locationOf(source), '');
    await this.store.publish(locationOf(source), '');
  }

  /** Begins what is needed, all at once, so that bundles which need each other resolve together. */
  async catchUp(): Promise<void> {
    const { seen, deployer } = this;
    const before = new Map(seen);
    for (const [fileName, edition] of await this.store.list()) {
      if (
        this.publishing.has(fileName) ||
        seen.get(fileName) !== before.get(fileName) ||
        seen.get(fileName) === edition
      )
        continue;
      seen.set(fileName, edition);
      const current = deployer.farmed(fileName);
      if (!edition) this.background.run(deployer.withdrawFarmed(fileName, this.log));
      else if (current?.farmEdition !== edition) this.background.run(this.follow(fileName, edition));
    }
  }

  idle(): Promise<void> {
    return this.background.idle();
  }

  /** A failure is listed and logged by the deployer. Only a download that Redis broke off is tried again. */
  private async follow(fileName: string, edition: string): Promise<void> {
    await this.deploy(fileName, edition, true).catch((error: unknown) => {
      if (problemOf(error).code === 'SPSC3011E' && this.seen.get(fileName) === edition)
        this.seen.delete(fileName);
    });
  }

  private deploy(fileName: string, farmEdition: string, retry: boolean): Promise<ApplicationInfo> {
    const { store, log } = this;
    const original = { bytes: store.download(farmEdition) };
    return this.deployer.deploy({
      source: { kind: 'upload', fileName },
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
      const { pack } = await import('../../authoring/pack');
      await pack(location, { output, limits: this.limits, findMember: this.deployer.modules.memberFinder() });
      return await use(output);
    } finally {
      await removeTree(folder);
    }
  }
}
