import type { JarProgress } from '../../regions/jvm/protocol';

/** A thread that uses less than this share of a core counts as idle. */
const IDLE_SHARE = 0.05;
/** How long a main thread may go on working once a port answers. It may yet fail, or open a better port. */
const MAIN_PATIENCE_MS = 10_000;
/** How long a jar must be idle with no HTTP port before it counts as a worker. */
const IDLE_MS = { usual: 2500, expectingHttp: 30_000 };
/** A worker may never be idle. */
const BUSY_WORKER_MS = 15_000;

export type Readiness = 'starting' | 'serving' | 'worker';

/**
 * Judges from a jar's progress whether it has started. Nothing tells a worker from a server that is slow to listen, so
 * a jar that is expected to serve HTTP is given longer.
 */
export class ReadinessJudge {
  private last?: { readonly progress: JarProgress; readonly time: number };
  private firstTime?: number;
  private busyTime = 0;
  private answerTime?: number;

  constructor(private readonly expectsHttp: boolean) {}

  judge(progress: JarProgress, hasHttp: boolean, time: number): Readiness {
    const { last } = this;
    this.last = { progress, time };
    this.firstTime ??= time;
    // A total falls when a thread ends, which is a sign of life too.
    const isBusy = (key: 'mainMillis' | 'totalMillis'): boolean =>
      !last || Math.abs(progress[key] - last.progress[key]) > IDLE_SHARE * (time - last.time);
    if (isBusy('totalMillis')) this.busyTime = time;

    if (hasHttp) {
      this.answerTime ??= time;
      const isMainAtWork = progress.isMainRunning && isBusy('mainMillis');
      return isMainAtWork && time - this.answerTime < MAIN_PATIENCE_MS ? 'starting' : 'serving';
    }
    const isExpecting = this.expectsHttp && progress.isMainRunning;
    if (time - this.busyTime >= (isExpecting ? IDLE_MS.expectingHttp : IDLE_MS.usual)) return 'worker';
    const longest = this.expectsHttp ? IDLE_MS.expectingHttp : BUSY_WORKER_MS;
    return !isExpecting && time - this.firstTime >= longest ? 'worker' : 'starting';
  }
}
