import type { Door } from '../server-core/api/door';
import { stopOnSignals } from '../server-core/cli/hosting';
import { createProcessLog } from '../server-core/kernel/process-log';
import { Server } from '../server-core/kernel/server';
import type { StartOptions } from '../server-core/kernel/settings';
import type { Installation } from '../server-core/support/installation';

/** The server behind the window. A start that failed can be tried again. */
export class HostedServer {
  private readonly log = createProcessLog();
  private starting?: Promise<Server>;

  constructor(
    private readonly options: StartOptions,
    private readonly installation: Installation,
    private readonly onStopped: () => void,
  ) {}

  /** Starts the server unless it has been started, and gives the window's door to it. */
  async start(): Promise<Door> {
    return (await (this.starting ??= this.startAfresh())).door('studio');
  }

  async stop(): Promise<void> {
    const server = await this.starting?.catch(() => undefined);
    await server?.stop();
  }

  private async startAfresh(): Promise<Server> {
    try {
      const server = await Server.start(this.options, this.installation, this.log);
      stopOnSignals(server);
      void server.stopped.then(this.onStopped);
      void server.open();
      return server;
    } catch (error) {
      this.starting = undefined;
      throw error;
    }
  }
}
