import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type RequestListener,
  type Server,
  type ServerResponse,
} from 'node:http';
import { BACKLOG, lookLikeTcp } from '../agent/capture-listen';
import { ignorePrivateSocket } from '../agent/exclusive-use';

/** A bundle's private socket. It outlives a handler, so that one handler can follow another. */
export class WebEndpoint {
  readonly server: Server;
  readonly listening: Promise<unknown>;
  handler?: (...args: Parameters<RequestListener>) => unknown;

  constructor(socketPath: string) {
    this.server = createServer((request, response) => void this.answer(request, response));
    lookLikeTcp(this.server, 0);
    ignorePrivateSocket(socketPath);
    this.listening = once(this.server.listen({ path: socketPath, backlog: BACKLOG }), 'listening');
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  /** The other bundles share this process, so a handler that throws fails its request and no more. */
  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      if (this.handler) await this.handler(request, response);
      else response.writeHead(404).end();
    } catch (error) {
      console.error(error);
      if (response.headersSent) response.destroy();
      else
        response
          .writeHead(500, { 'Content-Type': 'text/plain' })
          .end('The application failed; its log says why.\n');
    }
  }
}
