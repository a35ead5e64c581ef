import type { SessionFunctions } from '../api/sessions';
import type { RedisLink } from './redis-link';

/** Beyond this the sessions that were used longest ago are dropped from memory. */
const MAX_CHARACTERS = 128 * 2 ** 20;
const ENTRY_OVERHEAD = 200;

interface CachedSession {
  /** Empty for a session that has been invalidated. */
  readonly data: string;
  expiresAt: number;
  /** Redis has not received this version. */
  isUnsent: boolean;
}

/** Applications' sessions, in memory. In a cluster Redis is authoritative, and memory is the fallback. */
export class Sessions {
  private readonly cache = new Map<string, CachedSession>();
  private characters = 0;

  constructor(private readonly redis?: RedisLink) {
    redis?.on('up', () => {
      for (const [key, session] of this.cache) if (session.isUnsent) void this.send(key, session);
    });
  }

  readonly functions: SessionFunctions = {
    loadSession: async (application, id) => {
      const key = this.keyOf(application, id);
      if (!this.cache.get(key)?.isUnsent) await this.refresh(key);
      const session = this.cache.get(key);
      return session && session.expiresAt > Date.now() ? session.data : undefined;
    },
    saveSession: async (application, id, data, lifeMs) => {
      const key = this.keyOf(application, id);
      // An invalidation must outlast other nodes' copies, which count again once Redis has no entry.
      const earliest = data ? 0 : (this.cache.get(key)?.expiresAt ?? 0);
      const session = { data, expiresAt: Math.max(earliest, Date.now() + lifeMs), isUnsent: true };
      this.put(key, session);
      await this.send(key, session);
    },
    touchSession: async (application, id, lifeMs) => {
      const key = this.keyOf(application, id);
      const session = this.cache.get(key);
      if (session) this.put(key, Object.assign(session, { expiresAt: Date.now() + lifeMs }));
      const found = await this.redis?.send<number>('PEXPIRE', key, wholeMs(lifeMs)).catch(() => undefined);
      // Redis has lost the session. If it is only ever read, nothing else would share it again.
      const latest = found === 0 && this.cache.get(key);
      if (latest) await this.send(key, latest);
    },
  };

  private keyOf(application: string, id: string): string {
    return this.redis?.key('session', application, id) ?? JSON.stringify([application, id]);
  }

  /** A session that Redis lacks stays in memory, so a Redis that comes back empty logs nobody out. */
  private async refresh(key: string): Promise<void> {
    const { redis } = this;
    if (!redis) return;
    const before = this.cache.get(key);
    const [data, lifeMs = 0] = await Promise.all([
      redis.send<string | null>('GET', key),
      redis.send<number>('PTTL', key),
    ]).catch(() => []);
    if (typeof data === 'string' && this.cache.get(key) === before)
      this.put(key, { data, expiresAt: Date.now() + lifeMs, isUnsent: false });
  }

  private async send(key: string, session: CachedSession): Promise<void> {
    await this.redis?.send('SET', key, session.data, 'PX', wholeMs(session.expiresAt - Date.now())).then(
      () => (session.isUnsent = false),
      () => undefined,
    );
  }

  private put(key: string, session: CachedSession): void {
    this.drop(key);
    this.cache.set(key, session);
    this.characters += sizeOf(key, session);
    const now = Date.now();
    for (const [oldest, { expiresAt }] of this.cache) {
      if (expiresAt > now && this.characters <= MAX_CHARACTERS) break;
      this.drop(oldest);
    }
  }

  private drop(key: string): void {
    const session = this.cache.get(key);
    if (session && this.cache.delete(key)) this.characters -= sizeOf(key, session);
  }
}

function sizeOf(key: string, { data }: CachedSession): number {
  return key.length + data.length + ENTRY_OVERHEAD;
}

function wholeMs(milliseconds: number): string {
  return String(Math.max(1, Math.ceil(milliseconds)));
}
