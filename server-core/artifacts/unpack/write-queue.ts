/** Enough writes to keep the thread pool busy, and few enough for a low limit on open files. */
const WRITES_AT_ONCE = 16;

/**
 * Writes files concurrently, since a node_modules is thousands of small files that mostly wait on the disk.
 */
export class WriteQueue {
  private readonly running = new Map<string, Promise<void>>();
  private readonly failure = new AbortController();

  /** Aborts with the first write that fails. */
  get failed(): AbortSignal {
    return this.failure.signal;
  }

  /** Returns once the write has begun. Writes to one file keep their order, so the last entry wins. */
  async begin(file: string, write: () => Promise<void>): Promise<void> {
    await this.running.get(file);
    while (this.running.size >= WRITES_AT_ONCE) await Promise.race(this.running.values());
    this.failed.throwIfAborted();
    const done = write()
      .catch((error: unknown) => this.failure.abort(error))
      .finally(() => this.running.delete(file));
    this.running.set(file, done);
  }

  /** Settles when the running writes have ended. Never rejects. */
  async idle(): Promise<void> {
    await Promise.all(this.running.values());
  }
}
