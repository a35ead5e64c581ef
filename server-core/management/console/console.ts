import net from 'node:net';
import type { Logger } from '../../serviceability/log';
import { openPort, type OpenPort } from '../port';
import { Session, type Shell } from './session';

/** Equinox's console. It asks for no password, so it listens on loopback alone. */
export function openConsole(shell: Shell, port: number, log: Logger): Promise<OpenPort | undefined> {
  const sessions = new Set<Session>();
  const serve = (socket: net.Socket): void => {
    const session = new Session(socket, shell, () => log.write('SPCN3011W', {}));
    sessions.add(session);
    socket.once('close', () => sessions.delete(session));
  };
  const endConnections = (): void => sessions.forEach((session) => session.end());
  // A script sends its lines and closes its side, and still wants the answers.
  const createServer = (): net.Server => net.createServer({ allowHalfOpen: true }, serve);
  return openPort(
    { service: 'The console', port, createServer, endConnections, urlAt: (host) => `telnet://${host}` },
    log,
  );
}
