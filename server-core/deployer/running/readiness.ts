/** Listening is not proof that a revision works. These checks follow a runtime's start. */
import { Failure, failure } from '../../api/failure';
import { untilHealthy } from '../../container/health-check';
import type { RunningRevision } from '../../runtimes/runtime';
import { never, unlessAborted, within } from '../../support/waiting';
import type { ApplicationRecord } from '../storage/journal';

/** Throws the crash if the revision's own process ends within the time. */
export async function settle(running: RunningRevision, seconds: number, signal: AbortSignal): Promise<void> {
  if (!running.hasOwnProcess || seconds === 0) return;
  const crash = await unlessAborted(within(seconds * 1000, running.ended ?? never()), signal);
  if (crash) throw new Failure(crash);
}

/** Returns once the health path, if there is one, has answered well. `seconds` of 0 is no limit. */
export async function checkHealth(
  running: RunningRevision,
  { name: application, contextPath, settings: { health: path } }: ApplicationRecord,
  seconds: number,
  cancelled: AbortSignal,
): Promise<void> {
  if (path === undefined) return;
  const handler = contextPath === undefined ? undefined : running.handlerAt(contextPath);
  if (!handler || contextPath === undefined)
    throw failure('SPDE3103E', { application, path }, { reason: 'It serves no HTTP.' });
  const over = new AbortController();
  let reason = 'It gave no answer.';
  const giveUp = (): void => over.abort(failure('SPDE3103E', { application, path }, { reason }));
  const timer = seconds > 0 ? setTimeout(giveUp, seconds * 1000) : undefined;
  void running.ended?.then((crash) => over.abort(new Failure(crash)));
  try {
    await untilHealthy(
      handler,
      contextPath,
      path,
      AbortSignal.any([cancelled, over.signal]),
      (latest) => (reason = latest),
    );
  } finally {
    clearTimeout(timer);
  }
}
