/** Times `dm-studio resolve` beside Equinox on the same jars, and ends with 1 if a target is missed. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { manifestText } from '../support/bundles';
import { makeTemporaryFolder, writeFiles } from '../support/files';
import { cliScript } from '../support/programs';
import { writeBundleTree, writeJar, type BundleTree } from './bundle-tree';

const ROUNDS = 7;
const LONGEST_RUN_MS = 120_000;
/** Without it the JVM never ends. It also spares Equinox its shutdown. */
const END_ONCE_STARTED = '-Dosgi.framework.activeThreadType=daemon';
const EQUINOX = process.env.EQUINOX_JAR ?? '/usr/share/java/eclipse-osgi.jar';
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

interface Run {
  readonly seconds: number;
  readonly isResolved: boolean;
  readonly megabytes?: number;
}

function timed(
  command: string,
  args: string[],
): { seconds: number; stdout: string; stderr: string; status: number | null } {
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: LONGEST_RUN_MS,
  });
  if (error) throw error;
  return { seconds: (performance.now() - start) / 1000, stdout, stderr, status };
}

function runOurs({ root, repository, packages }: BundleTree): Run {
  const { seconds, stdout, stderr } = timed(process.execPath, [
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
    seconds,
    isResolved: resolved && wires.length >= packages,
    megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024,
  };
}

/** Its own launcher installs the jars by reference, which spares it a copy, then resolves and starts the root. */
function runEquinox({ folder, jars, root }: BundleTree): Run {
  const reference = (jar: string): string => `reference:${pathToFileURL(jar).href}`;
  const settings = [
    `osgi.bundles=${[...jars.map(reference), `${reference(root)}@start`].join()}`,
    'eclipse.ignoreApp=true',
    'eclipse.consoleLog=true',
  ];
  const configuration = writeFiles(mkdtempSync(path.join(folder, 'equinox-')), {
    'config.ini': settings.join('\n'),
  });
  const { seconds, stdout, stderr, status } = timed('java', [
    END_ONCE_STARTED,
    '-jar',
    EQUINOX,
    '-configuration',
    configuration,
  ]);
  return { seconds, isResolved: status === 0 && !/!ENTRY|Exception/.test(stdout + stderr) };
}

/** The rounds are interleaved, so that a change in the machine's load falls on all alike. */
function medians<Name extends string>(contestants: Record<Name, () => Run>): Record<Name, Run> {
  const entries = Object.entries<() => Run>(contestants).map(([name, run]) => ({
    name,
    run,
    runs: [] as Run[],
  }));
  for (let round = 1; round <= ROUNDS; round++) {
    console.error(`Round ${round} of ${ROUNDS}`);
    for (const { run, runs } of entries) runs.push(run());
  }
  const rows = entries.map(({ name, runs }) => {
    if (!runs.every(({ isResolved }) => isResolved)) throw new Error(`${name} did not resolve.`);
    return [name, runs.sort((one, other) => one.seconds - other.seconds)[Math.floor(ROUNDS / 2)]];
  });
  return Object.fromEntries(rows) as Record<Name, Run>;
}

async function benchmark(folder: string): Promise<boolean> {
  const empty = await writeBundleTree(path.join(folder, 'empty'), 0);
  const small = await writeBundleTree(path.join(folder, 'small'), 2000);
  const pinned = await writeBundleTree(path.join(folder, 'pinned'), 2000, true);
  const large = await writeBundleTree(path.join(folder, 'large'), 20_000);
  const hopeless = {
    ...empty,
    root: await writeJar(
      path.join(folder, 'hopeless.jar'),
      manifestText('app', { 'Import-Package': 'gone' }),
    ),
  };
  if (runEquinox(hopeless).isResolved || runOurs(hopeless).isResolved)
    throw new Error('A failure to resolve would go unnoticed.');

  const runs = medians({
    'dm Studio, 0': () => runOurs(empty),
    'Equinox, 0': () => runEquinox(empty),
    'dm Studio, 2,000': () => runOurs(small),
    'Equinox, 2,000': () => runEquinox(small),
    'dm Studio, 2,000 pinned': () => runOurs(pinned),
    'Equinox, 2,000 pinned': () => runEquinox(pinned),
    'dm Studio, 20,000': () => runOurs(large),
  });
  console.log(
    `${os.availableParallelism()} cores, ${os.cpus()[0]?.model}, Node ${process.version}; medians of ${ROUNDS}`,
  );
  for (const [name, { seconds, megabytes }] of Object.entries(runs))
    console.log(
      `${name.padEnd(26)}${seconds.toFixed(2)} s${megabytes ? `  ${Math.round(megabytes)} MB` : ''}`,
    );

  // Each program's start-up, measured with no bundles, is taken off.
  const ours = (name: keyof typeof runs): number => runs[name].seconds - runs['dm Studio, 0'].seconds;
  const theirs = (name: keyof typeof runs): number => runs[name].seconds - runs['Equinox, 0'].seconds;
  const targets = [
    ['2,000, beside Equinox', ours('dm Studio, 2,000') / theirs('Equinox, 2,000'), 0.5],
    ['2,000 pinned, beside Equinox', ours('dm Studio, 2,000 pinned') / theirs('Equinox, 2,000 pinned'), 0.5],
    ['20,000, beside 2,000', ours('dm Studio, 20,000') / ours('dm Studio, 2,000'), 12],
    ['20,000, peak memory in GB', (runs['dm Studio, 20,000'].megabytes ?? NaN) / 1024, 1],
  ] as const;
  for (const [name, value, most] of targets)
    console.log(
      `${name.padEnd(32)}${value.toFixed(2)}  (at most ${most}: ${value <= most ? 'met' : 'MISSED'})`,
    );
  return targets.every(([, value, most]) => value <= most);
}

if (!existsSync(EQUINOX))
  throw new Error(`There is no Equinox at ${EQUINOX}. Install libeclipse-osgi-java, or set EQUINOX_JAR.`);
const folder = makeTemporaryFolder();
try {
  if (!(await benchmark(folder))) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
