import { randomUUID } from 'node:crypto';
import { isSameSource, locationOf, type DeploymentInfo, type Origin, type Source } from '../api/application';
import { failure } from '../api/failure';
import { unlessAborted } from '../support/waiting';
import { fileNameOf } from './identity';

const RETAINED_FAILURES = 50;

export interface Progress {
  /** Aborts with a Failure when the deployment is cancelled. */
  readonly signal: AbortSignal;
  /** The deployment of this source before this one was incomplete. */
  readonly wasIncomplete: boolean;
  update(change: Partial<Pick<DeploymentInfo, 'state' | 'stage' | 'problem'>>): void;
}

interface Tracked {
  info: DeploymentInfo;
  readonly cancel: () => void;
  done: Promise<unknown>;
}

const isUnderWay = ({ info }: Tracked): boolean => info.state === 'queued' || info.state === 'running';

/** Deployments under way, and those that failed. One source deploys once at a time; others don't wait for it. */
export class Deployments {
  private readonly tracked = new Set<Tracked>();

  constructor(private readonly onChange: () => void) {}

  list(): DeploymentInfo[] {
    return [...this.tracked].map(({ info }) => info);
  }

  /** The deployment stays listed if `work` leaves it failed or incomplete. */
  track<Result>(
    source: Source,
    origin: Origin,
    work: (progress: Progress) => Promise<Result>,
  ): Promise<Result> {
    const controller = new AbortController();
    const earlier = this.of(source);
    const deployment: Tracked = {
      info: {
        id: randomUUID(),
        fileName: fileNameOf(source),
        source,
        origin,
        state: 'queued',
        stage: 'copy',
      },
      cancel: () => controller.abort(failure('SPDE3022W', { location: locationOf(source) })),
      done: Promise.resolve(),
    };
    const update: Progress['update'] = (change) => {
      deployment.info = { ...deployment.info, ...change };
      this.onChange();
    };
    const run = async (): Promise<Result> => {
      // If it is cancelled while it waits, `work` finds that out from the signal.
      await unlessAborted(Promise.all(earlier.map(({ done }) => done)), controller.signal).catch(
        () => undefined,
      );
      const wasIncomplete = earlier.some(({ info }) => info.state === 'incomplete');
      this.forgetFailures(source);
      update({ state: 'running' });
      try {
        return await work({ signal: controller.signal, wasIncomplete, update });
      } finally {
        if (isUnderWay(deployment)) this.tracked.delete(deployment);
        this.forget([...this.tracked].filter((each) => !isUnderWay(each)).slice(0, -RETAINED_FAILURES));
      }
    };
    this.tracked.add(deployment);
    this.onChange();
    const result = run();
    deployment.done = result.catch(() => undefined);
    return result;
  }

  dismiss(id: string): void {
    const deployment = [...this.tracked].find(({ info }) => info.id === id);
    if (!deployment) return;
    if (isUnderWay(deployment)) deployment.cancel();
    else this.forget([deployment]);
  }

  forgetFailures(source: Source): void {
    this.forget(this.of(source).filter((deployment) => !isUnderWay(deployment)));
  }

  /** Cancels what is under way, from one source or from all, and waits for it to be cleared away. */
  async cancel(source?: Source): Promise<void> {
    const deployments = source ? this.of(source) : [...this.tracked];
    for (const deployment of deployments) deployment.cancel();
    await Promise.all(deployments.map(({ done }) => done));
  }

  private of(source: Source): Tracked[] {
    return [...this.tracked].filter(({ info }) => isSameSource(info.source, source));
  }

  private forget(deployments: readonly Tracked[]): void {
    for (const deployment of deployments) this.tracked.delete(deployment);
    this.onChange();
  }
}
