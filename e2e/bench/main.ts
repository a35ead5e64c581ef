/** Runs the benchmarks that are named, or all, and ends with 1 if a target is missed. */
import { rmSync } from 'node:fs';
import os from 'node:os';
import { DisposableStore } from '../../server-core/support/disposable-store';
import { makeTemporaryFolder } from '../support/files';
import { deployExpress } from './express';
import { handover } from './handover';
import { dropJar, restartJar } from './jar';
import { launch } from './launch';
import { proxy } from './proxy';
import { resolver } from './resolver';
import { restart } from './restart';
import { scale } from './scale';
import { serving } from './serving';
import { start } from './start';
import { studio } from './studio';
import { isMet, tableOf, type Benchmark, type Result } from './support/results';
import { trace } from './trace';
import { wars } from './wars';
import { watch } from './watch';

const benchmarks: Record<string, Benchmark> = {
  start,
  express: deployExpress,
  wars,
  restart,
  jar: dropJar,
  'jar-restart': restartJar,
  handover,
  watch,
  proxy,
  serving,
  resolver,
  launch,
  scale,
  trace,
  studio,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) throw new Error(`'${unknown}' is not one of ${Object.keys(benchmarks).join(', ')}.`);

const results: Result[] = [];
for (const name of names) {
  console.error(`Measuring ${name}`);
  const [folder, resources] = [makeTemporaryFolder(), new DisposableStore(console.error)];
  try {
    results.push(...(await benchmarks[name]!({ folder, resources })));
  } catch (error) {
    // A missing peer should not cost the other figures.
    console.error(`The benchmark '${name}' failed:`, error);
    process.exitCode = 1;
  } finally {
    await resources.dispose();
    rmSync(folder, { recursive: true, force: true });
  }
}
console.log(`\n${os.availableParallelism()} cores, ${os.cpus()[0]?.model}, Node ${process.version}\n`);
console.log(tableOf(results));
if (!results.every(isMet)) process.exitCode = 1;
