import path from 'node:path';
import type { Settings } from '../../config/settings';
import type { Container } from '../../container/container';
import { createDeployer } from '../../deployer/create-deployer';
import type { Deployer } from '../../deployer/deployer';
import type { WorkArea } from '../../deployer/storage/work-area';
import { kinds } from '../../kinds';
import { launchSpecOfOlderRevision } from '../../kinds/older-revisions';
import { Preparer } from '../../kinds/preparer';
import { ModuleInventory } from '../../modules/module-inventory';
import { ModuleSystem } from '../../modules/module-system';
import type { MissingBundles } from '../../proposals/missing-bundles';
import type { Realm } from '../../realm/realm';
import type { Jvm } from '../../regions/jvm/jvm';
import type { NodeRegions } from '../../regions/node/node-region';
import type { Repository } from '../../repository/repository';
import { createRuntimes } from '../../runtimes';
import { ApplicationJvms } from '../../runtimes/common/application-jvms';
import type { ServletSettings } from '../../runtimes/common/java-application';
import { StaticWars } from '../../runtimes/common/static-wars';
import { RuntimeRegistry } from '../../runtimes/registry';
import { needsSharedJvm } from '../../runtimes/servlet/servlet-runtime';
import type { Log } from '../../serviceability/log';
import type { Secrets } from '../../serviceability/secrets';
import type { Trace } from '../../serviceability/trace';
import type { DisposableStore } from '../../support/disposable-store';
import type { Installation } from '../../support/installation';

export interface DeployerSetup {
  readonly settings: Settings;
  readonly installation: Pick<Installation, 'extSources'>;
  readonly workArea: WorkArea;
  readonly container: Container;
  readonly realm: Realm;
  readonly repository: Repository;
  readonly missingBundles: MissingBundles;
  readonly regions: NodeRegions;
  readonly jvm: Jvm;
  readonly servlets: ServletSettings;
  readonly trace: Trace;
  readonly secrets: Secrets;
  readonly log: Log;
  readonly resources: DisposableStore;
  readonly forceStop: AbortSignal;
  readonly onChange: () => void;
}

export interface DeployerComponents {
  readonly deployer: Deployer;
  readonly modules: ModuleSystem;
  readonly inventory: ModuleInventory;
  readonly typeLabels: Readonly<Record<string, string>>;
  /** The journal has a WAR that is to start in the shared JVM. */
  readonly recoversWar: boolean;
}

/** Joins the deployer to the kinds, the runtimes and the module system, none of which it imports. */
export async function setUpDeployer(setup: DeployerSetup): Promise<DeployerComponents> {
  const { settings, workArea, repository, regions, jvm, log, resources } = setup;
  const { home, config, directories } = settings;
  const {
    deploymentTimeoutSeconds,
    drainSeconds,
    settleSeconds,
    probationSeconds,
    handover,
    supervision,
    limits,
  } = config.deployer.deployer;

  // The work area opens first, since it moves a damaged journal aside together with the installed bundles.
  const journal = await workArea.open(log.as('deployer'), settings.isCleanStart);
  const { bundles: bundlesFolder, workDirectory } = workArea;
  const modules = await ModuleSystem.open({
    bundlesFolder,
    workDirectory,
    limits,
    repository,
    missingBundles: setup.missingBundles,
    regions,
    jvm,
    extSources: setup.installation.extSources,
  });
  resources.add(() => modules.close());

  const removeUnusedArchives = (): void =>
    void jvm.launcher.archives.keepOnly(deployer.listApplications().map(({ name }) => name));
  const libraryFolder = path.join(home, 'repository', 'libraries', 'usr');
  const deployer: Deployer = await createDeployer(journal, {
    workArea,
    kinds,
    preparer: new Preparer({ repository, libraryFolder, modules, regions, jvm }),
    readOlderRevision: launchSpecOfOlderRevision,
    runtimes: setUpRuntimes(setup, modules),
    graph: modules,
    routes: setup.container,
    dataRoot: directories.data,
    limits,
    startTimeoutSeconds: deploymentTimeoutSeconds,
    drainSeconds,
    settleSeconds,
    probationSeconds,
    handover,
    isCleanStart: settings.isCleanStart,
    supervision,
    ownFolders: [
      home,
      directories.work,
      directories.data,
      directories.logs,
      directories.trace,
      directories.dump,
    ],
    secrets: setup.secrets,
    log,
    onChange: setup.onChange,
    onUndeployed(name) {
      setup.servlets.sessionFiles.removeOf(name);
      removeUnusedArchives();
    },
    forceStop: setup.forceStop,
  });
  resources.add(() => deployer.stop());
  removeUnusedArchives();
  repository.on('change', () => deployer.onProvidersChanged());
  const inventory = new ModuleInventory(modules.wirings, () => deployer.listRevisions());
  const recoversWar =
    !settings.isCleanStart &&
    journal.applications.some(
      (record) => !record.isStopped && needsSharedJvm(record.launch, record.settings),
    );
  return { deployer, modules, inventory, typeLabels: kinds.typeLabels, recoversWar };
}

function setUpRuntimes(
  { settings, regions, jvm, servlets, realm, container, trace, log }: DeployerSetup,
  modules: ModuleSystem,
): RuntimeRegistry {
  const { deployer, serviceability } = settings.config;
  const startTimeoutSeconds = deployer.deployer.deploymentTimeoutSeconds;
  return new RuntimeRegistry(
    createRuntimes({
      regions,
      applicationJvms: new ApplicationJvms({
        jvm,
        servlets,
        startTimeoutSeconds,
        trace,
        log: log.as('deployer'),
      }),
      jvm,
      serverPorts: () => container.connectorInfo.map(({ port }) => port).filter((port) => port !== 0),
      staticWars: new StaticWars(settings.servletConfigDirectory, realm),
      modules,
      trace,
      log,
      startTimeoutSeconds,
      stuckSeconds: serviceability.deadlock.stuckSeconds,
    }),
  );
}
