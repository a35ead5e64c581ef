import {
  contextPathsOf,
  hasSameNameAndVersion,
  isParOrPlan,
  locationOf,
  type ApplicationInfo,
  type Identity,
} from '../../api/application';
import { scopedNameOf, type BundleInfo } from '../../api/bundles';
import type { Act, ServerMethods } from '../../api/contract';
import type { MBean } from '../../api/mbeans';
import type { ObjectName } from '../../api/object-name';
import type { Deployer } from '../../deployer/deployer';
import { attribute, defineMBean, operation, type Attribute } from '../../management/mbeans/definition';
import type { ModuleInventory } from '../../modules/module-inventory';
import { beanName } from './bean-name';

interface ArtifactBeanDependencies {
  readonly deployer: Pick<Deployer, 'listApplications'>;
  readonly inventory: Pick<ModuleInventory, 'listBundles' | 'traitsOf'>;
  readonly act: Act<ServerMethods>;
}

/** An MBean for each application, each member of a PAR or plan, and each bundle installed as a dependency. */
export function artifactBeans({ deployer, inventory, act }: ArtifactBeanDependencies): MBean[] {
  const applications = deployer.listApplications();
  const bundles = inventory.listBundles();
  const ownerOf = ({ owner }: BundleInfo): ApplicationInfo | undefined =>
    applications.find((each) => hasSameNameAndVersion(owner, each));
  const membersAndDependencies = bundles.filter(({ owner }) => !owner || isParOrPlan(owner));
  return [
    ...applications.map((application) => applicationBean(application, inventory, act)),
    ...membersAndDependencies.map((bundle) => bundleBean(bundle, ownerOf(bundle), act)),
  ];
}

function nameOf({ type, name, version }: Identity): ObjectName {
  return beanName('Model', { 'artifact-type': type, name, version });
}

function identityAttributes({ type, name, version }: Identity, state: string): Record<string, Attribute> {
  return {
    Type: attribute('string', 'Its kind', () => type),
    Name: attribute('string', 'Its name', () => name),
    Version: attribute('string', 'Its version', () => version),
    State: attribute('string', 'ACTIVE, STARTING, STOPPED, RESTARTING or FAILED', () => state),
  };
}

function applicationBean(
  application: ApplicationInfo,
  inventory: Pick<ModuleInventory, 'traitsOf'>,
  act: Act<ServerMethods>,
): MBean {
  const { name, version, state, origin, source, deployedAt, revisions, dependants, modules } = application;
  const target = { name, version };
  const traits = {
    Scoped: attribute(
      'boolean',
      'Its packages and services are its own',
      () => inventory.traitsOf(target).isScoped,
    ),
    Atomic: attribute('boolean', 'It starts whole or not at all', () => inventory.traitsOf(target).isAtomic),
  };
  const refresh = async (): Promise<boolean> => {
    if (source.kind === 'path') await act('deploy', { path: source.path });
    return source.kind === 'path';
  };
  return defineMBean(nameOf(application), {
    description: 'An application',
    announced: { State: state, Revision: revisions[0]?.number ?? 1 },
    attributes: {
      ...identityAttributes(application, state),
      Revision: attribute('integer', 'The number of the one that is current', () => revisions[0]?.number),
      ContextPaths: attribute('list', 'Where it is served', () => contextPathsOf(application)),
      Modules: attribute('list', 'The names of its modules', () => modules.map((module) => module.name)),
      Dependents: attribute('list', 'The applications that are wired to it', () =>
        dependants.map((each) => nameOf(each).toString()),
      ),
      Properties: attribute('object', 'Where it came from, and when', () => ({
        origin,
        source: locationOf(source),
        deployedAt,
      })),
      ...(isParOrPlan(application) ? traits : {}),
    },
    operations: {
      start: operation('Starts it', {}, 'void', () => act('startApplication', target)),
      stop: operation('Stops it', {}, 'void', () => act('stopApplication', target)),
      restart: operation('Starts it afresh, and switches', {}, 'void', () =>
        act('restartApplication', target),
      ),
      refresh: operation(
        'Deploys its source again; false for an upload, which has none',
        {},
        'boolean',
        refresh,
      ),
      rollback: operation('Returns to the revision that ran before', {}, 'void', () =>
        act('rollback', target),
      ),
      uninstall: operation('Undeploys it', {}, 'void', () => act('undeploy', target)),
    },
  });
}

function bundleBean(bundle: BundleInfo, owner: ApplicationInfo | undefined, act: Act<ServerMethods>): MBean {
  const { name, version, origin, exports, wires } = bundle;
  const identity = { type: 'bundle', name: scopedNameOf(bundle), version };
  const hasFailed = owner?.modules.some((module) => module.name === name && module.problem);
  const state = hasFailed ? 'FAILED' : (owner?.state ?? 'ACTIVE');
  return defineMBean(nameOf(identity), {
    description: owner ? `A member of ${owner.name}` : 'A bundle that others need',
    announced: { State: state },
    attributes: {
      ...identityAttributes(identity, state),
      Properties: attribute('object', 'Where it came from', () => ({ source: origin })),
      Exports: attribute('list', 'Its packages', () => exports),
      Wires: attribute('list', 'What it imports, and from whom', () => wires),
    },
    operations: owner && {
      refresh: operation('Reads it again from its source', {}, 'boolean', async () =>
        Boolean(await act('refresh', { name: owner.name, version: owner.version, module: name })),
      ),
    },
  });
}
