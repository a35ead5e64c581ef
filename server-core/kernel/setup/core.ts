import { rm } from 'node:fs/promises';
import type { Container } from '../../container/container';
import type { Deployer } from '../../deployer/deployer';
import { Pickup } from '../../deployer/pickup/pickup';
import { WorkArea } from '../../deployer/storage/work-area';
import type { ControlSocket } from '../../management/control/control-socket';
import { MissingBundles } from '../../proposals/missing-bundles';
import type { Realm } from '../../realm/realm';
import type { Jvm } from '../../regions/jvm/jvm';
import type { RegionDirectory } from '../../regions/region-directory';
import type { Dumps } from '../../serviceability/dumps';
import type { Secrets } from '../../serviceability/secrets';
import type { Trace } from '../../serviceability/trace';
import type { DisposableStore } from '../../support/disposable-store';
import { makeFolder, removeTree } from '../../support/files';
import { createSocketFolder } from '../../support/sockets';
import { openRedis, setUpCluster, type Cluster } from './cluster';
import { setUpContainer } from './container';
import type { StartupContext } from './context';
import { openControlSocket } from './control-socket';
import { setUpDeployer, type DeployerComponents } from './deployer';
import { jvmCacheIn, setUpJava } from './java';
import { setUpNodeRegions } from './regions';
import { openRepository, repositoryIndexIn, type RepositoryComponents } from './repository';
import { openServiceability } from './serviceability';
import { openSessions } from './sessions';

/** The components that run applications. Management and the API are built on top of them. */
export interface Core extends RepositoryComponents, DeployerComponents {
  readonly controlSocket: ControlSocket;
  readonly trace: Trace;
  readonly dumps: Dumps;
  readonly secrets: Secrets;
  /** Disposed of after the applications have stopped, so that a client can watch a stop, or force it. */
  readonly managementResources: DisposableStore;
  readonly container: Container;
  readonly realm: Realm;
  readonly regions: RegionDirectory;
  readonly jvm: Jvm;
  readonly pickup: Pickup;
  readonly cluster?: Cluster;
}

/** Builds each component after those that it depends on. The server stops them in the reverse order. */
export async function setUpCore(context: StartupContext): Promise<Core> {
  const { settings, log, resources, runState, changes } = context;
  const { home, directories } = settings;
  const main = log.as('main');

  const socketFolder = await createSocketFolder();
  resources.add(() => removeTree(socketFolder));
  const controlSocket = await openControlSocket(context, socketFolder);

  // The home is locked now, so no other server is using the work area.
  const workArea = new WorkArea(directories.work, home, [
    ...[directories.config, directories.data, directories.logs, directories.trace, directories.dump],
    ...[settings.servletConfigDirectory, settings.accessLogDirectory],
  ]);
  if (settings.isCleanStart) {
    await rm(repositoryIndexIn(directories.work), { force: true });
    await removeTree(jvmCacheIn(directories.work)).catch(() => undefined);
  }

  const { trace, dumps, secrets } = await openServiceability(context);
  main.write('SPKB0001I', {});
  for (const message of settings.messages) main.report(message);
  main.write('SPFF0001I', { directory: directories.dump });
  main.write('SPKE0000I', {});
  const managementResources = resources.addStore();

  const { container, realm } = setUpContainer(context);
  const redis = await openRedis(context);
  const { sessions, sessionSocket } = await openSessions(context, redis, socketFolder);
  const { repository, writer, finder } = openRepository(context);
  const nodeRegions = setUpNodeRegions(context, { socketFolder, sessionSocket });
  const regions = nodeRegions.directory;
  const { jvm, servlets } = setUpJava(context, { regions, trace, realm, container, sessions });
  const { deployer, modules, inventory, typeLabels, recoversWar } = await setUpDeployer({
    settings,
    installation: context.installation,
    workArea,
    container,
    realm,
    repository,
    missingBundles: new MissingBundles(finder, writer, settings.config.deployer.deployer.limits),
    regions: nodeRegions,
    jvm,
    servlets,
    trace,
    secrets,
    log,
    resources,
    forceStop: runState.forceStop,
    onChange: changes.notify,
  });
  // Added after the deployer, so that the ports refuse new requests before the applications stop.
  resources.add(() => container.stopAccepting());

  const pickup = await setUpPickup(context, deployer);
  const cluster = redis && setUpCluster(context, { redis, deployer, modules });
  main.write('SPKE0001I', {});

  return {
    controlSocket,
    trace,
    dumps,
    secrets,
    managementResources,
    container,
    realm,
    repository,
    writer,
    finder,
    regions,
    jvm,
    deployer,
    modules,
    inventory,
    typeLabels,
    recoversWar,
    pickup,
    cluster,
  };
}

async function setUpPickup(
  { settings, log, resources }: StartupContext,
  deployer: Deployer,
): Promise<Pickup> {
  const directory = settings.directories.pickup;
  // If the folder can't be made, Pickup reports that and keeps checking for it.
  await makeFolder(directory).catch(() => undefined);
  const pickup = new Pickup({ directory, deployer, log: log.as('fs-watcher') });
  resources.add(() => pickup.stop());
  return pickup;
}
