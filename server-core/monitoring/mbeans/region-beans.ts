import { describeActivity, stackOf } from '../../api/activity';
import type { MBean } from '../../api/mbeans';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import type { ListedRegion } from '../../regions/region-directory';
import { beanName } from './bean-name';

export function regionBeans(regions: readonly ListedRegion[]): MBean[] {
  return regions.map(({ info: { name, version, pid, inspectorUrl, deadlock }, process }) =>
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
