import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { problemOf } from '../../api/failure';
import type { Message } from '../../api/message';
import { isDamagedArchive } from '../../api/problem-checks';
import { stampOf } from '../../artifacts/stamp';
import type { Logger } from '../../serviceability/log';
import { waitAtMost } from '../../support/waiting';
import type { Deployer } from '../deployer';
import { findLaterVersion } from './later-version';

/**
 * How long a file must stay unchanged before it is deployed. The wait is short, since unpacking detects an
 * incomplete archive.
 */
const FILE_SETTLE_MS = 100;
/**
 * The same wait for a folder, which can't be checked for completeness, and for a deleted path, which may be
 * about to be replaced.
 */
const FOLDER_SETTLE_MS = 500;
/** How long an incomplete archive may stay the same before it counts as damaged. */
const INCOMPLETE_ARCHIVE_MS = 5000;
/** How often to check the disk without an event from the watcher. */
export const SWEEP_MS = 1000;
/** Checking a big folder may take up this share of the time, and no more. */
const SWEEP_DUTY = 1 / 30;

export interface EntryContext {
  readonly deployer: Deployer;
  readonly log: Logger;
  readonly stopped: AbortSignal;
}

/** Follows one file or folder in pickup, from when it appears until it is gone. */
export class PickupEntry {
  private wake?: () => void;
  private mayHaveChanged = false;
  private readStampMs = 0;

  constructor(
    private readonly path: string,
    private readonly context: EntryContext,
  ) {}

  /** Prompts a check, because the entry may have changed. */
  noteChange(): void {
    this.mayHaveChanged = true;
    this.wake?.();
  }

  /** `onHandled` is called each time the entry's current state has been acted on. */
  async follow(onHandled: () => void): Promise<void> {
    const { deployer, log } = this.context;
    while (!this.isStopped()) {
      const stamp = await this.settledStamp().finally(deployer.expectArtifact());
      if (this.isStopped()) break;
      if (stamp === undefined) return deployer.withdraw(this.path, log);
      if (await this.waitWhileSuperseded(stamp, onHandled)) continue;
      await this.deployUntilChanged(stamp, onHandled);
    }
  }

  /** False if there was no need to wait. Versions that arrive together would otherwise win by finishing last. */
  private async waitWhileSuperseded(stamp: string, onHandled: () => void): Promise<boolean> {
    const later = await findLaterVersion(this.path);
    if (later === undefined) return false;
    this.context.log.write('SPDE3148I', { location: this.path, later });
    onHandled();
    while ((await this.staysAt(stamp)) && (await findLaterVersion(this.path)) !== undefined);
    return true;
  }

  /** Keeps checking the entry while it deploys, so that a version that hangs can't hold up its own fix. */
  private async deployUntilChanged(stamp: string, onHandled: () => void): Promise<void> {
    const { deployer } = this.context;
    let isWorthRetrying = (): boolean => false;
    const tryOnce = async (mayBeIncomplete: boolean): Promise<void> => {
      isWorthRetrying = () => false;
      const problem = await this.deploy(stamp, mayBeIncomplete);
      if (!problem) return;
      const retryAt =
        mayBeIncomplete && isDamagedArchive(problem) ? performance.now() + INCOMPLETE_ARCHIVE_MS : Infinity;
      isWorthRetrying = () => performance.now() >= retryAt || deployer.isWorthRetrying(problem);
    };
    const isDeployed = stamp === deployer.pickupStamps.get(this.path);
    let attempt = (isDeployed ? Promise.resolve() : tryOnce(true)).then(onHandled);
    while (await this.staysAt(stamp)) if (isWorthRetrying()) attempt = tryOnce(false);
    await deployer.cancelDeployments({ kind: 'path', path: this.path });
    await attempt;
  }

  /** Returns the problem if the deployment fails. The deployer has already logged and listed it. */
  private deploy(stamp: string, mayBeIncomplete: boolean): Promise<Message | undefined> {
    const { path } = this;
    const { deployer, log } = this.context;
    return deployer
      .deploy({
        source: { kind: 'path', path },
        original: { path, stamp },
        origin: 'Hot Deployed',
        log,
        mayBeIncomplete,
      })
      .then(() => undefined, problemOf);
  }

  private async settledStamp(): Promise<string | undefined> {
    let stamp = await this.readStamp();
    while (!this.isStopped()) {
      const isFile = (await stat(this.path).catch(() => undefined))?.isFile();
      await this.pause(isFile ? FILE_SETTLE_MS : FOLDER_SETTLE_MS, false);
      const earlier = stamp;
      stamp = await this.readStamp();
      // A pickup folder that has vanished, as an unmounted drive does, says nothing about its files.
      if (stamp === earlier && (stamp !== undefined || (await stat(dirname(this.path)).catch(() => false))))
        break;
    }
    return stamp;
  }

  private async staysAt(stamp: string): Promise<boolean> {
    if (!this.mayHaveChanged) await this.pause(Math.max(SWEEP_MS, this.readStampMs / SWEEP_DUTY), true);
    return !this.isStopped() && (await this.readStamp()) === stamp;
  }

  private async readStamp(): Promise<string | undefined> {
    this.mayHaveChanged = false;
    const start = performance.now();
    const stamp = await stampOf(this.path);
    this.readStampMs = performance.now() - start;
    return stamp;
  }

  private pause(milliseconds: number, isWakeable: boolean): Promise<void> {
    const woken = new Promise<void>((resolve) => (this.wake = isWakeable ? resolve : undefined));
    return waitAtMost(woken, milliseconds, this.context.stopped);
  }

  private isStopped(): boolean {
    return this.context.stopped.aborted;
  }
}
