import path from 'node:path';
import type { Container } from '../../container/container';
import { Deployer } from '../../deployer/deployer';
import type { WorkArea } from '../../deployer/storage/work-area';
import { ModuleInventory } from '../../modules/inspect/module-inventory';
import type { JavaOptions } from '../../modules/java/java-system';
import type { ModuleSystem } from '../../modules/module-system';
import { StaticWars } from '../../modules/static-wars';
import type { Realm } from '../../realm/realm';
import type { NodeRegions } from '../../regions/node/node-region';
import type { Repository } from '../../repository/repository';
import type { Log } from '../../serviceability/log';
import type { Secrets } from '../../serviceability/secrets';
import type { Trace } from '../../serviceability/trace';
import type { DisposableStore } from '../../support/disposable-store';
import type { Settings } from '../settings';

export interface DeployerSetup extends Pick<JavaOptions, 'jvm' | 'servlets'> {
  readonly settings: Settings;
  readonly workArea: WorkArea;
  readonly container: Container;
  readonly realm: Realm;
  readonly repository: Repository;
  readonly regions: NodeRegions;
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
}

export async function setUpDeployer(setup: DeployerSetup): Promise<DeployerComponents> {
  const { settings, realm, resources } = setup;
  const { home, config, directories } = settings;
  const { deploymentTimeoutSeconds, drainSeconds, supervision, limits } = config.deployer.deployer;
  const deployer = await Deployer.open({
    ...setup,
    staticWars: new StaticWars(settings.servletConfigDirectory, realm),
    libraryFolder: path.join(home, 'repository', 'libraries', 'usr'),
    ownFolders: [home, directories.work, directories.logs, directories.trace, directories.dump],
    startTimeoutSeconds: deploymentTimeoutSeconds,
    drainSeconds,
    supervision,
    stuckSeconds: config.serviceability.deadlock.stuckSeconds,
    limits,
  });
  resources.add(() => deployer.stop());
  const { modules } = deployer;
  return {
    deployer,
    modules,
    inventory: new ModuleInventory(modules, () => deployer.listRevisions()),
    typeLabels: {
      node: 'Node app',
      war: 'WAR',
      site: 'Static site',
      bundle: 'Bundle',
      par: 'PAR',
      plan: 'Plan',
      configuration: 'Configuration',
      library: 'Library',
    },
  };
}
