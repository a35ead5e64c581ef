import type { MBean } from '../../api/mbeans';
import { describeActivity, stackOf } from '../../api/regions';
import type { RepositoryItem } from '../../api/repository';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import { beanName, type BeanDependencies } from './bean-dependencies';

export function repositoryBeans({ repository, act }: BeanDependencies): MBean[] {
  return repository.chain.map(({ name, pattern }) => {
    const items = async (): Promise<RepositoryItem[]> =>
      (await act('listRepository', {})).filter((item) => item.repository === name);
    return defineMBean(beanName('Repository', { name }), {
      description: 'One repository of the chain',
      attributes: {
        Directory: attribute('string', 'Where its search starts', () => pattern.root),
        ArtifactCount: attribute(
          'integer',
          'Those that count, so no duplicates',
          async () => (await items()).length,
        ),
        Artifacts: attribute('list', 'Their types, names, versions and paths', items),
      },
      operations: { forceCheck: operation('Looks for changes now', {}, 'void', () => repository.current()) },
    });
  });
}

export function connectorBeans({ container }: BeanDependencies): MBean[] {
  return container.connectors.map((connector) => {
    const { protocol, port, url } = connector.info;
    return defineMBean(beanName('Connector', { name: `${protocol}-${port}` }), {
      description: `An ${protocol.toUpperCase()} port`,
      announced: { Open: url !== undefined },
      attributes: {
        Port: attribute('integer', 'Its number', () => port),
        Open: attribute('boolean', 'It takes connections', () => url !== undefined),
        Url: attribute('string', 'Its address', () => url),
        ConnectionCount: attribute('integer', 'Those that are open', () => connector.connections.count),
        QueuedCount: attribute(
          'integer',
          'Requests that wait because of maxThreads',
          () => connector.limiter.queued,
        ),
        RequestCount: attribute('integer', 'Since the server started', () => connector.requestCount),
      },
    });
  });
}

export function regionBeans({ regions }: BeanDependencies): MBean[] {
  return regions.all.map(({ info: { name, version, pid, inspectorUrl, deadlock }, process }) =>
    defineMBean(beanName('Region', { name, pid }), {
      description: "A process that runs an application's code",
      announced: { Stuck: deadlock !== undefined },
      attributes: {
        Name: attribute('string', "Its application's, or its bundle's", () => name),
        Version: attribute('string', "Its application's, or its bundle's", () => version),
        Pid: attribute('integer', 'Its process id', () => pid),
        MemoryBytes: attribute(
          'integer',
          'Resident memory',
          async () => (await process.measure())?.memoryBytes,
        ),
        CpuSeconds: attribute(
          'number',
          'Processor time so far',
          async () => (await process.measure())?.cpuSeconds,
        ),
        Stuck: attribute('boolean', 'Its event loop has stopped turning', () => deadlock !== undefined),
        InspectorUrl: attribute('string', 'With -debug, where a debugger attaches', () => inspectorUrl),
      },
      operations: {
        stack: operation('What it is doing now', {}, 'string', async () => {
          const activity = await process.inspect();
          return `${describeActivity(activity)}\n${stackOf(activity)}`.trimEnd();
        }),
      },
    }),
  );
}
