import { setImmediate } from 'node:timers/promises';

const LONGEST_TURN_MS = 10;

/**
 * For a walk over many small files. Synchronous calls are ten times cheaper than trips to the thread pool, but HTTP
 * shares the event loop, so the walk awaits `yieldIfDue` between them.
 */
export class EventLoopYielder {
  private turnEnds = performance.now() + LONGEST_TURN_MS;

  async yieldIfDue(): Promise<void> {
    if (performance.now() < this.turnEnds) return;
    await setImmediate();
    this.turnEnds = performance.now() + LONGEST_TURN_MS;
  }
}
