import { randomBytes } from 'node:crypto';
import http from 'node:http';
import express from 'express';
import type { Door } from '../../api/door';
import { close, listen, newSocketPath } from '../../support/sockets';
import { waitAtMost } from '../../support/waiting';
import { apiRouter } from '../api-router';
import { isSameSecret } from '../../support/secrets';

const LAST_ANSWERS_MS = 1000;

/** The command line's way in. It listens before the server is built, because it is also the sign of life. */
export class ControlSocket {
  /** A Windows pipe is open to other users, so knowing the path must not be enough. */
  readonly token = randomBytes(32).toString('base64url');
  readonly socketPath: string;
  private readonly server: http.Server;
  private attach!: (router: express.Router) => void;
  private readonly router = new Promise<express.Router>((resolve) => (this.attach = resolve));

  constructor(socketFolder: string) {
    this.socketPath = newSocketPath(socketFolder);
    const app = express().use(async (request, response, next) => {
      if (isSameSecret(request.headers.authorization ?? '', `Bearer ${this.token}`))
        (await this.router)(request, response, next);
      else response.sendStatus(401);
    });
    this.server = http.createServer(app as http.RequestListener);
  }

  listen(): Promise<void> {
    return listen(this.server, { path: this.socketPath });
  }

  /** Requests that came earlier have been waiting for this. */
  serve(door: Door): void {
    this.attach(apiRouter(door));
  }

  async close(): Promise<void> {
    await waitAtMost(close(this.server), LAST_ANSWERS_MS);
    this.server.closeAllConnections();
  }
}
