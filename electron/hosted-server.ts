import { EventEmitter } from 'node:events';
import { failure } from '../server-core/api/failure';
import type { ServerApi } from '../server-core/api/server-api';
import { createProcessLog } from '../server-core/kernel/process-log';
import type { Server } from '../server-core/kernel/server';
import type { StartOptions } from '../server-core/kernel/settings';
import type { Installation } from '../server-core/support/installation';

/**
 * The server behind the window, which can be stopped and started again. Emits `stoppedExternally` if another
 * client, such as the command line, stops the server.
 */
export class HostedServer extends EventEmitter<{ started: [ServerApi]; stoppedExternally: [] }> {
  private readonly log = createProcessLog();
  private starting?: Promise<Server>;
  private stopping: Promise<unknown> = Promise.resolve();
  private last?: Server;

  constructor(
    private options: StartOptions,
    private readonly installation: Installation,
  ) {
    super();
  }

  /** Starts the server unless it has been started, and returns the window's API. */
  async start(): Promise<ServerApi> {
    this.starting ??= this.stopping.then(() => this.startServer());
    return this.api();
  }

  async api(): Promise<ServerApi> {
    if (!this.starting) throw failure('SPCN3013I', {});
    return (await this.starting).api('studio');
  }

  /** `immediate` also forces a stop that is already under way. */
  async stop(immediate = false): Promise<void> {
    const { starting } = this;
    this.starting = undefined;
    const stopped = Promise.resolve(starting ?? this.last).then(
      (server) => server?.stop(immediate),
      () => undefined,
    );
    await (this.stopping = Promise.all([this.stopping, stopped]));
  }

  /** The change applies from the next start. */
  changeOptions(change: Partial<StartOptions>): void {
    this.options = { ...this.options, ...change };
  }

  private async startServer(): Promise<Server> {
    try {
      // The server's code is loaded here, so that Chromium can begin on the window first.
      const { Server } = await import('../server-core/kernel/server');
      const server = (this.last = await Server.start(this.options, this.installation, this.log));
      this.changeOptions({ clean: false });
      const { starting } = this;
      void server.stopped.then(() => {
        if (this.last === server) this.last = undefined;
        if (starting && this.starting === starting) this.emit('stoppedExternally');
      });
      void server.open();
      this.emit('started', server.api('studio'));
      return server;
    } catch (error) {
      this.starting = undefined;
      throw error;
    }
  }
}
