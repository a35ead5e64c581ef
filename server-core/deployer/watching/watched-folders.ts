import { setMaxListeners } from 'node:events';
import type { Logger } from '../../serviceability/log';
import { Background, pause } from '../../support/waiting';
import type { Deployments } from '../deployments';
import type { DeployRequest } from '../pipeline/deploy';
import type { Registry } from '../running/registry';
import type { SourceFolder, SourceFolders } from '../source-folders';
import type { ApplicationRecord } from '../storage/journal';
import { FolderEvents } from './folder-events';
import type { PageUpdater, Save } from './page-updater';
import { SaveDetector } from './save-detector';

const POLL_MS = 200;
/** A save may be several writes, or several files, so the folder must stay the same for this long. */
const SETTLE_MS = 80;
/** Polling a big folder may take up this share of the time, and no more. */
const DUTY = 1 / 15;
/** The least time between polls, however many events come, as from a log that is written in the folder. */
const SHORTEST_GAP_MS = 20;

export interface WatchDependencies {
  readonly registry: Registry;
  readonly deployments: Deployments;
  readonly sourceFolders: SourceFolders;
  readonly pageUpdater: PageUpdater;
  readonly deploy: (request: DeployRequest) => Promise<unknown>;
  readonly log: Logger;
}

/** Redeploys source folders as they are saved. Polling works on any drive, and events only bring a poll forward. */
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
      const events = new FolderEvents();
      this.background.run(this.follow(source.path, events).finally(() => events.close()));
    }
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.background.idle();
  }

  private async follow(path: string, events: FolderEvents): Promise<void> {
    const { signal } = this.closing;
    const detector = new SaveDetector();
    let scope: { record: ApplicationRecord; folder: SourceFolder } | undefined;
    for (let record = this.recordAt(path); record; record = this.recordAt(path)) {
      if (scope?.record !== record)
        scope = { record, folder: await this.dependencies.sourceFolders.open(path, record.settings) };
      const { folder } = scope;
      const untilChanged = events.listen();
      const start = performance.now();
      const current = await folder.fingerprint();
      const restMs = Math.max(SHORTEST_GAP_MS, (performance.now() - start) / DUTY);
      events.follow(current?.folders ?? []);
      if (record !== this.recordAt(path)) continue;

      const seen = detector.observe(record, current);
      if (seen.state === 'saved') {
        const { before, after } = seen;
        await this.apply(path, record, before && { record, folder, before, after });
      }
      await pause(seen.state === 'unchanged' ? restMs : SETTLE_MS, signal);
      if (seen.state === 'unchanged' && restMs < POLL_MS) await untilChanged(POLL_MS - restMs, signal);
    }
    this.followed.delete(path);
  }

  /** Does not wait for a redeploy, so that a version that hangs can't hold up its own fix. */
  private async apply(path: string, { source, origin }: ApplicationRecord, save?: Save): Promise<void> {
    const { deployments, pageUpdater, deploy, log } = this.dependencies;
    await deployments.cancel(source, ({ action, isDerived }) => action === 'deploy' && isDerived);
    if (save && (await pageUpdater.update(save))) return;
    // The deployer logs and lists a failure.
    deploy({ source, original: { path }, origin, log, isSave: true, retry: true }).catch(() => undefined);
  }

  private recordAt(path: string): ApplicationRecord | undefined {
    const record = this.dependencies.registry.findBySource({ kind: 'path', path })?.record;
    return record?.watchedStamp === undefined || this.closing.signal.aborted ? undefined : record;
  }
}
