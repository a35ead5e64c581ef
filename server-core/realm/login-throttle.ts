const FREE_FAILURES = 5;
const FIRST_DELAY_MS = 1000;
const LONGEST_DELAY_MS = 30_000;
const FORGOTTEN_MS = 15 * 60_000;
const MOST_REMEMBERED = 10_000;

/** Spaces out the attempts of whoever keeps failing, right ones included, or the delay would give a wrong one away. */
export class LoginThrottle {
  private readonly records = new Map<string, { failures: number; turn: number }>();

  /** How long this attempt must wait. `undefined` if so many are waiting that it is to be refused unheard. */
  take(key: string, now: number): number | undefined {
    const record = this.records.get(key);
    if (!record || record.failures < FREE_FAILURES || now - record.turn > FORGOTTEN_MS) return 0;
    const gap = Math.min(FIRST_DELAY_MS * 2 ** (record.failures - FREE_FAILURES), LONGEST_DELAY_MS);
    const wait = Math.max(0, record.turn - now) + gap;
    if (wait > LONGEST_DELAY_MS) return undefined;
    record.turn = now + wait;
    return wait;
  }

  /** Gives whether this is the failure with which the delays begin. */
  noteFailure(key: string, now: number): boolean {
    const earlier = this.records.get(key);
    const record = earlier && now - earlier.turn <= FORGOTTEN_MS ? earlier : { failures: 0, turn: now };
    record.turn = Math.max(record.turn, now);
    this.records.delete(key);
    this.records.set(key, record);
    if (this.records.size > MOST_REMEMBERED) this.records.delete(this.records.keys().next().value ?? key);
    return ++record.failures === FREE_FAILURES;
  }

  noteSuccess(key: string): void {
    this.records.delete(key);
  }
}
