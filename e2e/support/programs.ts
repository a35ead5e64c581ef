import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { projectRoot } from './files';

export const cliScript = path.join(projectRoot, 'dist/cli/dm-studio.cjs');
export const launchScript = path.join(projectRoot, 'dist/cli/launch.cjs');

export function startProgram(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (chunk) => (printed.stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk) => (printed.stderr += chunk));
  const ended = once(child, 'close').then(([status]) => ({ status: status as number | null, ...printed }));
  return {
    child,
    printed,
    ended,
    /** Waits for standard output to match, and fails if the program ends first. */
    async untilPrinted(pattern: RegExp) {
      for (;;) {
        const match = pattern.exec(printed.stdout);
        if (match) return match;
        const hasEnded = await Promise.race([
          once(child.stdout, 'data').then(() => false),
          ended.then(() => true),
        ]);
        if (hasEnded && !pattern.test(printed.stdout)) {
          throw new Error(`Ended without printing ${pattern}:\n${printed.stdout}${printed.stderr}`);
        }
      }
    },
    async stop() {
      child.kill();
      await ended;
    },
  };
}

export function runCli(args: string[], options?: SpawnOptions) {
  return startProgram(process.execPath, [cliScript, ...args], options).ended;
}

export async function portOnceOpen(server: ReturnType<typeof startProgram>) {
  return Number((await server.untilPrinted(/<SPSC0000I> \D*(\d+)[^]*<SPPM0002I>/))[1]);
}
