import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { refuseUpgrade, sendStatus } from '../../container/pages';
import { RegionProxy } from '../../container/proxy/region-proxy';
import type { StaticFiles } from '../../container/site/static-files';
import type { MountedTarget, WebHandler } from '../../container/web-handler';

/** Where a bundle's activator listens, if it calls `serve`. */
export interface Listener {
  readonly socketPath: string;
  isServing(): boolean;
}

/** Serves a bundle's context path: its documents first, then its activator's handler. */
export class WebModule implements WebHandler {
  private readonly proxy?: RegionProxy;

  constructor(
    private readonly files: StaticFiles | undefined,
    private readonly listener: Listener | undefined,
  ) {
    this.proxy = listener && new RegionProxy({ socketPath: listener.socketPath, isTls: false });
  }

  private get handler(): RegionProxy | undefined {
    return this.listener?.isServing() ? this.proxy : undefined;
  }

  handle(request: IncomingMessage, response: ServerResponse, target: MountedTarget): void {
    const { files, handler } = this;
    if (files) files.handle(request, response, target, handler);
    else if (handler) handler.handle(request, response, target);
    else
      sendStatus(
        response,
        404,
        'This bundle serves nothing: it has no MODULE-INF folder, and has not called context.serve.',
      );
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, target: MountedTarget): void {
    if (this.handler) this.handler.upgrade(request, socket, head, target);
    else refuseUpgrade(socket, 404);
  }

  /** Drains the static files first, since a request that they turn down goes on to the proxy. */
  async drain(): Promise<void> {
    await this.files?.drain();
    await this.proxy?.drain();
  }

  async drainSockets(): Promise<void> {
    await this.proxy?.drainSockets();
  }

  destroy(): void {
    this.proxy?.destroy();
  }
}
