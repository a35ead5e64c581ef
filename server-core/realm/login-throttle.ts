const FREE_FAILURES = 5;
const FIRST_DELAY_MS = 1000;
const LONGEST_DELAY_MS = 30_000;
const FORGET_AFTER_MS = 15 * 60_000;
const MOST_REMEMBERED = 10_000;

/**
 * Delays logins after repeated failures. Correct passwords are delayed too, or the delay itself would reveal
 * a wrong one.
 */
export class LoginThrottle {
  private readonly records = new Map<string, { failures: number; latestAttemptAt: number }>();

  /**
   * How long this attempt must wait, or `undefined` if so many are waiting that it must be refused unchecked.
   */
  reserveAttempt(key: string, now: number): number | undefined {
    const record = this.records.get(key);
    if (!record || record.failures < FREE_FAILURES || now - record.latestAttemptAt > FORGET_AFTER_MS)
      return 0;
    const gap = Math.min(FIRST_DELAY_MS * 2 ** (record.failures - FREE_FAILURES), LONGEST_DELAY_MS);
    const wait = Math.max(0, record.latestAttemptAt - now) + gap;
    if (wait > LONGEST_DELAY_MS) return undefined;
    record.latestAttemptAt = now + wait;
    return wait;
  }

  /** Returns whether this failure is the one that starts the throttling. */
  noteFailure(key: string, now: number): boolean {
    const earlier = this.records.get(key);
    const record =
      earlier && now - earlier.latestAttemptAt <= FORGET_AFTER_MS
        ? earlier
        : { failures: 0, latestAttemptAt: now };
    record.latestAttemptAt = Math.max(record.latestAttemptAt, now);
    this.records.delete(key);
    this.records.set(key, record);
    if (this.records.size > MOST_REMEMBERED) this.records.delete(this.records.keys().next().value ?? key);
    return ++record.failures === FREE_FAILURES;
  }

  noteSuccess(key: string): void {
    this.records.delete(key);
  }
}
