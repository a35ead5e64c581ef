import type { Stage } from '../../api/deployment';
import { Failure, failure, reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import type { Logger } from '../../serviceability/log';
import { within } from '../../support/waiting';
import { CarryOver } from '../data/carry-over';
import type { DataFolders } from '../data/data-folders';
import type { FileChange } from '../data/file-changes';
import type { RevisionFileStore } from '../data/revision-file-store';
import type { Progress } from '../deployments';
import type { Application } from '../running/application';
import type { DrainManager } from '../running/drain-manager';
import type { Instance } from '../running/instance';
import type { Launcher } from '../running/launcher';
import type { Probation } from '../running/probation';
import { revisionsIn, type Commit, type Committed, type Registry } from '../running/registry';
import type { ApplicationRecord } from '../storage/journal';
import { describeClash, describeWrites } from './handover-reasons';

export interface TakeoverDependencies {
  readonly registry: Registry;
  readonly launcher: Launcher;
  readonly drains: DrainManager;
  readonly probation: Probation;
  readonly files: RevisionFileStore;
  readonly dataFolders: DataFolders;
  readonly settleSeconds: number;
  /** Aborts when the server begins to stop. */
  readonly shutdown: AbortSignal;
}

export interface TakeoverRequest extends Pick<Commit, 'decide' | 'stamp'> {
  /** A new artifact goes on probation, and a rollback keeps the application's version of each data file. */
  readonly purpose: 'new-artifact' | 'rollback' | 'same-code';
  /** Start without the application's data. */
  readonly isFresh?: boolean;
  /** Makes the takeover a handover, and says why. */
  readonly handoverReason?: string;
  readonly log: Logger;
  /** Hears what the launcher logs, under a name of its own, about this start. */
  readonly onMessage: (event: Message) => void;
  readonly progress: Progress;
  readonly enter: (stage: Stage) => void;
}

export interface TakenOver extends Committed {
  /** The old revision's changes as they were carried. After an overlap it may write more while it drains. */
  readonly carried: readonly FileChange[];
}

const HOLDING = 'Holding requests while the new revision starts';

/** Ends an overlap that has turned out to be unsafe. */
class HandoverNeeded extends Error {}

/**
 * The last two stages of the pipeline. By overlap, the new revision starts beside the old one. By handover, requests wait
 * while the old one stops, its files are carried over and the new one starts. If either fails, the old one serves again.
 */
export class Takeover {
  private readonly record: ApplicationRecord;
  private readonly replaced: readonly Application[];
  private readonly predecessor?: Application;
  /** The replaced applications that run, or that their supervisors are about to start. */
  private readonly live: readonly Application[];
  private readonly requireAllModules: boolean;
  /** Why later takeovers of the application are to be handovers from the start. */
  private clash?: string;

  constructor(
    private readonly request: TakeoverRequest,
    private readonly dependencies: TakeoverDependencies,
  ) {
    ({ record: this.record, replaced: this.replaced } = request.decide());
    this.predecessor = this.replaced.find(({ record }) => record.id === this.record.id);
    this.live = this.replaced.filter(({ isLive }) => isLive);
    this.requireAllModules = this.replaced.some(({ allModulesRun }) => allModulesRun);
  }

  async run(): Promise<TakenOver> {
    const { record, predecessor, live } = this;
    const { launcher, drains } = this.dependencies;
    const { takesSettings, takesJavaOptions, takesStartCommand } = launcher.capabilitiesOf(record);
    this.request.progress.update({ takesSettings, takesJavaOptions, takesStartCommand });
    if (live.length === 0) {
      // A stop may still be under way, and a process may write as it ends.
      if (predecessor) await drains.hasten(predecessor.record.name);
      return this.settleIfNew(await this.startAndSwitch('alone'));
    }
    const reason = await this.whyHandover();
    if (reason !== undefined) return this.handOver(reason);
    try {
      return await this.startAndSwitch('beside');
    } catch (error) {
      this.request.progress.signal.throwIfAborted();
      if (error instanceof HandoverNeeded) return this.handOver(error.message);
      this.clash = this.clashIn(error);
      if (this.clash === undefined) throw error;
      return this.handOver(this.clash);
    }
  }

  private async whyHandover(): Promise<string | undefined> {
    const { isFresh, handoverReason } = this.request;
    const { settings, needsHandover } = this.record;
    if (handoverReason !== undefined) return handoverReason;
    if (isFresh) return 'It is to start without its data.';
    if (settings.redeploy) return settings.redeploy === 'handover' ? 'Its settings ask for one.' : undefined;
    let reason = needsHandover ?? (await this.describeWrites());
    for (const { supervisor, record } of this.live)
      reason ??= await supervisor.instance?.findExclusiveUse?.(record.revision === this.record.revision);
    return reason;
  }

  private async describeWrites(): Promise<string | undefined> {
    const { files, dataFolders } = this.dependencies;
    const old = this.predecessor?.record;
    return (
      old &&
      describeWrites(await files.of(old.revision), dataFolders.named(old.dataFolder)).catch(
        (error: unknown) => {
          throw failure('SPDE3102E', { application: old.name }, { reason: reasonOf(error) });
        },
      )
    );
  }

  private clashIn(error: unknown): string | undefined {
    return error instanceof Failure && !this.record.settings.redeploy
      ? describeClash(error.problem)
      : undefined;
  }

  private async handOver(reason: string): Promise<TakenOver> {
    const { record, live } = this;
    const { log, progress, enter } = this.request;
    const { registry, drains } = this.dependencies;
    enter('start');
    const handover = message('SPDE3100I', { application: record.name }, { reason });
    log.report(handover);
    const holds = live.map((application) => registry.holdRequests(application));
    const release = (): void => holds.splice(0).forEach((hold) => hold.release());
    try {
      progress.update({ activity: 'Holding requests while the old revision stops' });
      await Promise.all(live.map((application) => drains.suspended(application)));
      progress.signal.throwIfAborted();
      progress.update({ activity: HOLDING });
      const takenOver = await this.startAndSwitch('alone', release);
      takenOver.added.handover = handover;
      return takenOver;
    } catch (error) {
      progress.update({ activity: 'Starting the old revision again' });
      await Promise.all(live.map((application) => this.resume(application)));
      throw error;
    } finally {
      release();
    }
  }

  private async resume(application: Application): Promise<void> {
    const { registry, shutdown } = this.dependencies;
    const isWanted = registry.all.includes(application) && !application.record.isStopped && !shutdown.aborted;
    if (isWanted) await application.resume(shutdown);
  }

  private async startAndSwitch(mode: 'beside' | 'alone', onSwitched?: () => void): Promise<TakenOver> {
    const { record, predecessor } = this;
    const { decide, stamp, purpose, enter, progress } = this.request;
    const { registry, probation } = this.dependencies;
    const carryOver = await this.createCarryOver();
    let instance: Instance | undefined;
    let committed: Committed;
    try {
      await carryOver?.begin();
      if (!record.isStopped) instance = await this.start(mode);
      // The old revision's first write may have come while the new one was starting.
      const writes = mode === 'beside' && !record.settings.redeploy ? await this.describeWrites() : undefined;
      if (writes !== undefined) throw new HandoverNeeded(writes);
      enter('switch');
      await this.takeData();
      const decideUnlessCancelled: Commit['decide'] = () => {
        progress.signal.throwIfAborted();
        const decided = decide();
        const { dataFolder } = record;
        const needsHandover = this.clash ?? decided.record.needsHandover;
        return { ...decided, record: { ...decided.record, dataFolder, needsHandover } };
      };
      committed = await registry.commit({ decide: decideUnlessCancelled, instance, stamp });
    } catch (error) {
      await instance?.stop();
      await carryOver?.abandon();
      throw error;
    }
    if (purpose === 'new-artifact' && predecessor && this.live.includes(predecessor))
      probation.begin(committed.added, predecessor.record);
    onSwitched?.();
    await carryOver?.finish({ isSourceStopped: mode === 'alone' });
    return { ...committed, carried: carryOver?.changes ?? [] };
  }

  /** A restart runs on the files that it has, and needs none. */
  private async createCarryOver(): Promise<CarryOver | undefined> {
    const { record, predecessor } = this;
    const { purpose, isFresh = false, log } = this.request;
    const { files, dataFolders } = this.dependencies;
    const to = await files.of(record.revision);
    if (!to || predecessor?.record.revision === record.revision) return undefined;
    return new CarryOver({
      application: record.name,
      from: predecessor && (await files.of(predecessor.record.revision)),
      to,
      data: dataFolders.named(record.dataFolder),
      isRollback: purpose === 'rollback',
      isFresh,
      log,
    });
  }

  /** The mark comes before the journal, so that no kill can leave a revision in service without it. */
  private async takeData(): Promise<void> {
    const { name, revision } = this.record;
    await (await this.dependencies.files.of(revision))?.takeData().catch((error: unknown) => {
      throw failure('SPDE3102E', { application: name }, { reason: reasonOf(error) });
    });
  }

  private async start(mode: 'beside' | 'alone'): Promise<Instance> {
    const { record, replaced, requireAllModules } = this;
    const { launcher, settleSeconds } = this.dependencies;
    const usual = mode === 'alone' && this.live.length > 0 ? HOLDING : undefined;
    return launcher.start(record, {
      replaces: revisionsIn(replaced),
      requireAllModules,
      signal: this.request.progress.signal,
      // A new application takes no requests from another, so it serves at once, and `settleIfNew` waits.
      settleSeconds: replaced.length > 0 ? settleSeconds : 0,
      isTriedAgain: (error) => mode === 'beside' && this.clashIn(error) !== undefined,
      onMessage: this.request.onMessage,
      onProgress: (activity = usual) => this.request.progress.update({ activity }),
    });
  }

  /** A new application that dies at once is taken out again, with its files kept, and its deployment fails. */
  private async settleIfNew(takenOver: TakenOver): Promise<TakenOver> {
    const { added, replaced } = takenOver;
    const { registry, drains, settleSeconds } = this.dependencies;
    if (replaced.length > 0 || !added.supervisor.instance?.hasOwnProcess || settleSeconds === 0)
      return takenOver;
    const crash = await added.whileSettling(() => within(settleSeconds * 1000, added.nextCrash));
    if (!crash) return takenOver;
    const { source } = added.record;
    const stopped = drains.stopped(added);
    const removed = await registry.remove(
      () => registry.all.find((each) => each === added),
      source.kind === 'path' ? source.path : undefined,
    );
    await stopped;
    await removed?.release();
    throw new Failure(crash);
  }
}
