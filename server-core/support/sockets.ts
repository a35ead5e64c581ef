import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { errorCode } from './files';

export const SOCKET_FOLDER_PREFIX = 'dm-studio-';

/** A socket's path may be about 100 bytes long, which rules out a deep home or temporary folder. */
const LONGEST_PARENT = 64;

/** A new folder for sockets that only this user can enter. */
export function createSocketFolder(): Promise<string> {
  const fits = process.platform === 'win32' || Buffer.byteLength(os.tmpdir()) <= LONGEST_PARENT;
  return mkdtemp(path.join(fits ? os.tmpdir() : '/tmp', SOCKET_FOLDER_PREFIX));
}

export function newSocketPath(folder: string): string {
  const name = randomUUID();
  return process.platform === 'win32'
    ? `\\\\.\\pipe\\${SOCKET_FOLDER_PREFIX}${name}`
    : path.join(folder, name.slice(0, 13));
}

/** Windows needs no clean-up, since a named pipe disappears with its server. */
export async function removeSocket(socketPath: string): Promise<void> {
  if (process.platform !== 'win32') await rm(socketPath, { force: true });
}

/** Tracks servers' open sockets so that they can be destroyed, since closing a server does not end them. */
export class OpenSockets {
  private readonly sockets = new Set<net.Socket>();

  follow<Server extends net.Server>(server: Server): Server {
    return server.on('connection', (socket) => {
      this.sockets.add(socket.once('close', () => this.sockets.delete(socket)));
    });
  }

  destroy(): void {
    for (const socket of this.sockets) socket.destroy();
  }
}

export async function listen(server: net.Server, options: net.ListenOptions): Promise<void> {
  await once(server.listen(options), 'listening');
}

export function close(server: net.Server): Promise<void> {
  return new Promise((resolve) => server.close(() => resolve()));
}

export async function isListening(socketPath: string): Promise<boolean> {
  const socket = net.connect(socketPath);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    // A full backlog means a server that is busy, not one that is gone.
    return errorCode(error) === 'EAGAIN';
  } finally {
    socket.destroy();
  }
}
