import { Connection, type Address, type ConnectionOwner } from './connection';

const LONGEST_IDLE_MS = 4000;
/**
 * A request that is sent just as the application closes the connection is lost, so the pool drops an idle
 * connection this much sooner.
 */
const MARGIN_MS = 2000;
/** A backlog is full only if this many connections are waiting in it. macOS allows 128, and Windows 200. */
const CROWD = 32;

/** The connections to one application: as many as there are requests, kept for a while between them. */
export class Pool implements ConnectionOwner {
  private readonly open = new Set<Connection>();
  /** The most recently used connection is last in the list, and is taken first. */
  private idle: { readonly connection: Connection; readonly until: number }[] = [];
  private sweeper?: NodeJS.Timeout;
  private readonly whenEmpty: (() => void)[] = [];

  constructor(private readonly address: Address) {}

  take(): Connection {
    for (let spare = this.idle.pop(); spare; spare = this.idle.pop()) {
      if (spare.until > performance.now()) return spare.connection;
      spare.connection.close();
    }
    return this.takeNew();
  }

  takeNew(): Connection {
    const connection = new Connection(this.address, this);
    this.open.add(connection);
    return connection;
  }

  /** The connections to an application that has ended all close. */
  isCrowded(): boolean {
    let count = -this.idle.length;
    for (const { isOpen } of this.open) if (isOpen && ++count >= CROWD) return true;
    return false;
  }

  /** Settles when the exchanges under way have ended. */
  drain(): Promise<void> {
    const emptied = new Promise<void>((resolve) => this.whenEmpty.push(resolve));
    this.closeIdle(Infinity);
    this.settleIfEmpty();
    return emptied;
  }

  destroy(): void {
    for (const connection of this.open) {
      connection.mayBeStale = false;
      connection.close(new Error('it was stopped'));
    }
  }

  onFree(connection: Connection, keepAliveMs: number): void {
    const idleMs = Math.min(LONGEST_IDLE_MS, keepAliveMs - MARGIN_MS);
    if (idleMs <= 0 || this.whenEmpty.length > 0) return connection.close();
    this.idle.push({ connection, until: performance.now() + idleMs });
    this.sweeper ??= setInterval(() => this.closeIdle(performance.now()), LONGEST_IDLE_MS).unref();
  }

  onClose(connection: Connection): void {
    if (!this.open.delete(connection)) return;
    this.idle = this.idle.filter((spare) => spare.connection !== connection);
    this.settleIfEmpty();
  }

  private closeIdle(dueBy: number): void {
    for (const { connection, until } of this.idle) if (until <= dueBy) connection.close();
  }

  private settleIfEmpty(): void {
    if (this.open.size > 0) return;
    clearInterval(this.sweeper);
    this.sweeper = undefined;
    for (const resolve of this.whenEmpty.splice(0)) resolve();
  }
}
