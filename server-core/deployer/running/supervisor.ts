import type { ApplicationState } from '../../api/application';
import { problemOf } from '../../api/failure';
import type { Message } from '../../api/message';
import { wasKilledByOtherApp } from '../../api/problem-checks';
import { pause } from '../../support/waiting';
import type { Instance, WindDown } from './instance';

const LONGEST_DELAY_SECONDS = 60;

export interface SupervisionPolicy {
  readonly restarts: number;
  readonly firstDelaySeconds: number;
  readonly stableSeconds: number;
}

export type SupervisionEvent =
  | { readonly kind: 'crashed'; readonly problem: Message }
  | { readonly kind: 'retrying'; readonly attempt: number; readonly seconds: number }
  | { readonly kind: 'restarted' | 'gave-up' };

export interface SupervisorDependencies {
  readonly policy: SupervisionPolicy;
  readonly launch: (signal: AbortSignal) => Promise<Instance>;
  /** Cleans up after an instance that has crashed. */
  readonly windDown: WindDown;
  readonly onEvent: (event: SupervisionEvent) => void;
  readonly onChange: () => void;
}

/** Keeps one revision running until it is stopped, which is final: a later start has a supervisor of its own. */
export class Supervisor {
  problem?: Message;
  instance?: Instance;
  private attempts = 0;
  /** A start, or a restart after a crash, that is under way. */
  private busy: Promise<unknown> = Promise.resolve();
  private readonly stopping = new AbortController();

  constructor(
    public state: ApplicationState,
    private readonly dependencies: SupervisorDependencies,
  ) {}

  adopt(instance: Instance): void {
    const since = performance.now();
    instance.takeOver?.();
    this.enter('ACTIVE', undefined, instance);
    void instance.beginsServing?.then(() => this.instance === instance && this.dependencies.onChange());
    void instance.ended?.then((problem) => {
      if (this.instance !== instance) return;
      if (
        wasKilledByOtherApp(problem) ||
        performance.now() - since >= this.dependencies.policy.stableSeconds * 1000
      )
        this.attempts = 0;
      this.busy = this.restartAfterCrash(instance, problem);
    });
  }

  /** Starts the revision as the server starts. Gives `false` if it is stopped, and throws if the start fails. */
  async recover(): Promise<boolean> {
    if (this.state !== 'STARTING') return false;
    const launched = this.launch();
    this.busy = launched.catch(() => undefined);
    return launched.catch((error: unknown) => {
      this.enter('FAILED', problemOf(error));
      throw error;
    });
  }

  async stop(windDown: WindDown): Promise<void> {
    const { instance } = this;
    this.stopping.abort();
    this.enter('STOPPED');
    await (this.busy = Promise.all([this.busy, instance && windDown(instance)]));
  }

  private async restartAfterCrash(crashed: Instance, crash: Message): Promise<void> {
    const { policy, windDown, onEvent } = this.dependencies;
    let cleanup: Promise<void> | undefined;
    for (let problem = crash; ;) {
      const isOutOfAttempts = this.attempts >= policy.restarts;
      this.enter(isOutOfAttempts ? 'FAILED' : 'RESTARTING', problem);
      onEvent({ kind: 'crashed', problem });
      cleanup ??= windDown(crashed);
      if (isOutOfAttempts) {
        onEvent({ kind: 'gave-up' });
        return cleanup;
      }
      const seconds = Math.min(policy.firstDelaySeconds * 2 ** this.attempts, LONGEST_DELAY_SECONDS);
      onEvent({ kind: 'retrying', attempt: ++this.attempts, seconds });
      await Promise.all([cleanup, pause(seconds * 1000, this.stopping.signal)]);
      try {
        if (await this.launch()) onEvent({ kind: 'restarted' });
        return;
      } catch (error) {
        problem = problemOf(error);
      }
    }
  }

  /** Gives `false` if the supervisor was stopped meanwhile. */
  private async launch(): Promise<boolean> {
    const { signal } = this.stopping;
    try {
      signal.throwIfAborted();
      const instance = await this.dependencies.launch(signal);
      if (signal.aborted) await this.dependencies.windDown(instance);
      else this.adopt(instance);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    return !signal.aborted;
  }

  private enter(state: ApplicationState, problem?: Message, instance?: Instance): void {
    this.state = state;
    this.problem = problem;
    this.instance = instance;
    this.dependencies.onChange();
  }
}
