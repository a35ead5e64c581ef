import type { SessionFunctions } from '../api/sessions';
import type { RedisLink } from './redis-link';

/** Beyond this the sessions that were used longest ago are dropped from memory. */
const MOST_CHARACTERS = 128 * 2 ** 20;
const ENTRY_OVERHEAD = 200;

interface Kept {
  /** Empty for one that has been ended. */
  readonly data: string;
  expiresAt: number;
  /** Redis has not had this version. */
  isUnsent: boolean;
}

/** Applications' sessions, in memory. In a cluster Redis has the last word, and memory stands in while it is away. */
export class Sessions {
  private readonly kept = new Map<string, Kept>();
  private characters = 0;

  constructor(private readonly redis?: RedisLink) {
    redis?.on('up', () => {
      for (const [key, session] of this.kept) if (session.isUnsent) void this.send(key, session);
    });
  }

  readonly functions: SessionFunctions = {
    loadSession: async (application, id) => {
      const key = this.keyOf(application, id);
      if (!this.kept.get(key)?.isUnsent) await this.refresh(key);
      const session = this.kept.get(key);
      return session && session.expiresAt > Date.now() ? session.data : undefined;
    },
    saveSession: async (application, id, data, lifeMs) => {
      const key = this.keyOf(application, id);
      // The news of its end must outlast other nodes' copies, which count again once Redis has nothing.
      const earliest = data ? 0 : (this.kept.get(key)?.expiresAt ?? 0);
      const session = { data, expiresAt: Math.max(earliest, Date.now() + lifeMs), isUnsent: true };
      this.keep(key, session);
      await this.send(key, session);
    },
    touchSession: async (application, id, lifeMs) => {
      const key = this.keyOf(application, id);
      const session = this.kept.get(key);
      if (session) this.keep(key, Object.assign(session, { expiresAt: Date.now() + lifeMs }));
      const found = await this.redis?.send<number>('PEXPIRE', key, wholeMs(lifeMs)).catch(() => undefined);
      // Redis has lost it, and a session that is only read would otherwise never be shared again.
      const latest = found === 0 && this.kept.get(key);
      if (latest) await this.send(key, latest);
    },
  };

  private keyOf(application: string, id: string): string {
    return this.redis?.key('session', application, id) ?? JSON.stringify([application, id]);
  }

  /** One that Redis lacks stays as it is here, so a Redis that comes back empty logs nobody out. */
  private async refresh(key: string): Promise<void> {
    const { redis } = this;
    if (!redis) return;
    const before = this.kept.get(key);
    const [data, lifeMs = 0] = await Promise.all([
      redis.send<string | null>('GET', key),
      redis.send<number>('PTTL', key),
    ]).catch(() => []);
    if (typeof data === 'string' && this.kept.get(key) === before)
      this.keep(key, { data, expiresAt: Date.now() + lifeMs, isUnsent: false });
  }

  private async send(key: string, session: Kept): Promise<void> {
    await this.redis?.send('SET', key, session.data, 'PX', wholeMs(session.expiresAt - Date.now())).then(
      () => (session.isUnsent = false),
      () => undefined,
    );
  }

  private keep(key: string, session: Kept): void {
    this.drop(key);
    this.kept.set(key, session);
    this.characters += key.length + session.data.length + ENTRY_OVERHEAD;
    const now = Date.now();
    for (const [oldest, { expiresAt }] of this.kept) {
      if (expiresAt > now && this.characters <= MOST_CHARACTERS) break;
      this.drop(oldest);
    }
  }

  private drop(key: string): void {
    const session = this.kept.get(key);
    if (session && this.kept.delete(key))
      this.characters -= key.length + session.data.length + ENTRY_OVERHEAD;
  }
}

function wholeMs(milliseconds: number): string {
  return String(Math.max(1, Math.ceil(milliseconds)));
}
