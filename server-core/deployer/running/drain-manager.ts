import { waitAtMost } from '../../support/waiting';
import type { Application } from './application';
import type { Instance, WindDown } from './instance';

/** Someone is waiting for a stop or an undeploy, so requests get this long, and WebSockets no time at all. */
const BRIEF_MS = 5000;

interface Drain {
  readonly name: string;
  readonly hasten: () => void;
  readonly done: Promise<unknown>;
}

/** Drains and stops the revisions that have left the routes. */
export class DrainManager {
  private readonly underWay = new Set<Drain>();

  constructor(
    private readonly lingerMs: number,
    /** How long the requests under way may hold up a handover. */
    private readonly handoverMs: number,
    /** Aborts when a shutdown is to wait no longer. */
    private readonly forceStop: AbortSignal,
  ) {}

  readonly briefly: WindDown = (instance) => this.finish(instance, instance.drain(), BRIEF_MS);

  /** A replaced revision's connections, long-lived ones included, go on until they end or the limit is reached. */
  replaced(application: Application, successor: string, onStopped: () => Promise<void>): Promise<void> {
    let hasten!: () => void;
    const hastened = new Promise<void>((resolve) => (hasten = resolve));
    const patiently: WindDown = (instance) => {
      const drained = instance.drain();
      const briefEnd = hastened.then(() => waitAtMost(drained, BRIEF_MS, this.forceStop));
      return this.finish(
        instance,
        Promise.race([Promise.all([drained, instance.drainSockets?.()]), briefEnd]),
        this.lingerMs,
      );
    };
    return this.track(
      successor,
      hasten,
      application.supervisor.stop(patiently).then(onStopped).then(application.release),
    );
  }

  /** Returns once the application's processes are gone, and those of its earlier revisions. */
  async stopped(application: Application, then?: () => Promise<void>): Promise<void> {
    await this.withEarlierDrains(application, application.supervisor.stop(this.briefly).then(then));
  }

  /** For a handover. Returns once the application's processes are gone, and those of its earlier revisions. */
  async suspended(application: Application): Promise<void> {
    const stopped = application.suspend((instance) =>
      this.finish(instance, instance.drain(), this.handoverMs),
    );
    await this.withEarlierDrains(application, stopped);
  }

  /** Cuts the drains of one application, or of all, to the brief time, and waits for them. */
  async hasten(name?: string): Promise<void> {
    const drains = [...this.underWay].filter((each) => name === undefined || each.name === name);
    for (const { hasten } of drains) hasten();
    await Promise.allSettled(drains.map(({ done }) => done));
  }

  private async withEarlierDrains({ record: { name } }: Application, stopped: Promise<void>): Promise<void> {
    await Promise.all([this.hasten(name), this.track(name, () => undefined, stopped)]);
  }

  private async finish(instance: Instance, drained: Promise<unknown>, limitMs: number): Promise<void> {
    await waitAtMost(drained, limitMs, this.forceStop);
    await instance.stop(this.forceStop);
  }

  private track(name: string, hasten: () => void, done: Promise<void>): Promise<void> {
    const drain = { name, hasten, done };
    this.underWay.add(drain);
    return done.finally(() => this.underWay.delete(drain));
  }
}
