import { waitAtMost } from '../../support/waiting';

/**
 * Artifacts that are about to be deployed but have not been read yet. Waiting for them lets a batch resolve
 * as a set.
 */
export class PendingArtifacts {
  private readonly expected = new Set<{ readonly since: number; readonly settled: Promise<void> }>();

  /**
   * Registers a pending artifact. Returns a function to call once the artifact has been read, or abandoned.
   */
  expect(): () => void {
    let settle: () => void;
    const pending = { since: performance.now(), settled: new Promise<void>((resolve) => (settle = resolve)) };
    this.expected.add(pending);
    // The removal is deferred, so that the next stage can register the same artifact without a gap.
    return () =>
      void setImmediate(() => {
        this.expected.delete(pending);
        settle();
      });
  }

  /**
   * Waits up to `timeoutMs` for the pending artifacts, skipping any that has already been pending that long.
   */
  async waitForAll(timeoutMs: number, signal: AbortSignal): Promise<void> {
    const start = performance.now();
    for (;;) {
      const deadlines = [...this.expected].map(({ since, settled }) => ({
        settled,
        leftMs: Math.min(since, start) + timeoutMs - performance.now(),
      }));
      const next = deadlines.find(({ leftMs }) => leftMs > 0);
      if (!next) return;
      await waitAtMost(next.settled, next.leftMs, signal);
      signal.throwIfAborted();
    }
  }
}
