import { outcomeOf } from '../api/failure';
import { explain, type Message } from '../api/message';
import { baseUrlOf } from '../api/server-state';
import { createProcessLog } from '../kernel/process-log';
import { Server } from '../kernel/server';
import type { StartOptions } from '../kernel/settings';
import { saveCodeCache } from '../support/code-cache';
import { builtRoot, installationAt } from '../support/installation';
import { escapeControls } from '../support/text';
import { openInspectorIfAsked, stopOnSignals } from './hosting';

/**
 * Runs a server until it is stopped, and returns the exit status. In place of the window it acts as the window
 * would: it moves off a port that is taken, and says where the studio is. A script gets exit 1 instead, because
 * it counts on the port that it configured.
 */
export async function runInForeground(
  options: StartOptions,
  role: 'server' | 'in place of the window',
  artifacts: readonly string[] = [],
): Promise<number> {
  openInspectorIfAsked(options);
  const log = createProcessLog();
  const started = await outcomeOf(() => Server.start(options, installationAt(builtRoot()), log));
  if (!started.ok) return failWith([started.problem]);
  const server = started.value;
  stopOnSignals(server);

  if (role === 'in place of the window') {
    for (const [index, { freePort }] of server.info.connectors.entries()) {
      if (freePort !== undefined) await server.api('cli').call('reopenConnector', { index, port: freePort });
    }
  }
  const baseUrl = baseUrlOf(server.info);
  // The start fails if no plain HTTP port opened or, where none is configured, if no other port did.
  const plain = server.info.connectors.filter(({ protocol }) => protocol === 'http');
  const needed = plain.length > 0 ? plain : server.info.connectors;
  if (needed.length > 0 && needed.every(({ problem }) => problem)) {
    await server.stop();
    return failWith(needed.flatMap(({ problem }) => problem ?? []));
  }

  await server.open();
  if (role === 'in place of the window' && baseUrl) {
    process.stdout.write(
      `\nOpen the studio in a browser: ${baseUrl}/admin\nA new home's user is admin, with the password springsource.\n\n`,
    );
  }
  // Not awaited: the log reports each deployment's outcome.
  for (const artifact of artifacts) void server.api('studio').call('deploy', { path: artifact });
  await server.stopped;
  saveCodeCache();
  return 0;
}

/** The log has given each problem, but a log line has no remedy. */
function failWith(problems: readonly Message[]): number {
  for (const remedy of new Set(problems.flatMap((problem) => explain(problem).remedy ?? [])))
    process.stderr.write(`${escapeControls(remedy)}\n`);
  return 1;
}
