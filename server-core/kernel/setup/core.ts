import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { Message } from '../../api/message';
import { Sessions } from '../../cluster/sessions';
import type { Container } from '../../container/container';
import { Pickup } from '../../deployer/pickup/pickup';
import { WorkArea } from '../../deployer/storage/work-area';
import { Cluster, openRedis } from '../../farm/cluster-node';
import { ControlSocket } from '../../management/control/control-socket';
import { lockHome } from '../../management/control/home-lock';
import type { Realm } from '../../realm/realm';
import type { Jvm } from '../../regions/jvm/jvm';
import { NodeRegions } from '../../regions/node/node-region';
import { openSessionSocket } from '../../regions/node/session-socket';
import type { RegionDirectory } from '../../regions/region-directory';
import { chainOf } from '../../repository/chain';
import { Repository } from '../../repository/repository';
import type { Log } from '../../serviceability/log';
import type { DisposableStore } from '../../support/disposable-store';
import { makeFolder, removeTree } from '../../support/files';
import type { Installation } from '../../support/installation';
import { createSocketFolder, newSocketPath } from '../../support/sockets';
import type { Settings, StartOptions } from '../settings';
import { setUpContainer } from './container';
import { setUpDeployer, type DeployerComponents } from './deployer';
import { setUpJava } from './java';
import { openServiceability, type Serviceability } from './serviceability';

export interface StartupContext {
  readonly options: StartOptions;
  readonly settings: Settings;
  readonly installation: Installation;
  readonly log: Log;
  /** Takes what must be stopped; it stops them in reverse. */
  readonly resources: DisposableStore;
  /** Takes what is started later but must outlast the applications. */
  readonly lastResources: DisposableStore;
  readonly forceStop: AbortSignal;
  readonly onChange: () => void;
}

export interface Components extends Serviceability, DeployerComponents {
  readonly control: ControlSocket;
  readonly container: Container;
  readonly repository: Repository;
  readonly regions: RegionDirectory;
  readonly realm: Realm;
  readonly cluster?: Cluster;
  readonly jvm: Jvm;
  readonly pickup: Pickup;
}

/** Builds the parts in the order that they depend on each other. Nothing in `work` is touched before the claim. */
export async function assemble(startup: StartupContext): Promise<Components> {
  const { options, settings, installation, log, resources, forceStop, onChange } = startup;
  const { home, config, directories } = settings;

  const socketFolder = await createSocketFolder();
  resources.add(() => removeTree(socketFolder));
  const control = await takeControl(socketFolder, startup);

  const workArea = new WorkArea(directories.work, home);
  if (options.clean)
    await Promise.all([workArea.clean(), rm(indexFileIn(directories.work), { force: true })]);
  const serviceability = await openServiceability(startup);
  const main = log.as('main');
  main.write('SPKB0001I', {});
  for (const message of settings.messages) main.report(message);
  main.write('SPFF0001I', { directory: directories.dump });
  main.write('SPKE0000I', {});
  resources.add(() => startup.lastResources.dispose());

  const { container, realm } = setUpContainer(startup);

  const redis = await openRedis(startup);
  const { functions: sessions } = new Sessions(redis);
  const { jvmRoute } = config.servletContainer.servletContainer;
  const sessionSocket = { socketPath: newSocketPath(socketFolder), jvmRoute };
  resources.add(await openSessionSocket(sessionSocket.socketPath, sessions));

  const repository = openRepository(startup);
  const { deploymentTimeoutSeconds: startTimeoutSeconds } = config.deployer.deployer;
  const { regionAgent: agent, bundleHost, toolWrapper, spareRegion } = installation;
  const { stuckSeconds } = config.serviceability.deadlock;
  const opensInspector = options.debugPort !== undefined;
  const regions = new NodeRegions({
    agent,
    bundleHost,
    toolWrapper,
    spareRegion,
    socketFolder,
    startTimeoutSeconds,
    stuckSeconds,
    opensInspector,
    sessionSocket,
  });
  regions.directory.on('change', onChange).on('report', (event) => log.as('watchdog').report(event));
  if (config.deployer.deployer.spareRegion) regions.spare.open();
  resources.add(() => regions.spare.close());
  const java = setUpJava(startup, {
    ...serviceability,
    directory: regions.directory,
    realm,
    container,
    sessions,
  });
  const deploying = await setUpDeployer({
    settings,
    workArea,
    container,
    realm,
    repository,
    regions,
    jvm: java.jvm,
    servlets: java.servlets,
    trace: serviceability.trace,
    secrets: serviceability.secrets,
    log,
    resources,
    forceStop,
    onChange,
  });
  const { deployer } = deploying;
  resources.add(() => container.stopAccepting());

  // If it can't be made, pickup says so and keeps looking.
  await makeFolder(directories.pickup).catch(() => undefined);
  const pickup = new Pickup({ directory: directories.pickup, deployer, log: log.as('fs-watcher') });
  resources.add(() => pickup.stop());
  const cluster = redis && new Cluster(redis, deployer, deploying.modules, startup);
  resources.add(() => cluster?.leave());
  main.write('SPKE0001I', {});
  return {
    ...serviceability,
    control,
    container,
    repository,
    regions: regions.directory,
    realm,
    cluster,
    jvm: java.jvm,
    ...deploying,
    pickup,
  };
}

function indexFileIn(workDirectory: string): string {
  return path.join(workDirectory, 'repository', 'index.json');
}

function openRepository({ settings, log, resources, onChange }: StartupContext): Repository {
  const { home, config, directories } = settings;
  const logger = log.as('repository');
  const report = (warning: Message): void => logger.report(warning);
  const { chain, warnings } = chainOf(config.repository, home);
  warnings.forEach(report);
  const repository = new Repository({
    chain,
    limits: config.deployer.deployer.limits,
    report,
    cacheFile: indexFileIn(directories.work),
  });
  repository.on('change', onChange);
  resources.add(() => repository.close());
  repository.watch(logger.reportError);
  return repository;
}

async function takeControl(
  socketFolder: string,
  { options, settings, resources }: StartupContext,
): Promise<ControlSocket> {
  const control = new ControlSocket(socketFolder);
  await control.listen();
  resources.add(() => control.close());
  const giveUp = await lockHome(settings.home, {
    pid: process.pid,
    socketFolder,
    socketPath: control.socketPath,
    token: control.token,
    configDirectory: settings.directories.config,
    workDirectory: settings.directories.work,
    jmxPort: options.jmxport ?? settings.config.management.jolokia.port,
  });
  resources.add(giveUp);
  return control;
}
