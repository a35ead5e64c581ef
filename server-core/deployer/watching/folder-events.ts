import { watch, type FSWatcher } from 'node:fs';
import { platform } from '../../support/platform';
import { waitAtMost } from '../../support/waiting';

/** The system limits the watches of all a user's programs together. Folders beyond this many are only polled. */
const MOST_FOLDERS = 500;

/** Cuts the wait between two polls short when the system reports a change. Polling finds whatever it does not report. */
export class FolderEvents {
  private readonly watchers = new Map<string, FSWatcher>();
  private onEvent = (): void => undefined;

  /** A watch would keep the folders above it from being renamed or deleted on Windows, so there nothing is watched. */
  follow(folders: readonly string[]): void {
    const wanted = new Set(platform.locksOpenFiles ? [] : folders.slice(0, MOST_FOLDERS));
    for (const folder of this.watchers.keys()) if (!wanted.has(folder)) this.remove(folder);
    for (const folder of wanted) if (!this.watchers.has(folder)) this.add(folder);
  }

  /** Call before a poll, so that a change during the poll counts. The result waits for a change, or the time. */
  listen(): (milliseconds: number, signal: AbortSignal) => Promise<unknown> {
    const changed = new Promise<void>((resolve) => (this.onEvent = resolve));
    return (milliseconds, signal) => waitAtMost(changed, milliseconds, signal);
  }

  close(): void {
    this.follow([]);
  }

  private add(folder: string): void {
    try {
      const watcher = watch(folder, { persistent: false }, () => this.onEvent());
      this.watchers.set(
        folder,
        watcher.on('error', () => this.remove(folder)),
      );
    } catch {
      // The folder has gone, or the system has no watches left.
    }
  }

  private remove(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
