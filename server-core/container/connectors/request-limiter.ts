import type { ServerResponse } from 'node:http';
import { sendStatus } from '../pages';

/** Bounds the requests in progress. The others wait in order, for as long as their clients do. */
export class RequestLimiter {
  inProgress = 0;
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly limit = Infinity,
    private readonly longestQueue = Infinity,
  ) {}

  get queued(): number {
    return this.waiting.size;
  }

  get isBounded(): boolean {
    return this.limit < Infinity;
  }

  pass(response: ServerResponse, proceed: () => void): void {
    if (!this.isBounded) return proceed();
    const enter = (): void => {
      this.inProgress += 1;
      proceed();
    };
    if (this.inProgress >= this.limit && this.queued >= this.longestQueue)
      return sendStatus(response.setHeader('Retry-After', 1), 503, 'Too many requests are waiting.');
    response.once('close', () => this.waiting.delete(enter) || this.leave());
    if (this.inProgress < this.limit) enter();
    else this.waiting.add(enter);
  }

  private leave(): void {
    this.inProgress -= 1;
    const [next] = this.waiting;
    if (next && this.waiting.delete(next)) next();
  }
}
