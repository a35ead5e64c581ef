import { setImmediate } from 'node:timers/promises';

const TIME_SLICE_MS = 10;

/**
 * For a walk over many small files. Synchronous calls are ten times cheaper than trips to the thread pool, but HTTP
 * shares the event loop, so the walk awaits `yieldIfDue` between them.
 */
export class EventLoopYielder {
  private sliceEndsAt = performance.now() + TIME_SLICE_MS;

  async yieldIfDue(): Promise<void> {
    if (performance.now() < this.sliceEndsAt) return;
    await setImmediate();
    this.sliceEndsAt = performance.now() + TIME_SLICE_MS;
  }
}
