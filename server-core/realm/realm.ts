import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import { reasonOf } from '../api/failure';
import { message, type Message } from '../api/message';
import { peerOf, isDirectAndLocal } from '../support/peers';
import { LoginThrottle } from './login-throttle';
import { isPassword } from './passwords';

const PUBLISHED_PASSWORD = 'springsource';
const MOST_VERIFIED = 1000;

export interface User {
  readonly name: string;
  readonly password: string;
  readonly roles: readonly string[];
}

export interface LoginAttempt {
  readonly name: string;
  readonly password: string;
  readonly address: string;
  /** True if the request came straight from this machine, with no proxy. */
  readonly isLocal: boolean;
}

export type AuthResult = { readonly roles: readonly string[] } | 'unknown' | 'only from this machine';

export interface RealmOptions {
  /** Called for each attempt, so that a change applies at once. */
  readonly readUsers: () => Promise<readonly User[]>;
  readonly whenUnreadable: (reason: string) => Message;
  /** If true, a stored password of bare hexadecimal digits is a digest. */
  readonly areDigests?: boolean;
  readonly report: (problem: Message) => void;
}

/** Checks names and passwords against one file of users. */
export class Realm {
  private readonly throttle = new LoginThrottle();
  /** Caches successful checks: Basic authentication comes with every request, and a good hash is slow. */
  private readonly verified = new Set<string>();
  /**
   * Checks run one at a time, so that parallel attempts are each counted and hashing can't fill the thread
   * pool.
   */
  private readonly inTurn = pLimit(1);
  private lastReason?: string;

  constructor(private readonly options: RealmOptions) {}

  async checkBasic(request: IncomingMessage): Promise<AuthResult> {
    const login = basicLoginOf(request);
    return login
      ? this.check({ ...login, address: peerOf(request).client, isLocal: isDirectAndLocal(request) })
      : 'unknown';
  }

  /** Throttles by name and address together, so that an attacker can't slow down the real user elsewhere. */
  async check(attempt: LoginAttempt): Promise<AuthResult> {
    const key = `${attempt.address} ${attempt.name.slice(0, 100)}`;
    const first = await this.inTurn(async () => {
      const wait = this.throttle.reserveAttempt(key, performance.now());
      return wait === 0 ? this.authenticate(attempt, key) : wait;
    });
    if (typeof first !== 'number') return first ?? 'unknown';
    await setTimeout(first, undefined, { ref: false });
    return this.inTurn(() => this.authenticate(attempt, key));
  }

  private async authenticate(
    { name, password, address, isLocal }: LoginAttempt,
    key: string,
  ): Promise<AuthResult> {
    const user = (await this.users()).find((each) => each.name === name);
    if (!user || !(await this.matches(password, user.password))) {
      if (this.throttle.noteFailure(key, performance.now()))
        this.options.report(message('SPSC3005W', { user: name.slice(0, 100), address }));
      return 'unknown';
    }
    this.throttle.noteSuccess(key);
    return password === PUBLISHED_PASSWORD && !isLocal ? 'only from this machine' : { roles: user.roles };
  }

  private async matches(offered: string, stored: string): Promise<boolean> {
    const { verified } = this;
    const pair = createHash('sha256')
      .update(JSON.stringify([offered, stored]))
      .digest('base64');
    if (verified.has(pair)) return true;
    if (!(await isPassword(offered, stored, this.options.areDigests ?? false))) return false;
    if (verified.size >= MOST_VERIFIED) verified.clear();
    verified.add(pair);
    return true;
  }

  /** Returns no users while the file can't be read, and reports each new reason once. */
  private async users(): Promise<readonly User[]> {
    const { readUsers, whenUnreadable, report } = this.options;
    try {
      const users = await readUsers();
      this.lastReason = undefined;
      return users;
    } catch (error) {
      const reason = reasonOf(error);
      if (reason !== this.lastReason) report(whenUnreadable(reason));
      this.lastReason = reason;
      return [];
    }
  }
}

export function basicLoginOf({
  headers,
}: IncomingMessage): Pick<LoginAttempt, 'name' | 'password'> | undefined {
  const encoded = /^Basic (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  const [, name, password = ''] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
  return name === undefined ? undefined : { name, password };
}
