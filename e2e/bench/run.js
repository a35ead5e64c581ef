// Node 20 does not run TypeScript, so Vite loads the benchmarks.
import path from 'node:path';
import { runnerImport } from 'vite';

await runnerImport(path.join(import.meta.dirname, 'main.ts'));
