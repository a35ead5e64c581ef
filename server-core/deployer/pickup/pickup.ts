import { setMaxListeners } from 'node:events';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { reasonOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { Background } from '../../support/waiting';
import type { Deployer } from '../deployer';
import { PickupEntry, SWEEP_MS } from './pickup-entry';

/**
 * Names that are never deployed: hidden files, the temporary files of editors, browsers and copying tools,
 * and the markers of the server's built-in pages.
 */
const IGNORED =
  /^\.|~$|\.(tmp|temp|part|partial|filepart|crdownload|download|swp|bak|builtin)$|^(thumbs\.db|desktop\.ini|lost\+found)$/i;

export interface PickupOptions {
  readonly directory: string;
  readonly deployer: Deployer;
  readonly log: Logger;
}

/**
 * Keeps the deployments in step with the pickup folder. A watcher's event only prompts a check of the disk,
 * and a slow sweep finds whatever the watcher misses.
 */
export class Pickup {
  private readonly entries = new Map<string, PickupEntry>();
  private readonly stopping = new AbortController();
  private readonly background: Background;
  private watcher?: FSWatcher;
  private sweep?: NodeJS.Timeout;
  private isUnreadable = false;

  constructor(private readonly options: PickupOptions) {
    this.background = new Background(options.log.reportError);
    setMaxListeners(0, this.stopping.signal);
  }

  /** Settles once the entries in the folder, and any removed since the last run, have been handled. */
  async start(): Promise<void> {
    const { directory, deployer } = this.options;
    this.watchFolder();
    this.sweep = setInterval(() => this.background.run(this.scan()), SWEEP_MS);
    const known = [...deployer.pickupStamps.keys()].filter((entry) => path.dirname(entry) === directory);
    await Promise.all([...known.map((entry) => this.follow(path.basename(entry))), this.scan()]);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    clearInterval(this.sweep);
    await this.watcher?.close();
    await this.background.idle();
  }

  /** The folder alone is watched, never what is inside an app, so the number of watches stays small. */
  private watchFolder(): void {
    const { directory, log } = this.options;
    const hint = (_event: string, changed: string | null): void => {
      const name = path.basename(changed ?? '');
      if (this.entries.has(name)) this.entries.get(name)?.noteChange();
      else if (name && !IGNORED.test(name) && name !== path.basename(directory)) void this.follow(name);
    };
    const ignored = (file: string): boolean =>
      path.resolve(file) !== directory && IGNORED.test(path.basename(file));
    const watcher = watch(directory, { depth: 0, ignored, ignoreInitial: true, atomic: false });
    this.watcher = watcher.on('all', hint).on('raw', hint);
    watcher.on('error', (error) => {
      if (!this.watcher) return;
      this.watcher = undefined;
      log.write('SPDE3041W', { directory }, { reason: reasonOf(error) });
      // Closing drops the listeners, and a late error with none would be thrown.
      this.background.run(watcher.close());
      watcher.on('error', () => undefined);
    });
  }

  private async scan(): Promise<void> {
    const { directory, log } = this.options;
    let names: string[];
    try {
      names = await readdir(directory);
      this.isUnreadable = false;
    } catch (error) {
      if (!this.isUnreadable) log.write('SPDE3042W', { directory }, { reason: reasonOf(error) });
      this.isUnreadable = true;
      return;
    }
    await Promise.all(names.filter((name) => !IGNORED.test(name)).map((name) => this.follow(name)));
  }

  /** Settles when a new entry has been handled for the first time. */
  private async follow(name: string): Promise<void> {
    const { directory, deployer, log } = this.options;
    const stopped = this.stopping.signal;
    if (this.entries.has(name) || stopped.aborted) return;
    const entry = new PickupEntry(path.join(directory, name), { deployer, log, stopped });
    this.entries.set(name, entry);
    await new Promise<void>((markHandled) => {
      const followed = entry.follow(markHandled).finally(() => {
        this.entries.delete(name);
        markHandled();
      });
      this.background.run(followed);
    });
  }
}
