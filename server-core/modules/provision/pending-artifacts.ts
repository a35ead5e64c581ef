import { waitAtMost } from '../../support/waiting';

/** Artifacts that are on their way and have not been read yet. Waiting for them lets a batch resolve as a set. */
export class PendingArtifacts {
  private readonly expected = new Set<{ readonly since: number; readonly arrived: Promise<void> }>();

  /** Gives what to call once it has been read, or will not be. */
  expect(): () => void {
    let settle: () => void;
    const arrival = { since: performance.now(), arrived: new Promise<void>((resolve) => (settle = resolve)) };
    this.expected.add(arrival);
    // Not at once, so that whoever takes it over can expect it in turn without a gap.
    return () =>
      void setImmediate(() => {
        this.expected.delete(arrival);
        settle();
      });
  }

  /** Waits up to `patienceMs`, and not for any that has already taken that long. */
  async gather(patienceMs: number, signal: AbortSignal): Promise<void> {
    const start = performance.now();
    for (;;) {
      const deadlines = [...this.expected].map(({ since, arrived }) => ({
        arrived,
        leftMs: Math.min(since, start) + patienceMs - performance.now(),
      }));
      const next = deadlines.find(({ leftMs }) => leftMs > 0);
      if (!next) return;
      await waitAtMost(next.arrived, next.leftMs, signal);
      signal.throwIfAborted();
    }
  }
}
