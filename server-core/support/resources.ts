type Release = () => unknown;

/** Owns things that must be released, and releases them in the reverse of the order they came. */
export class Resources {
  private readonly releases: Release[] = [];

  add(release: Release): void {
    this.releases.push(release);
  }

  /** Carries on past a failure, and hands each one to `onError`. */
  async release(onError: (error: unknown) => void): Promise<void> {
    for (let next = this.releases.pop(); next; next = this.releases.pop()) {
      try {
        await next();
      } catch (error) {
        onError(error);
      }
    }
  }
}
