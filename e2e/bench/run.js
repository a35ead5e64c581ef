// Runs the benchmarks that are named, or all. Node 20 does not run TypeScript, so Vite loads them.
import path from 'node:path';
import { runnerImport } from 'vite';

const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : ['resolver', 'trace', 'studio', 'proxy'])
  await runnerImport(path.join(import.meta.dirname, `${name}.ts`));
