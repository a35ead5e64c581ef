import path from 'node:path';
import { writeHeapSnapshot } from 'node:v8';
import { describeActivity, stackOf, tally } from '../api/activity';
import type { Message } from '../api/message';
import type { Deployer } from '../deployer/deployer';
import type { Lifecycle } from '../deployer/lifecycle';
import type { ModuleInventory } from '../modules/module-inventory';
import type { ModuleSystem } from '../modules/module-system';
import type { RegionDirectory } from '../regions/region-directory';
import type { Dumps } from '../serviceability/dumps';
import { formatLogLine, type Log } from '../serviceability/log';
import { HIDDEN, isSecretName, type Secrets } from '../serviceability/secrets';
import type { Trace } from '../serviceability/trace';

const LOG_LINES = 200;
const CORE_FRAMES = 30;

interface DumpSources {
  readonly regions: Pick<RegionDirectory, 'all'>;
  readonly trace: Pick<Trace, 'trickle'>;
  readonly log: Pick<Log, 'recent'>;
  readonly inventory: Pick<ModuleInventory, 'listBundles' | 'listArrivingBundles'>;
  readonly deployer: Pick<Deployer, 'listApplications' | 'listDeployments'>;
  readonly lifecycle: Pick<Lifecycle, 'settingsOf'>;
  readonly modules: Pick<ModuleSystem, 'services'>;
  readonly broker: Pick<ModuleSystem['broker'], 'configurations'>;
  readonly secrets: Pick<Secrets, 'add'>;
  readonly serverConfig: object;
  readonly includesHeaps: boolean;
}

/** Declares the files that go into every dump, beside its summary. */
export function contributeToDumps(
  dumps: Pick<Dumps, 'contribute' | 'addSnapshots'>,
  {
    regions,
    trace,
    log,
    inventory,
    deployer,
    lifecycle,
    modules,
    broker,
    secrets,
    serverConfig,
    includesHeaps,
  }: DumpSources,
): void {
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
      const { env, memoryLimitMb } = lifecycle.settingsOf({ name, version });
      secrets.add(Object.values(env));
      return {
        name,
        version,
        memoryLimitMb,
        env: Object.fromEntries(Object.keys(env).map((each) => [each, HIDDEN])),
      };
    });
    return { 'config.json': { server: serverConfig, configurations, applications } };
  });
  if (includesHeaps) dumps.addSnapshots = (folder) => snapshotHeaps(regions, folder);
}

function failedWiringOf(problem: Message | undefined): object | undefined {
  return problem?.problems && { ...problem.inserts, problems: problem.problems, proposal: problem.proposal };
}

async function gatherStacks(regions: DumpSources['regions']): Promise<object> {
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

/** A longer stack than V8's ten frames, so that it reaches the code that reported the failure. */
function ownStack(): string {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = CORE_FRAMES;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return stack.split('\n').slice(2).join('\n');
}

async function snapshotHeaps(regions: DumpSources['regions'], folder: string): Promise<void> {
  for (const { info, process } of regions.all)
    await process.snapshotHeap(path.join(folder, `region-${info.pid}`));
  writeHeapSnapshot(path.join(folder, 'core.heapsnapshot'));
}
