const STEPS_BETWEEN_PAUSES = 2000;

/** Long work is a generator that yields wherever it may be paused, cancelled or given up. */
export type Pausable<Result = void> = Generator<void, Result, void>;

/** Counts the resolver's steps, not its time, so that a budget means the same on every machine. */
export class StepCounter {
  steps = 0;
  private nextPause = STEPS_BETWEEN_PAUSES;

  /** True when it is time to yield. */
  spend(steps: number): boolean {
    this.steps += steps;
    if (this.steps < this.nextPause) return false;
    this.nextPause = this.steps + STEPS_BETWEEN_PAUSES;
    return true;
  }
}
