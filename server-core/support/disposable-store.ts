/** Frees one resource. `forceStop` aborts when the disposal is to wait no longer. */
export type Dispose = (forceStop?: AbortSignal) => unknown;

/** Owns resources, and disposes of them one at a time, the latest first. */
export class DisposableStore {
  private readonly disposers: Dispose[] = [];
  private disposal?: Promise<void>;
  private isDisposed = false;

  /** `onError` gets each failed disposal, and the others carry on. */
  constructor(private readonly onError: (error: unknown) => void) {}

  /** A resource that comes after the store's disposal is disposed of at once, so that none can leak. */
  add(dispose: Dispose): void {
    if (this.isDisposed) void this.run(dispose);
    else this.disposers.push(dispose);
  }

  /** A store inside this one, for resources that come later but must go at this point in the order. */
  addStore(): DisposableStore {
    const inner = new DisposableStore(this.onError);
    this.add((forceStop) => inner.dispose(forceStop));
    return inner;
  }

  /** Never fails. A second call waits for the first. */
  dispose(forceStop?: AbortSignal): Promise<void> {
    return (this.disposal ??= this.runAll(forceStop));
  }

  private async runAll(forceStop?: AbortSignal): Promise<void> {
    for (let next = this.disposers.pop(); next; next = this.disposers.pop()) await this.run(next, forceStop);
    this.isDisposed = true;
  }

  private async run(dispose: Dispose, forceStop?: AbortSignal): Promise<void> {
    try {
      await dispose(forceStop);
    } catch (error) {
      this.onError(error);
    }
  }
}
