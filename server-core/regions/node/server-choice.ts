import { RANKS } from './agent/protocol';
import type { ChildServer } from './child-servers';

/** How long a better server is waited for, once a lesser one listens. */
const WAIT_MS = { forPort: 3000, forOwnServer: 1000 };

export type Endpoint =
  | { readonly socketPath: string; readonly isTls: boolean }
  | ChildServer
  | (ChildServer & { readonly isOfCluster: true });

/** True if the agent chose where the server listens, and not the app. */
export function isCaptured(endpoint: Endpoint): boolean {
  return 'socketPath' in endpoint || 'isOfCluster' in endpoint;
}

/** Chooses among an app's servers the one that gets its requests. A better one may take over at any time. */
export class ServerChoice {
  /** Settles once the best server so far is likely to be the app's own. */
  readonly settled: Promise<void>;
  private chosen?: { readonly endpoint: Endpoint; readonly rank: number };
  private settle!: () => void;

  /** `expectsPort` says if the app looks as though it will listen on PORT. */
  constructor(private readonly expectsPort: () => Promise<boolean>) {
    this.settled = new Promise((resolve) => (this.settle = resolve));
  }

  get endpoint(): Endpoint | undefined {
    return this.chosen?.endpoint;
  }

  /** Among the servers that it has captured the agent has chosen already, so its latest word stands. */
  offer(endpoint: Endpoint, rank: number): void {
    const { chosen } = this;
    const isAgentsWord = isCaptured(endpoint) && chosen !== undefined && isCaptured(chosen.endpoint);
    if (chosen && rank <= chosen.rank && !isAgentsWord) return;
    this.chosen = { endpoint, rank };
    if (rank === RANKS.onPort) return this.settle();
    void this.expectsPort().then((isExpected) => {
      if (!isExpected && rank === RANKS.http) return this.settle();
      setTimeout(this.settle, isExpected ? WAIT_MS.forPort : WAIT_MS.forOwnServer).unref();
    });
  }
}
