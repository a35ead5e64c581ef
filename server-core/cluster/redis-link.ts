import { EventEmitter } from 'node:events';
import type { RedisClientType } from '@redis/client';
import { failure, reasonOf } from '../api/failure';
import { message, type Message } from '../api/message';
import { waitAtMost, withTimeout } from '../support/waiting';

const TIMEOUT_MS = 2000;
const RETRY_MS = 500;

/** The connection to Redis, which reconnects by itself. Emits `up` on connecting and `down` on a loss. */
export class RedisLink extends EventEmitter<{ up: []; down: [] }> {
  /** Redis's host and port, without the password. */
  readonly address: string;
  isUp = false;
  private client?: RedisClientType;
  private retry?: NodeJS.Timeout;
  private isOutageReported = false;
  private isClosed = false;

  constructor(
    private readonly url: string,
    private readonly prefix: string,
    private readonly report: (event: Message) => void,
  ) {
    super();
    this.address = new URL(url).host;
  }

  key(...segments: string[]): string {
    return [this.prefix, ...segments.map(encodeURIComponent)].join(':');
  }

  /** Waits briefly for the first answer, and never fails. */
  async open(): Promise<void> {
    await waitAtMost(this.connect(), TIMEOUT_MS);
  }

  /** Throws at once while Redis is down. A timeout counts as down, or every request would wait for one. */
  async send<Reply>(...command: string[]): Promise<Reply> {
    const { client } = this;
    if (!client || !this.isUp) throw failure('SPSC3011E', { address: this.address });
    try {
      const ifLate = `It did not answer in ${TIMEOUT_MS / 1000} seconds.`;
      return await withTimeout(client.sendCommand<Reply>(command), TIMEOUT_MS, ifLate);
    } catch (error) {
      this.disconnect(client, error);
      throw failure('SPSC3011E', { address: this.address }, { reason: reasonOf(error) });
    }
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
    if (this.client) this.disconnect(this.client, undefined);
  }

  private async connect(): Promise<void> {
    // The client is loaded on first use, since few servers are in a cluster.
    const { createClient } = await import('@redis/client');
    if (this.isClosed) return;
    const client: RedisClientType = createClient({
      url: this.url,
      socket: { reconnectStrategy: false, connectTimeout: TIMEOUT_MS },
    });
    this.client = client;
    client.on('error', (error) => this.disconnect(client, error));
    try {
      await client.connect();
      // The probe is a write, since a Redis that is full or is a replica answers every other command.
      await client.sendCommand(['SET', this.key('probe'), '', 'PX', '1000']);
    } catch (error) {
      return this.disconnect(client, error);
    }
    if (this.client !== client) return;
    [this.isUp, this.isOutageReported] = [true, false];
    this.report(message('SPSC3009I', { address: this.address }));
    this.emit('up');
  }

  private disconnect(client: RedisClientType, error: unknown): void {
    if (this.client !== client) return;
    [this.client, this.isUp] = [undefined, false];
    if (client.isOpen) client.destroy();
    if (this.isClosed) return;
    this.retry = setTimeout(() => void this.connect(), RETRY_MS);
    if (this.isOutageReported) return;
    this.isOutageReported = true;
    this.report(message('SPSC3010W', { address: this.address }, { reason: reasonOf(error) || undefined }));
    this.emit('down');
  }
}
