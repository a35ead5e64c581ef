import path from 'node:path';
import type { SessionFunctions } from '../../api/sessions';
import type { RedisLink } from '../../cluster/redis-link';
import { Sessions } from '../../cluster/sessions';
import { SessionFiles } from '../../regions/jvm/session-files';
import type { NodeRegionOptions } from '../../regions/node/node-region';
import { openSessionSocket } from '../../regions/node/session-socket';
import { newSocketPath } from '../../support/sockets';
import type { StartupContext } from './context';

/** Opens the store of HTTP sessions, and the socket through which Node regions reach it. */
export async function openSessions(
  { settings, resources }: StartupContext,
  redis: RedisLink | undefined,
  socketFolder: string,
): Promise<{ sessions: SessionFunctions; sessionSocket: NodeRegionOptions['sessionSocket'] }> {
  const { jvmRoute } = settings.config.servletContainer.servletContainer;
  const { functions: sessions } = new Sessions(redis);
  const socketPath = newSocketPath(socketFolder);
  resources.add(await openSessionSocket(socketPath, sessions));
  return { sessions, sessionSocket: { socketPath, jvmRoute } };
}

/** Java sessions that are stored on this machine go with `-clean`, and when their time is up. */
export function openSessionFiles({ settings }: StartupContext): SessionFiles {
  const files = new SessionFiles(path.join(settings.directories.work, 'sessions'));
  if (settings.isCleanStart) files.removeAll();
  else files.removeExpired();
  return files;
}
