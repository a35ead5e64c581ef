import { EventEmitter } from 'node:events';
import type { Message } from '../../api/message';
import { wasKilledByOtherApp } from '../../api/problem-checks';
import type { WebHandler } from '../../container/web-handler';
import { within } from '../../support/waiting';
import type { ApplicationRecord } from '../storage/journal';
import type { Application } from './application';
import type { Registry } from './registry';

/** A connection to a process that has died fails a moment before the process's end is reported. */
const CRASH_REPORT_MS = 1000;

export interface FailedProbation {
  readonly application: Application;
  /** The record of the revision that ran before. */
  readonly previous: ApplicationRecord;
  readonly crash: Message;
  readonly seconds: number;
  /** Lets the application's requests go on. Call it once the rollback has ended, however that was. */
  readonly release: () => void;
}

/**
 * Watches a revision for a while after it has taken over, and emits `failed` if it crashes. The requests are held from
 * then on, and so are those that the crash left unanswered and that are safe to send again. The old revision is not kept
 * running for this: its timers would run twice, it would keep its locks, and it would miss the new one's writes.
 */
export class Probation extends EventEmitter<{ failed: [FailedProbation] }> {
  constructor(
    private readonly registry: Registry,
    private readonly seconds: number,
  ) {
    super();
  }

  begin(application: Application, previous: ApplicationRecord): void {
    if (this.seconds === 0 || !application.supervisor.instance?.ended) return;
    const began = performance.now();
    let isOver = false;
    const end = (): void => {
      isOver = true;
      clearTimeout(timer);
      application.intercept(undefined);
    };
    const timer = setTimeout(end, this.seconds * 1000).unref();
    const held = application.nextCrash.then((crash) => {
      if (isOver || wasKilledByOtherApp(crash)) return undefined;
      const { requests, release } = this.registry.holdRequests(application);
      end();
      this.emit('failed', {
        application,
        previous,
        crash,
        seconds: (performance.now() - began) / 1000,
        release,
      });
      return requests;
    });
    application.intercept((handler) => repeatingAfterCrash(handler, held));
  }
}

function repeatingAfterCrash(handler: WebHandler, held: Promise<WebHandler | undefined>): WebHandler {
  const orElse = (repeat: (hold: WebHandler) => void) => (fail: () => void) =>
    void within(CRASH_REPORT_MS, held).then((hold) => (hold ? repeat(hold) : fail()));
  return {
    handle: (request, response, target) =>
      handler.handle(request, response, {
        ...target,
        onUnanswered: orElse((hold) => hold.handle(request, response, target)),
      }),
    upgrade:
      handler.upgrade &&
      ((request, socket, head, target) =>
        handler.upgrade?.(request, socket, head, {
          ...target,
          onUnanswered: orElse((hold) => hold.upgrade?.(request, socket, head, target)),
        })),
  };
}
