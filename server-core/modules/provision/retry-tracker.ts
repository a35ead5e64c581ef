import type { Failure } from '../../api/failure';
import type { Message } from '../../api/message';

/** Remembers which failures were for want of something, so that they can be tried again when anything comes. */
export class RetryTracker {
  private readonly changeCounts = new WeakMap<Message, number>();

  /** Each supply's edition rises whenever it changes. */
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
