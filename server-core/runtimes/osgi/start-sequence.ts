import { unlessAborted } from '../../support/waiting';

export interface Starting<Result = void> {
  readonly done: Promise<Result>;
  /** Settles only if the bundle waits for a service, which a bundle that starts later may provide. */
  readonly blocked: Promise<void>;
}

/** Gives each start its turn until it is done or waits for a service. The first failure cancels the others. */
export class StartSequence {
  readonly signal: AbortSignal;
  private readonly failed = new AbortController();
  private readonly starts: Promise<void>[] = [];

  constructor(cancelled: AbortSignal) {
    this.signal = AbortSignal.any([cancelled, this.failed.signal]);
  }

  /** Settles when the next start may begin. */
  async add(starting: Starting | undefined): Promise<void> {
    if (!starting) return;
    const ended = starting.done.catch((error: unknown) => this.failed.abort(error));
    this.starts.push(ended);
    await unlessAborted(Promise.race([ended, starting.blocked]), this.signal);
  }

  async untilDone(): Promise<void> {
    await unlessAborted(Promise.all(this.starts), this.signal);
  }
}
