/** `logs` reads the files itself, so that it also works after the server has stopped or crashed. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { failure, valueOf } from '../api/failure';
import { resolveHome } from '../kernel/home/home';
import { readSettings } from '../kernel/settings';
import { controlClient } from '../management/control/control-client';
import type { HomeLock } from '../management/control/home-lock';
import { tracesOf } from '../serviceability/application-traces';
import { serverLogIn } from '../serviceability/log-files';
import { readLastLines, readNewLines } from '../serviceability/log-tail';
import { escapeControls } from '../support/text';
import { findServer, type RemoteOptions } from './find-server';

const POLL_MS = 200;

export interface LogsOptions extends RemoteOptions {
  readonly follow?: boolean;
  readonly lines: number;
}

export async function logs(name: string | undefined, options: LogsOptions): Promise<void> {
  const home = resolveHome(options.home);
  const server = await findServer(options).catch(() => undefined);
  const { directories } = await readSettings({
    home,
    configDir: server?.configDirectory ?? options.configDir,
  });
  const listFiles = async (): Promise<string[]> =>
    name === undefined ? [serverLogIn(directories.logs)] : tracesOf(directories.trace, name);

  const files = await listFiles();
  if (name !== undefined && files.length === 0) await requireDeployed(name, server, home);
  const cursors = new Map<string, string>();
  for (const file of files) {
    const { lines, cursor } = await readLastLines(file, file === files.at(-1) ? options.lines : 0);
    cursors.set(file, cursor);
    await printLines(lines);
  }
  if (options.follow) await follow(listFiles, cursors);
}

/** Lists the files again each time, since another version of an application writes to another file. */
async function follow(listFiles: () => Promise<string[]>, cursors: Map<string, string>): Promise<void> {
  const reader = new AbortController();
  process.stdout.once('error', () => reader.abort());
  while (!reader.signal.aborted) {
    await sleep(POLL_MS);
    for (const file of await listFiles()) {
      const { lines, cursor } = await readNewLines(file, cursors.get(file));
      cursors.set(file, cursor);
      await printLines(lines);
    }
  }
}

/** An application that has printed nothing has no trace yet. */
async function requireDeployed(name: string, server: HomeLock | undefined, home: string): Promise<void> {
  if (!server) throw failure('SPCN3000E', { home }, { reason: `The home has no trace of '${name}' either.` });
  const applications = valueOf(await controlClient(server)('listApplications', { all: true }));
  if (!applications.some((each) => each.name === name)) throw failure('SPDE0039E', { location: name });
}

async function printLines(lines: readonly string[]): Promise<void> {
  if (lines.length === 0 || process.stdout.write(`${lines.map(escapeControls).join('\n')}\n`)) return;
  await once(process.stdout, 'drain').catch(() => undefined);
}
