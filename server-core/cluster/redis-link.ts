import { EventEmitter } from 'node:events';
import type { RedisClientType } from '@redis/client';
import { failure, reasonOf } from '../api/failure';
import { message, type Message } from '../api/message';
import { unlessAborted, waitAtMost } from '../support/waiting';

const ANSWER_MS = 2000;
const RETRY_MS = 500;

/** The connection to Redis, which comes back by itself. It emits `up` each time that it does, and `down`. */
export class RedisLink extends EventEmitter<{ up: []; down: [] }> {
  /** Without the password. */
  readonly address: string;
  isUp = false;
  private client?: RedisClientType;
  private retry?: NodeJS.Timeout;
  private isReported = false;
  private isClosed = false;

  constructor(
    private readonly url: string,
    private readonly prefix: string,
    private readonly report: (event: Message) => void,
  ) {
    super();
    this.address = new URL(url).host;
  }

  key(...parts: string[]): string {
    return [this.prefix, ...parts.map(encodeURIComponent)].join(':');
  }

  /** Waits briefly for the first answer, and never fails. */
  async open(): Promise<void> {
    await waitAtMost(this.connect(), ANSWER_MS);
  }

  /** Throws at once while Redis is away. One that does not answer counts as away, or every request would wait for it. */
  async send<Reply>(...command: string[]): Promise<Reply> {
    const { client } = this;
    if (!client || !this.isUp) throw failure('SPSC3011E', { address: this.address });
    const late = new AbortController();
    const timer = setTimeout(
      () => late.abort(new Error(`It did not answer in ${ANSWER_MS / 1000} seconds.`)),
      ANSWER_MS,
    );
    try {
      return await unlessAborted(client.sendCommand<Reply>(command), late.signal);
    } catch (error) {
      this.lose(client, error);
      throw failure('SPSC3011E', { address: this.address }, { reason: reasonOf(error) });
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
    if (this.client) this.lose(this.client, undefined);
  }

  private async connect(): Promise<void> {
    // Loaded late, since few servers are in a cluster.
    const { createClient } = await import('@redis/client');
    if (this.isClosed) return;
    const client: RedisClientType = createClient({
      url: this.url,
      socket: { reconnectStrategy: false, connectTimeout: ANSWER_MS },
    });
    this.client = client;
    client.on('error', (error) => this.lose(client, error));
    try {
      await client.connect();
      // A write, since a Redis that is full or is a replica answers everything else.
      await client.sendCommand(['SET', this.key('probe'), '', 'PX', '1000']);
    } catch (error) {
      return this.lose(client, error);
    }
    if (this.client !== client) return;
    [this.isUp, this.isReported] = [true, false];
    this.report(message('SPSC3009I', { address: this.address }));
    this.emit('up');
  }

  private lose(client: RedisClientType, error: unknown): void {
    if (this.client !== client) return;
    [this.client, this.isUp] = [undefined, false];
    if (client.isOpen) client.destroy();
    if (this.isClosed) return;
    this.retry = setTimeout(() => void this.connect(), RETRY_MS);
    if (this.isReported) return;
    this.isReported = true;
    this.report(message('SPSC3010W', { address: this.address }, { reason: reasonOf(error) || undefined }));
    this.emit('down');
  }
}
