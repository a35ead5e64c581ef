import { randomUUID } from 'node:crypto';
import { Failure, failure } from '../../api/failure';
import { message, type Evidence, type Message } from '../../api/message';
import { unlessAborted, waitAtMost } from '../../support/waiting';
import { setStartDeadline } from '../start-deadline';
import { classFileVersionIn, evidenceOf, isFault, javaTooOldFailure } from './faults';
import type { JvmProcess, HostedApp } from './jvm-process';

const STOP_SECONDS = 5;

export interface Task<Result> {
  readonly module: string;
  readonly work: (task: string) => Promise<Result>;
  /** Says why a start is late, if that is known better than from its thread's stack. */
  readonly explainDelay?: () => string | undefined;
}

/** A run of an application in the JVM. Gives each step a time limit, and turns faults into messages. */
export class JvmAppHandle {
  readonly owner = randomUUID();
  /** Resolves with the reason if the JVM ends. */
  readonly ended: Promise<Message>;
  private tasks = 0;

  constructor(
    readonly process: JvmProcess,
    private readonly app: HostedApp,
    /** 0 is no limit. */
    private readonly startTimeoutSeconds: number,
  ) {
    this.ended = process.addApp(this.owner, app);
  }

  /** Registers this run in the JVM, which hides it and the runs that it replaces from each other. */
  async open(replacedOwners: readonly string[]): Promise<void> {
    await this.process.host.openApplication(this.owner, this.app.name, replacedOwners).catch(() => undefined);
  }

  /** A Java thread can't be killed, so a start that is late or cancelled is only interrupted. */
  async start<Result>(
    { module, work, explainDelay }: Task<Result>,
    refusal: (evidence: Evidence) => Failure,
    cancelled: AbortSignal,
  ): Promise<Result> {
    const { process } = this;
    const task = this.nameTask('start', module);
    const late = new AbortController();
    const clearDeadline = setStartDeadline(
      this.startTimeoutSeconds,
      { inspect: () => process.inspectTask(task) },
      (evidence) => {
        const delay = explainDelay?.();
        const reason = `It had ${this.startTimeoutSeconds} seconds. ${delay ?? ''}`;
        late.abort(failure('SPDE0040E', { module }, delay ? { reason } : evidence));
      },
    );
    const signal = AbortSignal.any([cancelled, late.signal]);
    try {
      signal.throwIfAborted();
      process.starting.add(this.owner);
      return await unlessAborted(work(task), signal);
    } catch (error) {
      if (signal.aborted) process.host.interrupt(task).catch(() => undefined);
      if (signal.aborted || error instanceof Failure) throw error;
      if (!isFault(error)) throw process.host.$closed ? new Failure(await this.ended) : error;
      const version = classFileVersionIn(error);
      throw version
        ? javaTooOldFailure(module, version, process.java, { detail: evidenceOf(error).detail })
        : refusal(evidenceOf(error));
    } finally {
      clearDeadline();
      process.starting.delete(this.owner);
    }
  }

  /** Returns the problem if the module failed to stop in time or threw. */
  async stop({ module, work }: Task<unknown>, forceStop?: AbortSignal): Promise<Message | undefined> {
    const task = this.nameTask('stop', module);
    const outcome: { evidence?: Evidence } = { evidence: { reason: `It had ${STOP_SECONDS} seconds.` } };
    const stopped = work(task).then(
      () => (outcome.evidence = undefined),
      (error: unknown) => (outcome.evidence = isFault(error) ? evidenceOf(error) : undefined),
    );
    await waitAtMost(stopped, STOP_SECONDS * 1000, forceStop);
    if (!outcome.evidence || forceStop?.aborted) return undefined;
    this.process.host.interrupt(task).catch(() => undefined);
    return message('SPDE0030E', { module }, outcome.evidence);
  }

  async close(forceStop?: AbortSignal): Promise<void> {
    await waitAtMost(this.process.host.closeApplication(this.owner), STOP_SECONDS * 1000, forceStop);
    this.process.removeApp(this.owner);
  }

  private nameTask(verb: string, module: string): string {
    return `${verb} ${module} of ${this.app.name} (${this.owner.slice(0, 8)}-${++this.tasks})`;
  }
}
