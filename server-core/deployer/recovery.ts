import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { locationOf } from '../api/application';
import { failure } from '../api/failure';
import { describePlain } from '../artifacts/describe';
import type { Logger } from '../serviceability/log';
import { ifPresent } from '../support/files';
import { waitAtMost } from '../support/waiting';
import type { Application } from './application';
import { fileNameOf } from './identity';
import type { PipelineParts } from './pipeline';

/** After this long a slow starter gives up its turn, and goes on starting beside the next. */
const TURN_MS = 2000;

/** Starts what the journal lists, in its order, from the work copies. One failure doesn't stop the rest. */
export async function recoverApplications(parts: PipelineParts, log: Logger): Promise<void> {
  const takeTurn = pLimit(availableParallelism());
  const recoveries = parts.registry.all.map(async (application) => {
    let recovery = Promise.resolve();
    await takeTurn(() => waitAtMost((recovery = recover(application, parts, log)), TURN_MS));
    await recovery;
  });
  await Promise.all(recoveries);
}

async function recover(
  application: Application,
  { workArea, launcher, modules, limits }: PipelineParts,
  log: Logger,
): Promise<void> {
  const { record } = application;
  const location = locationOf(record.source);
  const outcome = await application.recover(async (signal) => {
    signal.throwIfAborted();
    const revision = workArea.revision(record.revision);
    if (record.modules) return modules.start(record, revision, signal);
    const { content } = revision;
    const artifact = await ifPresent(
      describePlain(content, fileNameOf(record.source), { location, limits, signal }),
    );
    if (!artifact) throw failure('SPDE0045E', { location: content });
    return launcher.start(artifact, signal);
  });
  if (outcome === 'started') {
    application.reportStart(log);
  } else if (outcome !== 'stopped') {
    log.report(outcome);
    log.write('SPDE0008E', { resource: location });
  }
}
