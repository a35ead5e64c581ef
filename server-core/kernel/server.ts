import { Failure, failure, reasonOf } from '../api/failure';
import type { ServerApi } from '../api/server-api';
import { PROFILE as profile, type ServerInfo } from '../api/server-state';
import type { ClientName } from '../api-handlers/create-api';
import type { Deployer } from '../deployer/deployer';
import type { Pickup } from '../deployer/pickup/pickup';
import type { ClusterNode } from '../farm/cluster-node';
import type { Log, Logger } from '../serviceability/log';
import { DisposableStore } from '../support/disposable-store';
import type { Installation } from '../support/installation';
import { waitAtMost } from '../support/waiting';
import { completeHome } from './home/home';
import { readSettings, type StartOptions } from './settings';
import { setUpApi, type Api } from './setup/api';
import { ChangeNotifier } from './setup/change-notifier';
import type { StartupContext } from './setup/context';
import { setUpCore } from './setup/core';
import { DeferredApi } from './setup/deferred-api';
import { setUpManagement } from './setup/management';
import { RunState } from './setup/run-state';

/** An application that is still starting after this long no longer holds up "open for business". */
const OPEN_TIMEOUT_MS = 30_000;

interface ServerDependencies extends Pick<Api, 'apiFor' | 'getServer'> {
  readonly runState: RunState;
  readonly deployer: Pick<Deployer, 'recover' | 'listApplications'>;
  readonly pickup: Pick<Pickup, 'start'>;
  readonly clusterNode?: Pick<ClusterNode, 'join'>;
  readonly log: Logger;
}

/** A dm Server, with or without a window. */
export class Server {
  private constructor(
    private readonly dependencies: ServerDependencies,
    /** Settles once the server has stopped, whoever asked for that. */
    readonly stopped: Promise<void>,
  ) {}

  /** Returns once the ports have been tried and the API answers. `open` then brings the applications up. */
  static async start(options: StartOptions, installation: Installation, log: Log): Promise<Server> {
    const main = log.as('main');
    const resources = new DisposableStore(main.reportError);
    const changes = new ChangeNotifier();
    const runState = new RunState(main, changes.notify);
    try {
      const home = await completeHome(options.home, installation, main);
      const settings = await readSettings({ ...options, home });
      return await Server.boot({ settings, installation, log, resources, runState, changes });
    } catch (error) {
      const failed = error instanceof Failure ? error : failure('SPKB0002E', {}, { reason: reasonOf(error) });
      main.report(failed.problem);
      await resources.dispose();
      throw failed;
    }
  }

  /** Builds the core, management and the API, each on the one before, and then lets clients in. */
  private static async boot(context: StartupContext): Promise<Server> {
    const { resources, runState } = context;
    const log = context.log.as('main');

    const core = await setUpCore(context);
    const deferredApi = new DeferredApi();
    const management = setUpManagement(context, core, deferredApi);
    // The JVM's start is most of a WAR's, so it runs while the ports open.
    if (core.recoversWar) core.jvm.openEarly();
    const { apiFor, getServer, feed } = setUpApi(context, core, management);
    deferredApi.bind(apiFor);
    // The feed closes last, so that followers get the log lines of the stop itself.
    const stopped = runState.stopRequested.then(() => resources.dispose()).then(() => feed.close());

    const { container, controlSocket, deployer, pickup, cluster } = core;
    log.write('SPPM0000I', { profile });
    await management.pages.open();
    await container.open();
    await management.ports.open();
    log.write('SPPM0001I', { profile });
    controlSocket.serve(apiFor('cli'));
    return new Server(
      { apiFor, getServer, runState, deployer, pickup, clusterNode: cluster?.node, log },
      stopped,
    );
  }

  get info(): ServerInfo {
    return this.dependencies.getServer();
  }

  api(client: ClientName): ServerApi {
    return this.dependencies.apiFor(client);
  }

  /** Brings back the journal's applications, and deploys those in the pickup folder and the farm. */
  async open(): Promise<void> {
    const { runState, deployer, pickup, clusterNode, log } = this.dependencies;
    if (runState.isStopping()) return;
    const recovery = Promise.all([deployer.recover(), pickup.start(), clusterNode?.join()]);
    await waitAtMost(recovery.catch(log.reportError), OPEN_TIMEOUT_MS);
    if (runState.isStopping()) return;
    for (const { name, state } of deployer.listApplications())
      if (state === 'STARTING') log.write('SPPM0004W', { profile, bundle: name });
    runState.markOpen();
    log.write('SPPM0002I', { profile });
  }

  /** `immediate` waits for no request and no process, even if a stop is already under way. */
  stop(immediate = false): Promise<void> {
    const { runState } = this.dependencies;
    runState.requestStop(immediate);
    return this.stopped;
  }
}
