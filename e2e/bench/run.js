// Node 20 does not run TypeScript, so Vite loads the benchmark.
import path from 'node:path';
import { runnerImport } from 'vite';

await runnerImport(path.join(import.meta.dirname, 'resolver.ts'));
