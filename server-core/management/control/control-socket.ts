import { randomBytes } from 'node:crypto';
import http from 'node:http';
import type { ServerApi } from '../../api/server-api';
import { isSameSecret } from '../../support/secrets';
import { close, listen, newSocketPath } from '../../support/sockets';
import { waitAtMost } from '../../support/waiting';
import { httpApi } from '../http-api';
import { LAST_ANSWERS_MS } from '../port';

/**
 * The socket that the command line talks to. It listens before the server is built, because it also shows
 * that the home's lock is live.
 */
export class ControlSocket {
  /** A Windows pipe is open to other users, so knowing the path must not be enough. */
  readonly token = randomBytes(32).toString('base64url');
  readonly socketPath: string;
  private readonly server: http.Server;
  private attach!: (api: http.RequestListener) => void;
  private readonly listener = new Promise<http.RequestListener>((resolve) => (this.attach = resolve));

  constructor(socketFolder: string) {
    this.socketPath = newSocketPath(socketFolder);
    this.server = http.createServer((request, response) => {
      if (isSameSecret(request.headers.authorization ?? '', `Bearer ${this.token}`))
        void this.listener.then((listener) => listener(request, response));
      else response.writeHead(401).end();
    });
  }

  listen(): Promise<void> {
    return listen(this.server, { path: this.socketPath });
  }

  /** Starts answering requests, including any that have been waiting since `listen`. */
  serve(api: ServerApi): void {
    this.attach(httpApi(api));
  }

  async close(): Promise<void> {
    await waitAtMost(close(this.server), LAST_ANSWERS_MS);
    this.server.closeAllConnections();
  }
}
