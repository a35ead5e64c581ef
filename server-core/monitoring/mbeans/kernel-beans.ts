/** The MBeans of the server itself, under the names that dm Server's scripts and tools know. */
import { version } from '../../../package.json';
import type { Act, ServerMethods } from '../../api/contract';
import type { MBean } from '../../api/mbeans';
import { ObjectName } from '../../api/object-name';
import type { ServerInfo } from '../../api/server-state';
import type { Deployer } from '../../deployer/deployer';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import { DELEGATE } from '../../management/mbeans/notifications';
import { beanName } from './bean-name';

const kernelStates = { starting: 'STARTING', open: 'STARTED', stopping: 'STOPPING' };

interface KernelStatusSources {
  readonly runState: Pick<ServerInfo, 'status'>;
  readonly home: string;
  readonly getInspectorUrl: () => string | undefined;
}

export function shutdownBean(act: Act<ServerMethods>): MBean {
  return defineMBean(beanName('Shutdown'), {
    description: 'Stops the server',
    operations: {
      shutdown: operation('Lets requests finish first', {}, 'void', () => act('shutdown', {})),
      immediateShutdown: operation('Waits for nothing', {}, 'void', () =>
        act('shutdown', { immediate: true }),
      ),
    },
  });
}

export function kernelStatusBean({ runState, home, getInspectorUrl }: KernelStatusSources): MBean {
  const status = (): string => kernelStates[runState.status];
  return defineMBean(beanName('KernelStatus'), {
    description: "The server's own process",
    announced: { Status: status() },
    attributes: {
      Status: attribute('string', 'STARTING, STARTED or STOPPING', status),
      Home: attribute('string', "The server's home", () => home),
      Pid: attribute('integer', 'Its process id', () => process.pid),
      UptimeSeconds: attribute('number', 'Since the process began', () => process.uptime()),
      MemoryBytes: attribute('integer', 'Resident memory', () => process.memoryUsage.rss()),
      InspectorUrl: attribute('string', 'With -debug, where a debugger attaches', getInspectorUrl),
    },
  });
}

export function recoveryMonitorBean(deployer: Pick<Deployer, 'hasRecovered'>): MBean {
  return defineMBean(beanName('RecoveryMonitor'), {
    description: 'The return of applications after a restart',
    announced: { RecoveryComplete: deployer.hasRecovered },
    attributes: {
      RecoveryComplete: attribute('boolean', 'Each has come back, or failed to', () => deployer.hasRecovered),
    },
  });
}

export function delegateBean(): MBean {
  return defineMBean(ObjectName.parse(DELEGATE), {
    description: 'Notifies of each bean that comes or goes',
    attributes: {
      ImplementationName: attribute('string', 'The product', () => 'dm Studio'),
      ImplementationVersion: attribute('string', 'Its version', () => version),
    },
  });
}
