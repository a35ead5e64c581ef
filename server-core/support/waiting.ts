/** Waits for `work`, but no longer than `milliseconds` and not once `cutShort` aborts. Never rejects. */
export function waitAtMost(
  work: Promise<unknown>,
  milliseconds: number,
  cutShort?: AbortSignal,
): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      cutShort?.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, cutShort?.aborted ? 0 : milliseconds);
    cutShort?.addEventListener('abort', finish);
    work.then(finish, finish);
  });
}

/** Returns the answer, or `undefined` if it rejects or takes longer than `milliseconds`. */
export async function within<Value>(
  milliseconds: number,
  answer: Promise<Value>,
): Promise<Value | undefined> {
  let value: Value | undefined;
  await waitAtMost(
    answer.then((each) => (value = each)),
    milliseconds,
  );
  return value;
}

/** Waits for the time, or until `cutShort` aborts. Never rejects. */
export function pause(milliseconds: number, cutShort: AbortSignal): Promise<void> {
  return waitAtMost(never(), milliseconds, cutShort);
}

export function never(): Promise<never> {
  return new Promise(() => undefined);
}

/** Settles as `work` does, unless `signal` aborts first. */
export function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Settles as `work` does, unless that takes longer than `milliseconds`. The error then has the message `ifLate`. */
export function withTimeout<Value>(
  work: Promise<Value>,
  milliseconds: number,
  ifLate: string,
): Promise<Value> {
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(new Error(ifLate)), milliseconds);
  return unlessAborted(work, timeout.signal).finally(() => clearTimeout(timer));
}

/** Yields what `items` does, but throws once `signal` aborts, even if the next item never comes. */
export async function* untilAborted<Item>(
  items: AsyncIterable<Item>,
  signal: AbortSignal,
): AsyncGenerator<Item> {
  const iterator = items[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await unlessAborted(iterator.next(), signal);
      if (next.done) return;
      yield next.value;
    }
  } finally {
    iterator.return?.().catch(() => undefined);
  }
}

/** Tracks work that nobody awaits, so that a shutdown can wait for it. */
export class Background {
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly onError: (error: unknown) => void) {}

  run(work: Promise<unknown>): void {
    const tracked = work.catch(this.onError).finally(() => this.running.delete(tracked));
    this.running.add(tracked);
  }

  async idle(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running);
  }
}
