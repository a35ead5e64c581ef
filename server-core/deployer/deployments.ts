import { randomUUID } from 'node:crypto';
import { isSameSource, locationOf, type Origin, type Source } from '../api/application';
import type { Action, DeploymentInfo } from '../api/deployment';
import { failure } from '../api/failure';
import { unlessAborted } from '../support/waiting';
import { fileNameOf } from './identity';

const RETAINED_FAILURES = 50;

export interface Subject {
  readonly action: Action;
  readonly source: Source;
  readonly origin: Origin;
  /** The change builds on a deployed application, and has no point once that is stopped or gone. */
  readonly isDerived: boolean;
}

/** Keeps a failed deployment ready for another try. */
export interface Retry {
  isDue(): boolean;
  /** Called once at most. `release` follows either way. */
  start(): void;
  release(): void;
}

export interface Progress {
  /** Aborts with a Failure when the deployment is cancelled. */
  readonly signal: AbortSignal;
  /** The previous deployment of this source was incomplete. */
  readonly wasIncomplete: boolean;
  update(change: Partial<Omit<DeploymentInfo, 'id' | 'action' | 'fileName' | 'source' | 'origin'>>): void;
  keep(retry: Retry): void;
}

interface Tracked {
  info: DeploymentInfo;
  retry?: Retry;
  readonly subject: Subject;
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
  track<Result>(subject: Subject, work: (progress: Progress) => Promise<Result>): Promise<Result> {
    const { action, source, origin } = subject;
    const controller = new AbortController();
    const earlier = this.of(source);
    // Nobody asked for a rewiring, so nobody waits for one. The rewiring is taken up again afterwards.
    for (const each of earlier) if (each.subject.action === 'rewire') each.cancel();
    const deployment: Tracked = {
      subject,
      info: {
        id: randomUUID(),
        action,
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
      // If the deployment is cancelled while it waits, `work` finds that out from the signal.
      await unlessAborted(Promise.all(earlier.map(({ done }) => done)), controller.signal).catch(
        () => undefined,
      );
      const wasIncomplete = earlier.some(({ info }) => info.state === 'incomplete');
      this.forget(
        this.of(source).filter((each) => !isUnderWay(each) && supersedes(action, each.info.action)),
      );
      update({ state: 'running' });
      try {
        return await work({
          signal: controller.signal,
          wasIncomplete,
          update,
          keep: (retry) => (deployment.retry = retry),
        });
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

  retryWhatIsDue(): void {
    for (const deployment of [...this.tracked]) {
      const { retry, subject } = deployment;
      // A newer deployment of its source is about to take its place.
      if (
        !retry?.isDue() ||
        this.of(subject.source).some((each) => isUnderWay(each) && each.info.action === 'deploy')
      )
        continue;
      retry.start();
      this.forget([deployment]);
    }
  }

  forgetFailures(source: Source): void {
    this.forget(this.of(source).filter((deployment) => !isUnderWay(deployment)));
  }

  /** Cancels the deployments under way, from one source or from all, and waits until they have cleaned up. */
  async cancel(source?: Source, applies: (subject: Subject) => boolean = () => true): Promise<void> {
    const deployments = (source ? this.of(source) : [...this.tracked]).filter(({ subject }) =>
      applies(subject),
    );
    for (const deployment of deployments) deployment.cancel();
    await Promise.all(deployments.map(({ done }) => done));
  }

  /** Cancels every deployment, and releases the files that failed ones hold. */
  async close(): Promise<void> {
    await this.cancel();
    this.forget([...this.tracked]);
  }

  private of(source: Source): Tracked[] {
    return [...this.tracked].filter(({ info }) => isSameSource(info.source, source));
  }

  private forget(deployments: readonly Tracked[]): void {
    for (const deployment of deployments) if (this.tracked.delete(deployment)) deployment.retry?.release();
    this.onChange();
  }
}

/** A restart says nothing about why the last deployment failed, so that stays listed. */
function supersedes(action: Action, failed: Action): boolean {
  return action === 'deploy' || (action !== 'rewire' && failed !== 'deploy');
}
