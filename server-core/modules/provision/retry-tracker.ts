import type { Failure } from '../../api/failure';
import type { Message } from '../../api/message';

/**
 * Remembers which failures a missing dependency caused, so that they can be retried when the available
 * bundles change.
 */
export class RetryTracker {
  private readonly changeCounts = new WeakMap<Message, number>();

  /** Each source of bundles raises its `changeCount` whenever it changes. */
  constructor(private readonly sources: readonly { readonly changeCount: number }[]) {}

  get changeCount(): number {
    return this.sources.reduce((sum, { changeCount }) => sum + changeCount, 0);
  }

  note(failed: Failure, changeCount: number): Failure {
    this.changeCounts.set(failed.problem, changeCount);
    return failed;
  }

  has(problem: Message): boolean {
    return this.changeCounts.has(problem);
  }

  isWorthRetrying(problem: Message): boolean {
    return (this.changeCounts.get(problem) ?? Infinity) < this.changeCount;
  }
}
