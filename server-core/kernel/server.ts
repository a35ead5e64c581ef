import { setMaxListeners } from 'node:events';
import inspector from 'node:inspector';
import type { ApplicationInfo } from '../api/application';
import { Failure, failure, reasonOf } from '../api/failure';
import { severityOf } from '../api/log-codes/catalogue';
import type { ServerApi } from '../api/server-api';
import { PROFILE as profile, type ServerInfo } from '../api/server-state';
import { createServerApi, type ClientName } from '../api-handlers/create-api';
import { UpdateFeed } from '../api-handlers/update-feed';
import { contributeToDumps } from '../monitoring/dump-contents';
import { Samples } from '../monitoring/usage-sampler';
import type { Log } from '../serviceability/log';
import { DisposableStore } from '../support/disposable-store';
import type { Installation } from '../support/installation';
import { waitAtMost } from '../support/waiting';
import { openStudioComponents, type StudioComponents } from './api-handlers/studio-components';
import { completeHome } from './home/home';
import { readSettings, type StartOptions } from './settings';
import { assemble, type StartupContext, type Components } from './setup/core';
import { Management } from './setup/management';

/** An application that is still starting after this long no longer holds up "open for business". */
const STARTUP_PATIENCE_MS = 30_000;

/** A dm Server, with or without a window. */
export class Server {
  /** Settles once the server has stopped, whoever asked for that. */
  readonly stopped: Promise<void>;
  private status: ServerInfo['status'] = 'starting';
  private readonly feed: UpdateFeed;
  private readonly management: Management;
  private readonly studio: StudioComponents;
  private beginStop!: () => void;

  private constructor(
    private readonly startup: StartupContext,
    private readonly components: Components,
    private readonly forceStop: AbortController,
  ) {
    const { deployer, repository, regions, dumps } = components;
    const { log, resources } = startup;
    this.feed = new UpdateFeed(
      () => ({
        server: this.info,
        applications: this.listApplications().map((each) => dumps.withDump(each)),
        deployments: deployer.listDeployments().map((each) => dumps.withDump(each)),
        dumpCount: dumps.count,
        regions: regions.all.map(({ info }) => ({
          ...info,
          deadlock: dumps.withDump({ problem: info.deadlock }).problem,
        })),
        repositoryEdition: repository.changeCount,
      }),
      log,
    );
    this.management = new Management(this, components, startup);
    contributeToDumps(components, startup);
    dumps.on('written', this.feed.noteChange);
    const samples = new Samples(() => this.listApplications(), components);
    resources.add(() => samples.close());
    this.studio = openStudioComponents(components, startup, samples);
    this.stopped = new Promise<void>((resolve) => (this.beginStop = resolve))
      .then(() => resources.dispose())
      .then(() => this.feed.flush());
  }

  /** Returns once the ports have been tried and the doors work; `open` then brings the applications up. */
  static async start(requested: StartOptions, installation: Installation, log: Log): Promise<Server> {
    const { reportError } = log.as('main');
    const resources = new DisposableStore(reportError);
    const forceStop = new AbortController();
    setMaxListeners(0, forceStop.signal);
    let server: Server | undefined;
    try {
      const options = { ...requested, home: await completeHome(requested.home, installation) };
      const settings = await readSettings(options);
      const onChange = (): void => server?.noteChange();
      const startup = {
        options,
        settings,
        installation,
        log,
        resources,
        lastResources: new DisposableStore(reportError),
        forceStop: forceStop.signal,
        onChange,
      };
      const components = await assemble(startup);
      server = new Server(startup, components, forceStop);
      log.as('main').write('SPPM0000I', { profile });
      await server.management.pages.open();
      await components.container.open();
      await server.management.openPorts();
      log.as('main').write('SPPM0001I', { profile });
      components.control.serve(server.api('cli'));
      return server;
    } catch (error) {
      const failed = error instanceof Failure ? error : failure('SPKB0002E', {}, { reason: reasonOf(error) });
      log.as('main').report(failed.problem);
      await resources.dispose();
      throw failed;
    }
  }

  get info(): ServerInfo {
    const { home, directories, messages } = this.startup.settings;
    return {
      status: this.status,
      home,
      pickupDirectory: directories.pickup,
      connectors: this.components.container.connectorInfo,
      ...this.management.urls,
      inspectorUrl: this.startup.options.debugPort === undefined ? undefined : inspector.url(),
      cluster: this.components.cluster?.info,
      typeLabels: this.components.typeLabels,
      configErrors: messages.filter(({ code }) => severityOf(code) === 'error'),
    };
  }

  api(name: ClientName): ServerApi {
    const { mbeans, pages, shell, bridge } = this.management;
    return createServerApi(name, {
      ...this.components,
      ...this.studio,
      ...this.startup,
      feed: this.feed,
      mbeans,
      pages,
      shell,
      bridge,
      getServer: () => this.info,
      listApplications: () => this.listApplications(),
      shutdown: (immediate) => void this.stop(immediate),
    });
  }

  /** Brings back the journal's applications and deals with the pickup folder. */
  async open(): Promise<void> {
    if (this.isStopping()) return;
    const { deployer, pickup, cluster } = this.components;
    const main = this.startup.log.as('main');
    const recovery = Promise.all([deployer.recover(), pickup.start(), cluster?.join()]).catch(
      main.reportError,
    );
    await waitAtMost(recovery, STARTUP_PATIENCE_MS);
    if (this.isStopping()) return;
    for (const { name, state } of deployer.listApplications())
      if (state === 'STARTING') main.write('SPPM0004W', { profile, bundle: name });
    this.status = 'open';
    this.noteChange();
    main.write('SPPM0002I', { profile });
  }

  /** `immediate` waits for no request and no process, and hurries a stop that is under way. */
  stop(immediate = false): Promise<void> {
    const main = this.startup.log.as('main');
    if (immediate && !this.forceStop.signal.aborted) {
      main.write('SPCN0003E', {});
      this.forceStop.abort();
    } else if (!this.isStopping()) {
      main.write('SPCN0004I', {});
    }
    this.status = 'stopping';
    this.noteChange();
    this.beginStop();
    return this.stopped;
  }

  private listApplications(): ApplicationInfo[] {
    return [...this.components.deployer.listApplications(), ...this.management.pages.applications];
  }

  private noteChange(): void {
    this.feed.noteChange();
    this.management.mbeans.noteChange();
  }

  private isStopping(): boolean {
    return this.status === 'stopping';
  }
}
