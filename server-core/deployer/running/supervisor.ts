import type { ApplicationState } from '../../api/application';
import { problemOf } from '../../api/failure';
import type { Message } from '../../api/message';
import { never, waitAtMost } from '../../support/waiting';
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
  | { readonly kind: 'revived' | 'gave-up' };

export interface SupervisorDependencies {
  readonly policy: SupervisionPolicy;
  readonly launch: (signal: AbortSignal) => Promise<Instance>;
  /** For what is left of one that has crashed. */
  readonly windDown: WindDown;
  readonly onEvent: (event: SupervisionEvent) => void;
  readonly onChange: () => void;
}

/** It went down with a JVM that another application ended. */
export function wasKilledByOtherApp({ code }: Message): boolean {
  return code === 'SPDE3087E';
}

/** Keeps one revision running until it is stopped, which is final: a later start has a supervisor of its own. */
export class Supervisor {
  problem?: Message;
  instance?: Instance;
  private attempts = 0;
  /** A start or a revival that is under way. */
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
    void instance.ended?.then((problem) => {
      if (this.instance !== instance) return;
      if (
        wasKilledByOtherApp(problem) ||
        performance.now() - since >= this.dependencies.policy.stableSeconds * 1000
      )
        this.attempts = 0;
      this.busy = this.revive(instance, problem);
    });
  }

  /** Starts it after a restart of the server. Gives `false` if it is stopped, and throws if it fails. */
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

  private async revive(crashed: Instance, crash: Message): Promise<void> {
    const { policy, windDown, onEvent } = this.dependencies;
    let remains: Promise<void> | undefined;
    for (let problem = crash; ;) {
      const isHopeless = this.attempts >= policy.restarts;
      this.enter(isHopeless ? 'FAILED' : 'RESTARTING', problem);
      onEvent({ kind: 'crashed', problem });
      remains ??= windDown(crashed);
      if (isHopeless) {
        onEvent({ kind: 'gave-up' });
        return remains;
      }
      const seconds = Math.min(policy.firstDelaySeconds * 2 ** this.attempts, LONGEST_DELAY_SECONDS);
      onEvent({ kind: 'retrying', attempt: ++this.attempts, seconds });
      await Promise.all([remains, waitAtMost(never(), seconds * 1000, this.stopping.signal)]);
      try {
        if (await this.launch()) onEvent({ kind: 'revived' });
        return;
      } catch (error) {
        problem = problemOf(error);
      }
    }
  }

  /** Gives `false` if it was stopped meanwhile. */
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
