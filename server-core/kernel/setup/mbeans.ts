import type { Act, ServerMethods } from '../../api/contract';
import type { MBean, MBeanEvent } from '../../api/mbeans';
import { MBeanServer } from '../../management/mbeans/mbean-server';
import { artifactBeans } from '../../monitoring/mbeans/artifact-beans';
import { connectorBeans } from '../../monitoring/mbeans/connector-beans';
import { deployerBean } from '../../monitoring/mbeans/deployer-bean';
import { dumpsBean, dumpWrittenEvent } from '../../monitoring/mbeans/dumps-bean';
import {
  delegateBean,
  kernelStatusBean,
  recoveryMonitorBean,
  shutdownBean,
} from '../../monitoring/mbeans/kernel-beans';
import { regionBeans } from '../../monitoring/mbeans/region-beans';
import { repositoryBeans } from '../../monitoring/mbeans/repository-beans';
import { traceBeans } from '../../monitoring/mbeans/trace-beans';
import type { StartupContext } from './context';
import type { Core } from './core';
import { inspectorUrlOf } from './inspector-url';

/** The server's own MBeans read the components directly, and change them only through `act`. */
export function setUpMBeans(
  { settings, log, runState, changes }: StartupContext,
  {
    deployer,
    modules,
    inventory,
    repository,
    container,
    regions,
    jvm,
    trace,
    dumps,
    managementResources,
  }: Core,
  act: Act<ServerMethods>,
): MBeanServer {
  const listOwnBeans = (): MBean[] => [
    deployerBean(deployer, act),
    shutdownBean(act),
    kernelStatusBean({ runState, home: settings.home, getInspectorUrl: () => inspectorUrlOf(settings) }),
    recoveryMonitorBean(deployer),
    delegateBean(),
    ...artifactBeans({ deployer, inventory, act }),
    ...repositoryBeans(repository, act),
    ...connectorBeans(container.connectors),
    ...regionBeans(regions.all),
    ...traceBeans(trace.loggers, act),
    dumpsBean(dumps.store, act),
  ];
  const mbeans = new MBeanServer({ own: listOwnBeans, hosted: () => modules.mbeans }, log.as('jmx'));
  managementResources.add(() => mbeans.close());

  const notify = (event: MBeanEvent): void => mbeans.notifications.add(event);
  changes.subscribe(mbeans.noteChange);
  trace.on('change', mbeans.noteChange);
  modules.broker.on('change', mbeans.noteChange).on('notification', notify);
  jvm.launcher.on('change', mbeans.noteChange).on('notification', notify);
  dumps.on('written', (dump) => notify(dumpWrittenEvent(dump)));
  return mbeans;
}
