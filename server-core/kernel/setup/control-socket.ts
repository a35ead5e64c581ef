import { ControlSocket } from '../../management/control/control-socket';
import { lockHome } from '../../management/control/home-lock';
import type { StartupContext } from './context';

/** Opens the command line's socket, and locks the home with it. Fails if another server holds the lock. */
export async function openControlSocket(
  { settings, resources }: StartupContext,
  socketFolder: string,
): Promise<ControlSocket> {
  const { home, directories, jmxPort } = settings;
  const socket = new ControlSocket(socketFolder);
  await socket.listen();
  resources.add(() => socket.close());
  const unlock = await lockHome(home, {
    pid: process.pid,
    socketFolder,
    socketPath: socket.socketPath,
    token: socket.token,
    configDirectory: directories.config,
    workDirectory: directories.work,
    jmxPort,
  });
  resources.add(unlock);
  return socket;
}
