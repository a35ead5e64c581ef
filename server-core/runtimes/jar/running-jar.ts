import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, failure } from '../../api/failure';
import type { Message } from '../../api/message';
import { JarProxy } from '../../container/proxy/jar-proxy';
import type { WebHandler } from '../../container/web-handler';
import { describeUse } from '../../regions/jvm/exclusive-use';
import { ANSWER_MS, type HostedApp, type JvmProcess } from '../../regions/jvm/jvm-process';
import type { JarProgress } from '../../regions/jvm/protocol';
import { setStartDeadline } from '../../regions/start-deadline';
import { pause, unlessAborted, waitAtMost, within } from '../../support/waiting';
import type { RunningRevision } from '../runtime';
import { PortSearch, type HttpPort } from './port-search';
import { ReadinessJudge, type Expectation } from './readiness';
import { readOwnContextPath } from './spring-boot';

const POLL_MS = { starting: 50, worker: 500 };
/** Each look takes time from the start, so until the jar has a port the looks grow rarer. */
const POLL_SHARE_OF_AGE = 0.1;
/** Time for the application's shutdown hooks. Its requests have been answered by then. */
const EXIT_GRACE_MS = 10_000;

/** An executable jar in its JVM. */
export class RunningJar implements RunningRevision {
  readonly hasOwnProcess = true;
  readonly ended: Promise<Message>;
  /** Settles if a jar that was taken for a worker opens an HTTP port after all. */
  beginsServing?: Promise<unknown>;
  httpPort?: HttpPort;
  private proxy?: JarProxy;
  private readonly owner = randomUUID();
  private readonly stopping = new AbortController();
  private readonly ports: PortSearch;

  constructor(
    private readonly jvm: JvmProcess,
    private readonly app: HostedApp,
    givenPort: number,
  ) {
    this.ended = jvm.addApp(this.owner, app);
    this.ports = new PortSearch(
      givenPort,
      jvm.inspectorUrl ? Number(new URL(jvm.inspectorUrl).port) : undefined,
      this.stopping.signal,
    );
  }

  get isWorker(): boolean {
    return this.proxy === undefined;
  }

  /** Throws with the reason of `ended` if the JVM ends first. `timeoutSeconds` of 0 is no limit. */
  async untilReady(expectation: Expectation, timeoutSeconds: number, cancelled: AbortSignal): Promise<void> {
    const { jvm, ports } = this;
    const over = new AbortController();
    const signal = AbortSignal.any([cancelled, over.signal]);
    void this.ended.then((problem) => over.abort(new Failure(problem)));
    const clearDeadline = setStartDeadline(
      timeoutSeconds,
      { inspect: () => jvm.inspectTask('main') },
      (evidence) => over.abort(failure('SPDE0040E', { module: this.app.name }, evidence)),
    );
    try {
      const judge = new ReadinessJudge(expectation);
      const began = performance.now();
      for (;;) {
        const progress = await unlessAborted(within(ANSWER_MS, jvm.host.readProgress()), signal);
        if (progress) await ports.update(progress);
        if (progress && judge.isReady(progress, ports.answering, performance.now())) break;
        await unlessAborted(this.untilNextLook(progress, performance.now() - began), signal);
      }
      await unlessAborted(within(ANSWER_MS, jvm.host.finishStart()), signal);
      if (ports.best) await this.serve(ports.best);
      else this.beginsServing = this.awaitLatePort();
      signal.throwIfAborted();
    } finally {
      clearDeadline();
    }
  }

  handlerAt(): WebHandler | undefined {
    return this.proxy;
  }

  async findExclusiveUse(): Promise<string | undefined> {
    const { httpPort } = this;
    if (httpPort?.isUnseen) return describeUse({ kind: 'port', subject: String(httpPort.port) });
    const use = await this.jvm.findExclusiveUse(this.owner, []);
    return use && describeUse(use);
  }

  async drain(): Promise<void> {
    await this.proxy?.drain();
  }

  async drainSockets(): Promise<void> {
    await this.proxy?.drainSockets();
  }

  /** The connections are cut first, since a server that stops gracefully would wait for them. */
  async close(forceStop?: AbortSignal): Promise<void> {
    const { host, child, gone } = this.jvm;
    this.stopping.abort();
    this.proxy?.destroy();
    host.exit().catch(() => undefined);
    await waitAtMost(child.ended, EXIT_GRACE_MS, forceStop);
    await child.stop(0);
    await gone;
  }

  /** Ends early at the news that can make the jar ready. The judge needs a whole pause to tell that a thread is idle. */
  private async untilNextLook(progress: JarProgress | undefined, age: number): Promise<void> {
    const { jvm, ports } = this;
    if (!progress) return sleep(POLL_MS.starting);
    if (!progress.isMainRunning) return waitAtMost(ports.nextFind(), POLL_MS.starting);
    const hasPort = progress.listeners.length > 0 || ports.best !== undefined;
    const gap = Math.min(hasPort ? 0 : Math.round(POLL_SHARE_OF_AGE * age), POLL_MS.worker);
    await within(ANSWER_MS, jvm.host.awaitMainEnd(Math.max(gap, POLL_MS.starting)));
  }

  private async serve(httpPort: HttpPort): Promise<void> {
    const ownPath = await readOwnContextPath(this.jvm);
    this.httpPort = httpPort;
    this.proxy = new JarProxy(httpPort, ownPath);
  }

  private async awaitLatePort(): Promise<void> {
    const { jvm, ports, stopping } = this;
    while (!stopping.signal.aborted && !jvm.host.$closed) {
      if (ports.best) return this.serve(ports.best);
      const progress = await within(ANSWER_MS, jvm.host.readProgress());
      if (progress) await ports.update(progress);
      await pause(POLL_MS.worker, stopping.signal);
    }
  }
}
