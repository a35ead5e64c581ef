import type { Follower, ServerState } from '../api/server-state';
import type { Log } from '../serviceability/log';

const BATCH_MS = 40;

/** Sends each follower a snapshot and then batches of changes. A batch holds no more than the log retains. */
export class UpdateFeed {
  private readonly followers = new Set<Follower>();
  /** Each field of the state as last sent, in JSON. */
  private readonly sent = new Map<string, string>();
  private lastLogId = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly readState: () => ServerState,
    private readonly log: Log,
  ) {
    log.on('entry', this.noteChange);
  }

  readonly noteChange = (): void => {
    if (this.followers.size > 0) this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  };

  follow(follower: Follower): () => void {
    // The existing followers catch up first, so that all continue from the same point.
    this.flush();
    this.followers.add(follower);
    follower({ kind: 'snapshot', state: this.readState(), log: this.log.recent() });
    return () => this.followers.delete(follower);
  }

  /** Sends the last changes, and leaves the log, which outlives a server that the window restarts. */
  close(): void {
    this.flush();
    this.log.off('entry', this.noteChange);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const changed = this.takeChangedFields();
    const log = this.log.recent(this.lastLogId);
    this.lastLogId = log.at(-1)?.id ?? this.lastLogId;
    if (changed.length === 0 && log.length === 0) return;
    for (const follower of this.followers)
      follower({ kind: 'changes', state: Object.fromEntries(changed), log });
  }

  private takeChangedFields(): [field: string, value: unknown][] {
    const changed: [string, unknown][] = [];
    for (const [field, value] of Object.entries(this.readState())) {
      const json = JSON.stringify(value);
      if (json !== this.sent.get(field)) changed.push([field, value]);
      this.sent.set(field, json);
    }
    return changed;
  }
}
