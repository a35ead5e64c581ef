import { setImmediate } from 'node:timers/promises';

const TIME_SLICE_MS = 10;

/**
 * Lets a walk over many small files share the event loop with HTTP. The walk makes synchronous calls, which
 * are ten times cheaper than trips to the thread pool, and awaits `yieldIfDue` between them.
 */
export class EventLoopYielder {
  private sliceEndsAt = performance.now() + TIME_SLICE_MS;

  async yieldIfDue(): Promise<void> {
    if (performance.now() < this.sliceEndsAt) return;
    await setImmediate();
    this.sliceEndsAt = performance.now() + TIME_SLICE_MS;
  }
}
