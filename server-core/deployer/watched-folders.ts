import { setMaxListeners } from 'node:events';
import type { Logger } from '../serviceability/log';
import { Background, never, waitAtMost } from '../support/waiting';
import type { Deployments } from './deployments';
import type { DeployRequest } from './pipeline/deploy';
import type { Registry } from './running/registry';
import type { Fingerprinter, SourceFolders } from './source-folders';
import type { ApplicationRecord } from './storage/journal';

const POLL_MS = 200;
/** A save may be several writes, or several files, so the folder must stay the same for this long. */
const SETTLE_MS = 80;
/** Polling a big folder may take up this share of the time, and no more. */
const DUTY = 1 / 15;

export interface WatchDependencies {
  readonly registry: Registry;
  readonly deployments: Deployments;
  readonly sourceFolders: SourceFolders;
  readonly deploy: (request: DeployRequest) => Promise<unknown>;
  readonly log: Logger;
}

/** Redeploys source folders as they are saved. Polling needs no handles and works on any drive. */
export class WatchedFolders {
  private readonly followed = new Set<string>();
  private readonly closing = new AbortController();
  private readonly background: Background;

  constructor(private readonly dependencies: WatchDependencies) {
    this.background = new Background(dependencies.log.reportError);
    setMaxListeners(0, this.closing.signal);
  }

  /** Begins to poll the folders that the journal marks as watched. Polling ends when the mark goes. */
  sync(): void {
    for (const {
      record: { source },
    } of this.dependencies.registry.all) {
      if (source.kind !== 'path' || this.followed.has(source.path) || !this.recordAt(source.path)) continue;
      this.followed.add(source.path);
      this.background.run(this.follow(source.path));
    }
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.background.idle();
  }

  private async follow(path: string): Promise<void> {
    let previous: string | undefined;
    let tried: { stamp: string; record: ApplicationRecord } | undefined;
    let scope: { record: ApplicationRecord; take: Fingerprinter } | undefined;
    for (let record = this.recordAt(path); record; record = this.recordAt(path)) {
      if (scope?.record !== record)
        scope = {
          record,
          take: await this.dependencies.sourceFolders.fingerprinterOf(path, record.settings),
        };
      const start = performance.now();
      const stamp = (await scope.take())?.sources;
      const pollMs = performance.now() - start;
      // A failed deployment is tried again after another save, or a change to the application such as new settings.
      const isNew =
        stamp !== undefined &&
        stamp !== record.watchedStamp &&
        (stamp !== tried?.stamp || record !== tried.record);
      if (isNew && stamp === previous && record === this.recordAt(path)) {
        tried = { stamp, record };
        await this.redeploy(path, record);
      }
      previous = stamp;
      await waitAtMost(never(), isNew ? SETTLE_MS : Math.max(POLL_MS, pollMs / DUTY), this.closing.signal);
    }
    this.followed.delete(path);
  }

  /** Does not wait for the outcome, so that a version that hangs can't hold up its own fix. */
  private async redeploy(path: string, { source, origin }: ApplicationRecord): Promise<void> {
    const { deployments, deploy, log } = this.dependencies;
    await deployments.cancel(source, ({ action, isDerived }) => action === 'deploy' && isDerived);
    // The deployer logs and lists a failure.
    deploy({ source, original: { path }, origin, log, isSave: true, retry: true }).catch(() => undefined);
  }

  private recordAt(path: string): ApplicationRecord | undefined {
    const record = this.dependencies.registry.findBySource({ kind: 'path', path })?.record;
    return record?.watchedStamp === undefined || this.closing.signal.aborted ? undefined : record;
  }
}
