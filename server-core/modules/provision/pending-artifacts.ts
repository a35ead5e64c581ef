import { waitAtMost } from '../../support/waiting';

/** Artifacts that are on their way and have not been read yet. Waiting for them lets a batch resolve as a set. */
export class PendingArtifacts {
  private readonly expected = new Set<{ readonly since: number; readonly settled: Promise<void> }>();

  /** Gives what to call once it has been read, or will not be. */
  expect(): () => void {
    let settle: () => void;
    const pending = { since: performance.now(), settled: new Promise<void>((resolve) => (settle = resolve)) };
    this.expected.add(pending);
    // Not at once, so that whoever takes it over can expect it in turn without a gap.
    return () =>
      void setImmediate(() => {
        this.expected.delete(pending);
        settle();
      });
  }

  /** Waits up to `patienceMs`, and not for any that has already taken that long. */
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
