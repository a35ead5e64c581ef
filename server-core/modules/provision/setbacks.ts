import type { Failure } from '../../api/failure';
import type { Message } from '../../api/message';

/** Remembers which failures were for want of something, so that they can be tried again when anything comes. */
export class Setbacks {
  private readonly editions = new WeakMap<Message, number>();

  /** Each supply's edition rises whenever it changes. */
  constructor(private readonly supplies: readonly { readonly edition: number }[]) {}

  get edition(): number {
    return this.supplies.reduce((sum, { edition }) => sum + edition, 0);
  }

  note(setback: Failure, edition: number): Failure {
    this.editions.set(setback.problem, edition);
    return setback;
  }

  has(problem: Message): boolean {
    return this.editions.has(problem);
  }

  isWorthRetrying(problem: Message): boolean {
    return (this.editions.get(problem) ?? Infinity) < this.edition;
  }
}
