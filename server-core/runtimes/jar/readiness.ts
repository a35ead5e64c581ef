import type { JarProgress } from '../../regions/jvm/protocol';

/** A thread that uses less than this share of a core counts as idle. */
const IDLE_SHARE = 0.05;
/** How long a main thread may go on working once a port answers. It may yet fail, or open a better port. */
const MAIN_PATIENCE_MS = 10_000;
/** How long a jar must be idle with no HTTP port before it counts as a worker. */
const IDLE_MS = { usual: 2500, expectingHttp: 30_000 };
/** A worker may never be idle. */
const BUSY_WORKER_MS = 15_000;

/** Where the jar answers HTTP so far. */
export type Answering = 'nothing' | 'given port' | 'other port';

export interface Expectation {
  readonly expectsHttp: boolean;
  /** Another port that answers first is likely to be that of some embedded tool. */
  readonly expectsGivenPort: boolean;
}

/**
 * Judges from a jar's progress whether it has started. Nothing tells a worker from a server that is slow to listen, so
 * a jar that is expected to serve HTTP is given longer.
 */
export class ReadinessJudge {
  private last?: { readonly progress: JarProgress; readonly time: number };
  private firstTime?: number;
  private busyTime = 0;
  private answerTime?: number;

  constructor(private readonly expectation: Expectation) {}

  /** A jar that is ready while nothing answers is a worker. */
  isReady(progress: JarProgress, answering: Answering, time: number): boolean {
    const { last } = this;
    const { expectsHttp, expectsGivenPort } = this.expectation;
    const { isMainRunning } = progress;
    this.last = { progress, time };
    this.firstTime ??= time;
    // A total falls when a thread ends, which is a sign of life too.
    const isBusy = (key: 'mainMillis' | 'totalMillis'): boolean =>
      !last || Math.abs(progress[key] - last.progress[key]) > IDLE_SHARE * (time - last.time);
    if (isBusy('totalMillis')) this.busyTime = time;

    if (answering === 'given port' || (answering === 'other port' && !(expectsGivenPort && isMainRunning))) {
      this.answerTime ??= time;
      return !isMainRunning || !isBusy('mainMillis') || time - this.answerTime >= MAIN_PATIENCE_MS;
    }
    const idleMs = time - this.busyTime;
    if (expectsHttp && isMainRunning) return idleMs >= IDLE_MS.expectingHttp;
    return (
      idleMs >= IDLE_MS.usual ||
      time - this.firstTime >= (expectsHttp ? IDLE_MS.expectingHttp : BUSY_WORKER_MS)
    );
  }
}
