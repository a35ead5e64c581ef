import { version } from '../../../package.json';
import { failure } from '../../api/failure';
import type { MBean } from '../../api/mbeans';
import { ObjectName } from '../../api/object-name';
import { pathOfUri } from '../../management/artifact-uri';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import { DELEGATE } from '../../management/mbeans/notifications';
import { beanName, type BeanDependencies } from './bean-dependencies';

const kernelStates = { starting: 'STARTING', open: 'STARTED', stopping: 'STOPPING' };

/** Those that dm Server's scripts and tools know. */
export function controlBeans(dependencies: BeanDependencies): MBean[] {
  const { act, getServer, deployer } = dependencies;
  const status = (): string => kernelStates[getServer().status];
  return [
    deployerBean(dependencies),
    defineMBean(beanName('Shutdown'), {
      description: 'Stops the server',
      operations: {
        shutdown: operation('Lets requests finish first', {}, 'void', () => act('shutdown', {})),
        immediateShutdown: operation('Waits for nothing', {}, 'void', () =>
          act('shutdown', { immediate: true }),
        ),
      },
    }),
    defineMBean(beanName('KernelStatus'), {
      description: "The server's own process",
      announced: { Status: status() },
      attributes: {
        Status: attribute('string', 'STARTING, STARTED or STOPPING', status),
        Home: attribute('string', "The server's home", () => getServer().home),
        Pid: attribute('integer', 'Its process id', () => process.pid),
        UptimeSeconds: attribute('number', 'Since the process began', () => process.uptime()),
        MemoryBytes: attribute('integer', 'Resident memory', () => process.memoryUsage.rss()),
        InspectorUrl: attribute(
          'string',
          'With -debug, where a debugger attaches',
          () => getServer().inspectorUrl,
        ),
      },
    }),
    defineMBean(beanName('RecoveryMonitor'), {
      description: 'The return of applications after a restart',
      announced: { RecoveryComplete: deployer.hasRecovered },
      attributes: {
        RecoveryComplete: attribute(
          'boolean',
          'Each has come back, or failed to',
          () => deployer.hasRecovered,
        ),
      },
    }),
    defineMBean(ObjectName.parse(DELEGATE), {
      description: 'Notifies of each bean that comes or goes',
      attributes: {
        ImplementationName: attribute('string', 'The product', () => 'dm Studio'),
        ImplementationVersion: attribute('string', 'Its version', () => version),
      },
    }),
  ];
}

function deployerBean({ act, deployer }: BeanDependencies): MBean {
  return defineMBean(beanName('Deployer'), {
    description: 'Deploys artifacts. A URI is file:..., or repository:type/name/version',
    operations: {
      deploy: operation('Returns once it runs', { uri: 'string' }, 'object', async ({ uri }) => {
        const { type, name, version } = await act('deploy', { path: await pathOfUri(uri, act) });
        return { type, symbolicName: name, version };
      }),
      undeploy: operation('Stops and removes it', { name: 'string', version: 'string' }, 'void', (target) =>
        act('undeploy', target),
      ),
      refresh: operation(
        'Reads one module of what came from the URI again',
        { uri: 'string', symbolicName: 'string' },
        'void',
        async ({ uri, symbolicName }) => {
          const path = await pathOfUri(uri, act);
          const application = deployer
            .listApplications()
            .find(({ source }) => source.kind === 'path' && source.path === path);
          if (!application) throw failure('SPDE0038E', { location: uri });
          return act('refresh', {
            name: application.name,
            version: application.version,
            module: symbolicName,
          });
        },
      ),
      refreshBundle: operation(
        'Reads a deployed bundle again',
        { name: 'string', version: 'string' },
        'void',
        (target) => act('refresh', { ...target, module: target.name }),
      ),
    },
  });
}
