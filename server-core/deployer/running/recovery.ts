import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { locationOf } from '../../api/application';
import { problemOf } from '../../api/failure';
import { isTimeout } from '../../api/problem-checks';
import { PROFILE } from '../../api/server-state';
import type { Logger } from '../../serviceability/log';
import { waitAtMost } from '../../support/waiting';
import type { Application } from './application';

/** After this long a slow starter gives up its turn, and goes on starting beside the next. */
const TURN_MS = 2000;

/**
 * Starts the journal's applications, in its order, from the work copies. One failure doesn't stop the rest. Configurations
 * go first, since a bundle may read its values only once.
 */
export async function recoverApplications(applications: readonly Application[], log: Logger): Promise<void> {
  const takeTurn = pLimit(availableParallelism());
  const rank = ({ record }: Application): number => Number(record.type !== 'configuration');
  const recoveries = applications
    .toSorted((one, other) => rank(one) - rank(other))
    .map(async (application) => {
      let recovery = Promise.resolve();
      await takeTurn(() => waitAtMost((recovery = recover(application, log)), TURN_MS));
      await recovery;
    });
  await Promise.all(recoveries);
}

async function recover(application: Application, log: Logger): Promise<void> {
  try {
    if (await application.supervisor.recover()) application.reportStart(log);
  } catch (error) {
    log.reportError(error);
    if (isTimeout(problemOf(error)))
      log.write('SPPM0003E', { profile: PROFILE, bundle: application.record.name });
    log.write('SPDE0008E', { resource: locationOf(application.record.source) });
  }
}
