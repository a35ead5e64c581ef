import { setMaxListeners } from 'node:events';
import inspector from 'node:inspector';
import type { ApplicationInfo } from '../api/application';
import type { Door } from '../api/door';
import { Failure, failure, reasonOf } from '../api/failure';
import { severityOf } from '../api/log-codes/catalogue';
import { PROFILE as profile, type ServerInfo } from '../api/server-state';
import type { Log } from '../serviceability/log';
import type { Installation } from '../support/installation';
import { Resources } from '../support/resources';
import { waitAtMost } from '../support/waiting';
import { assemble, type Blueprint, type Parts } from './assembly';
import { openDoor, type DoorName } from './doors/doors';
import { Samples } from './doors/samples';
import { openStudioParts, type StudioParts } from './doors/studio-parts';
import { UpdateFeed } from './doors/update-feed';
import { completeHome } from './home/home';
import { contributeToDumps } from './parts/dump-contents';
import { Management } from './parts/management';
import { readSettings, type StartOptions } from './settings';

/** An application that is still starting after this long no longer holds up "open for business". */
const STARTUP_PATIENCE_MS = 30_000;

/** A dm Server, with or without a window. */
export class Server {
  /** Settles once the server has stopped, whoever asked for that. */
  readonly stopped: Promise<void>;
  private status: ServerInfo['status'] = 'starting';
  private readonly feed: UpdateFeed;
  private readonly management: Management;
  private readonly studio: StudioParts;
  private beginStop!: () => void;

  private constructor(
    private readonly blueprint: Blueprint,
    private readonly parts: Parts,
    private readonly hurry: AbortController,
  ) {
    const { deployer, repository, regions, dumps } = parts;
    const { log, resources } = blueprint;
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
        repositoryEdition: repository.edition,
      }),
      log,
    );
    this.management = new Management(this, parts, blueprint);
    contributeToDumps(parts, blueprint);
    dumps.on('written', this.feed.noteChange);
    const samples = new Samples(() => this.listApplications(), parts);
    resources.add(() => samples.close());
    this.studio = openStudioParts(parts, blueprint, samples);
    this.stopped = new Promise<void>((resolve) => (this.beginStop = resolve))
      .then(() => resources.release(log.as('main').reportError))
      .then(() => this.feed.flush());
  }

  /** Returns once the ports have been tried and the doors work; `open` then brings the applications up. */
  static async start(requested: StartOptions, installation: Installation, log: Log): Promise<Server> {
    const resources = new Resources();
    const hurry = new AbortController();
    setMaxListeners(0, hurry.signal);
    let server: Server | undefined;
    try {
      const options = { ...requested, home: await completeHome(requested.home, installation) };
      const settings = await readSettings(options);
      const onChange = (): void => server?.noteChange();
      const blueprint = {
        options,
        settings,
        installation,
        log,
        resources,
        lastResources: new Resources(),
        hurry: hurry.signal,
        onChange,
      };
      const parts = await assemble(blueprint);
      server = new Server(blueprint, parts, hurry);
      log.as('main').write('SPPM0000I', { profile });
      await server.management.pages.open();
      await parts.container.open();
      await server.management.openPorts();
      log.as('main').write('SPPM0001I', { profile });
      parts.control.serve(server.door('cli'));
      return server;
    } catch (error) {
      const failed = error instanceof Failure ? error : failure('SPKB0002E', {}, { reason: reasonOf(error) });
      log.as('main').report(failed.problem);
      await resources.release(log.as('main').reportError);
      throw failed;
    }
  }

  get info(): ServerInfo {
    const { home, directories, messages } = this.blueprint.settings;
    return {
      status: this.status,
      home,
      pickupDirectory: directories.pickup,
      connectors: this.parts.container.connectorInfo,
      ...this.management.urls,
      inspectorUrl: this.blueprint.options.debugPort === undefined ? undefined : inspector.url(),
      cluster: this.parts.cluster?.info,
      configErrors: messages.filter(({ code }) => severityOf(code) === 'error'),
    };
  }

  door(name: DoorName): Door {
    const { mbeans, pages, shell, bridge } = this.management;
    return openDoor(name, {
      ...this.parts,
      ...this.studio,
      ...this.blueprint,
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
    const { deployer, pickup, cluster } = this.parts;
    const main = this.blueprint.log.as('main');
    const startup = Promise.all([deployer.recover(), pickup.start(), cluster?.join()]).catch(
      main.reportError,
    );
    await waitAtMost(startup, STARTUP_PATIENCE_MS);
    if (this.isStopping()) return;
    for (const { name, state } of deployer.listApplications())
      if (state === 'STARTING') main.write('SPPM0004W', { profile, bundle: name });
    this.status = 'open';
    this.noteChange();
    main.write('SPPM0002I', { profile });
  }

  /** `immediate` waits for no request and no process, and hurries a stop that is under way. */
  stop(immediate = false): Promise<void> {
    const main = this.blueprint.log.as('main');
    if (immediate && !this.hurry.signal.aborted) {
      main.write('SPCN0003E', {});
      this.hurry.abort();
    } else if (!this.isStopping()) {
      main.write('SPCN0004I', {});
    }
    this.status = 'stopping';
    this.noteChange();
    this.beginStop();
    return this.stopped;
  }

  private listApplications(): ApplicationInfo[] {
    return [...this.parts.deployer.listApplications(), ...this.management.pages.applications];
  }

  private noteChange(): void {
    this.feed.noteChange();
    this.management.mbeans.noteChange();
  }

  private isStopping(): boolean {
    return this.status === 'stopping';
  }
}
