import path from 'node:path';
import { writeHeapSnapshot } from 'node:v8';
import type { Message } from '../api/message';
import { describeActivity, stackOf, tally } from '../api/regions';
import type { StartupContext, Components } from '../kernel/setup/core';
import type { RegionDirectory } from '../regions/region-directory';
import { formatLogLine } from '../serviceability/log';
import { HIDDEN, isSecretName } from '../serviceability/secrets';

const LOG_LINES = 200;
const CORE_FRAMES = 30;

/** Says what goes into a dump, beside its summary. */
export function contributeToDumps(components: Components, { settings, log }: StartupContext): void {
  const { dumps, trace, deployer, modules, inventory, regions, secrets } = components;
  const { broker } = modules;
  dumps.contribute('stacks', () => gatherStacks(regions));
  dumps.contribute('trace', () => ({
    'trace.txt': trace.trickle.toString(),
    'log.txt': log
      .recent()
      .filter(({ code }) => code)
      .slice(-LOG_LINES)
      .map(formatLogLine)
      .join(''),
  }));
  dumps.contribute('wiring', (problem) => ({
    'wiring.json': {
      bundles: inventory.listBundles(),
      arriving: inventory.listArrivingBundles(),
      failed: failedWiringOf(problem),
    },
  }));
  dumps.contribute('applications', () => ({
    'applications.json': {
      applications: deployer.listApplications(),
      deployments: deployer.listDeployments(),
    },
    'services.json': modules.services,
  }));
  dumps.contribute('configuration', () => {
    const configurations = broker.configurations.map(({ pid, values }) => {
      secrets.add(Object.entries(values).flatMap(([key, value]) => (isSecretName(key) ? value : [])));
      return { pid, values };
    });
    const applications = deployer.listApplications().map(({ name, version }) => {
      const { env, memoryLimitMb } = deployer.lifecycle.settingsOf({ name, version });
      secrets.add(Object.values(env));
      return {
        name,
        version,
        memoryLimitMb,
        env: Object.fromEntries(Object.keys(env).map((each) => [each, HIDDEN])),
      };
    });
    return { 'config.json': { server: settings.config, configurations, applications } };
  });
  if (settings.config.serviceability.heapDump.enabled)
    dumps.addSnapshots = (folder) => snapshotHeaps(regions, folder);
}

function failedWiringOf(problem: Message | undefined): object | undefined {
  return problem?.problems && { ...problem.inserts, problems: problem.problems };
}

async function gatherStacks(regions: RegionDirectory): Promise<object> {
  const core = {
    pid: process.pid,
    stack: ownStack(),
    waitsOn: tally(process.getActiveResourcesInfo()),
    ...process.memoryUsage(),
  };
  const inspected = await Promise.all(
    regions.all.map(async ({ info, process }) => ({
      ...info,
      ...(await process.measure()),
      activity: await process.inspect(),
    })),
  );
  const paragraphs = [
    `The core, process ${core.pid}: writing this dump, and waiting on ${core.waitsOn.join(', ')}\n${core.stack}`,
    ...inspected.map(
      ({ name, version, pid, activity }) =>
        `${name} ${version}, process ${pid}: ${describeActivity(activity)}\n${stackOf(activity)}`,
    ),
  ];
  return {
    'stacks.txt': paragraphs.map((each) => `${each.trimEnd()}\n`).join('\n'),
    'stacks.json': { core, regions: inspected },
  };
}

/** It leads back to whatever reported the failure, which is more than ten frames up. */
function ownStack(): string {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = CORE_FRAMES;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return stack.split('\n').slice(2).join('\n');
}

async function snapshotHeaps(regions: RegionDirectory, folder: string): Promise<void> {
  for (const { info, process } of regions.all)
    await process.snapshotHeap(path.join(folder, `region-${info.pid}`));
  writeHeapSnapshot(path.join(folder, 'core.heapsnapshot'));
}
