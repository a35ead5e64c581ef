import net from 'node:net';
import { createBirpc } from 'birpc';
import type { SessionFunctions } from '../../api/sessions';
import { close, listen, OpenSockets } from '../../support/sockets';
import { jsonLinesOver } from '../json-lines';

/**
 * Serves the session store on a socket, not on the region's own channel, since an app's cluster workers need
 * the store too. Returns a function that closes the socket.
 */
export async function openSessionSocket(
  socketPath: string,
  functions: SessionFunctions,
): Promise<() => Promise<void>> {
  const sockets = new OpenSockets();
  const server = net.createServer((socket) => {
    createBirpc<object, SessionFunctions>(functions, jsonLinesOver(socket));
  });
  await listen(sockets.follow(server), { path: socketPath });
  return () => {
    sockets.destroy();
    return close(server);
  };
}
