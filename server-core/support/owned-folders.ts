import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { ifPresent, removeTree } from './files';
import { Background, pause } from './waiting';

export const OWNED_NAME = /^[\da-f]{12}$/;
const RETRY_MS = { first: 1000, longest: 60_000 };

/**
 * The folders that the server creates in one parent. Their names are random, so users' text stays out of
 * paths. Nothing with another kind of name is ever listed, since the configured parent may hold other files.
 */
export class OwnedFolders {
  private readonly closing = new AbortController();
  private readonly retries = new Background(() => undefined);

  constructor(readonly parent: string) {
    setMaxListeners(0, this.closing.signal);
  }

  newName(): string {
    return randomBytes(6).toString('hex');
  }

  pathOf(name: string): string {
    return path.join(this.parent, name);
  }

  async list(): Promise<string[]> {
    return ((await ifPresent(readdir(this.parent))) ?? []).filter((name) => OWNED_NAME.test(name));
  }

  /** Never fails: a folder that is locked now is tried again until it goes, or goes at the next start. */
  async remove(name: string): Promise<void> {
    if (!(await this.tryToRemove(name))) this.retries.run(this.keepTrying(name));
  }

  async removeAllBut(isKept: (name: string) => boolean): Promise<void> {
    for (const name of await this.list()) if (!isKept(name)) await this.remove(name);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.retries.idle();
  }

  private async keepTrying(name: string): Promise<void> {
    const { signal } = this.closing;
    for (let delay = RETRY_MS.first; ; delay = Math.min(2 * delay, RETRY_MS.longest)) {
      await pause(delay, signal);
      if (signal.aborted || (await this.tryToRemove(name))) return;
    }
  }

  private tryToRemove(name: string): Promise<boolean> {
    return removeTree(this.pathOf(name)).then(
      () => true,
      () => false,
    );
  }
}
