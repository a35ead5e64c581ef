import type { Follower, ServerState } from '../api/server-state';
import type { Log } from '../serviceability/log';

const BATCH_MS = 40;

/** Gives each follower a snapshot and then batches, each bounded as the log's memory is. */
export class UpdateFeed {
  private readonly followers = new Set<Follower>();
  /** Each part of the state as last sent, in JSON. */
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
    // The others catch up first, so that everyone goes on from the same point.
    this.flush();
    this.followers.add(follower);
    follower({ kind: 'snapshot', state: this.readState(), log: this.log.recent() });
    return () => this.followers.delete(follower);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const changed = this.takeChangedParts();
    const log = this.log.recent(this.lastLogId);
    this.lastLogId = log.at(-1)?.id ?? this.lastLogId;
    if (changed.length === 0 && log.length === 0) return;
    for (const follower of this.followers)
      follower({ kind: 'changes', state: Object.fromEntries(changed), log });
  }

  private takeChangedParts(): [part: string, value: unknown][] {
    const changed: [string, unknown][] = [];
    for (const [part, value] of Object.entries(this.readState())) {
      const json = JSON.stringify(value);
      if (json !== this.sent.get(part)) changed.push([part, value]);
      this.sent.set(part, json);
    }
    return changed;
  }
}
