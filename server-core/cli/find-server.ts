import { realpath } from 'node:fs/promises';
import type { Call, ServerMethods } from '../api/contract';
import { failure } from '../api/failure';
import { resolveHome } from '../kernel/home/home';
import { configDirectoryOf } from '../kernel/settings';
import { controlClient } from '../management/control/control-client';
import { findRunningServers, type HomeLock } from '../management/control/home-lock';
import { ifPresent } from '../support/files';

export interface RemoteOptions {
  readonly home?: string;
  readonly configDir?: string;
  readonly port?: number;
  readonly json?: boolean;
}

export async function connect(options: RemoteOptions): Promise<Call<ServerMethods>> {
  return controlClient(await findServer(options));
}

export async function findServer({ configDir, port, ...options }: RemoteOptions): Promise<HomeLock> {
  const written = resolveHome(options.home);
  const home = (await ifPresent(realpath(written))) ?? written;
  const hasConfig = (lock: HomeLock): boolean => lock.configDirectory === configDirectoryOf(home, configDir);
  const matches = (await findRunningServers(home)).filter(
    (lock) => (configDir === undefined || hasConfig(lock)) && (port === undefined || lock.jmxPort === port),
  );
  const chosen = matches.length === 1 ? matches[0] : matches.find(hasConfig);
  if (chosen) return chosen;
  if (matches.length > 1) throw failure('SPCN3003E', { home });
  throw failure(
    'SPCN3000E',
    { home },
    { reason: port === undefined ? undefined : `None was started with -jmxport ${port}.` },
  );
}
