import { setMaxListeners } from 'node:events';
import type { ServerInfo } from '../../api/server-state';
import type { Logger } from '../../serviceability/log';

/**
 * Whether the server is starting, open or stopping. A stop is only requested here, and the server carries it
 * out, so that the API can ask for a stop without holding the server.
 */
export class RunState {
  /** Settles at the first request to stop. */
  readonly stopRequested: Promise<void>;
  private current: ServerInfo['status'] = 'starting';
  private readonly forcing = new AbortController();
  private resolveStopRequested!: () => void;

  constructor(
    private readonly log: Logger,
    private readonly onChange: () => void,
  ) {
    this.stopRequested = new Promise((resolve) => (this.resolveStopRequested = resolve));
    setMaxListeners(0, this.forceStop);
  }

  get status(): ServerInfo['status'] {
    return this.current;
  }

  /** Aborts when the stop is to wait for no request and no process. */
  get forceStop(): AbortSignal {
    return this.forcing.signal;
  }

  isStopping(): boolean {
    return this.current === 'stopping';
  }

  markOpen(): void {
    this.setStatus('open');
  }

  /** `immediate` forces the stop, even one that is already under way. */
  requestStop(immediate: boolean): void {
    if (immediate && !this.forceStop.aborted) {
      this.log.write('SPCN0003E', {});
      this.forcing.abort();
    } else if (!this.isStopping()) {
      this.log.write('SPCN0004I', {});
    }
    this.setStatus('stopping');
    this.resolveStopRequested();
  }

  private setStatus(status: ServerInfo['status']): void {
    this.current = status;
    this.onChange();
  }
}
