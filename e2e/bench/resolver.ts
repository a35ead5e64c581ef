/** Times `dm-studio resolve` beside Equinox on the same jars. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { classPathOf } from '../../server-core/regions/jvm/compile';
import { manifestText } from '../support/bundles';
import { writeFiles } from '../support/files';
import { javaRuntime } from '../support/java';
import { cliScript } from '../support/programs';
import { writeBundleTree, writeJar, type BundleTree } from './support/bundle-tree';
import { inTurns, median } from './support/measuring';
import type { Benchmark, Result } from './support/results';

const LONGEST_RUN_MS = 120_000;
/** Without this option the JVM never ends. The option also spares Equinox its shutdown. */
const END_ONCE_STARTED = '-Dosgi.framework.activeThreadType=daemon';
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

interface Run {
  readonly milliseconds: number;
  readonly isResolved: boolean;
  readonly megabytes?: number;
}

function timed(
  command: string,
  args: string[],
): { milliseconds: number; stdout: string; stderr: string; status: number | null } {
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: LONGEST_RUN_MS,
  });
  if (error) throw error;
  return { milliseconds: performance.now() - start, stdout, stderr, status };
}

function runOurs({ root, repository, packages }: BundleTree): Run {
  const { milliseconds, stdout, stderr } = timed(process.execPath, [
    '--import',
    PRINT_PEAK,
    cliScript,
    'resolve',
    root,
    '--repository',
    repository,
    '--json',
  ]);
  const { resolved, wires } = JSON.parse(stdout) as { resolved: boolean; wires: unknown[] };
  return {
    milliseconds,
    isResolved: resolved && wires.length >= packages,
    megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024,
  };
}

/** Equinox's own launcher installs the jars by reference, which spares it a copy, then resolves and starts the root. */
function runEquinox(equinox: string, { folder, jars, root }: BundleTree): Run {
  const reference = (jar: string): string => `reference:${pathToFileURL(jar).href}`;
  const settings = [
    `osgi.bundles=${[...jars.map(reference), `${reference(root)}@start`].join()}`,
    'eclipse.ignoreApp=true',
    'eclipse.consoleLog=true',
  ];
  const configuration = writeFiles(mkdtempSync(path.join(folder, 'equinox-')), {
    'config.ini': settings.join('\n'),
  });
  const { milliseconds, stdout, stderr, status } = timed('java', [
    END_ONCE_STARTED,
    '-jar',
    equinox,
    '-configuration',
    configuration,
  ]);
  return { milliseconds, isResolved: status === 0 && !/!ENTRY|Exception/.test(stdout + stderr) };
}

export const resolver: Benchmark = async ({ folder }) => {
  const equinox = classPathOf((await javaRuntime()).runtime, 'osgi').at(-1)!;
  const empty = await writeBundleTree(path.join(folder, 'empty'), 0);
  const small = await writeBundleTree(path.join(folder, 'small'), 2000);
  const pinned = await writeBundleTree(path.join(folder, 'pinned'), 2000, true);
  const large = await writeBundleTree(path.join(folder, 'large'), 20_000);
  const lacking = manifestText('app', { 'Import-Package': 'gone' });
  const hopeless = { ...empty, root: await writeJar(path.join(folder, 'hopeless.jar'), lacking) };
  if (runEquinox(equinox, hopeless).isResolved || runOurs(hopeless).isResolved)
    throw new Error('A failure to resolve would go unnoticed.');

  const runs = await inTurns(
    { rounds: 7, warmUps: 0 },
    {
      'ours, empty': () => runOurs(empty),
      'theirs, empty': () => runEquinox(equinox, empty),
      'ours, small': () => runOurs(small),
      'theirs, small': () => runEquinox(equinox, small),
      'ours, pinned': () => runOurs(pinned),
      'theirs, pinned': () => runEquinox(equinox, pinned),
      'ours, large': () => runOurs(large),
    },
  );
  for (const [name, each] of Object.entries(runs))
    if (!each.every(({ isResolved }) => isResolved)) throw new Error(`'${name}' did not resolve.`);
  const timeOf = (name: keyof typeof runs) => median(runs[name].map(({ milliseconds }) => milliseconds));
  // Each program's start-up, measured with no bundles, is taken off.
  const ours = (tree: 'small' | 'pinned' | 'large') => timeOf(`ours, ${tree}`) - timeOf('ours, empty');
  const besideEquinox = (measure: string, tree: 'small' | 'pinned'): Result => ({
    measure,
    unit: 'ms',
    ours: ours(tree),
    peer: ['Equinox 3.24', timeOf(`theirs, ${tree}`) - timeOf('theirs, empty')],
    atMost: 0.5,
  });
  const peak = median(runs['ours, large'].map(({ megabytes }) => megabytes!));
  return [
    besideEquinox('Index and resolve 2,000 bundles', 'small'),
    besideEquinox('2,000 bundles, pinned', 'pinned'),
    {
      measure: '20,000 bundles',
      unit: 'ms',
      ours: ours('large'),
      peer: ['2,000', ours('small')],
      atMost: 12,
    },
    { measure: '20,000 bundles, peak memory', unit: 'MB', ours: peak, atMost: 1024 },
  ];
};
