import type { SpawnOptions } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { cliScript, portOnceOpen, runCli, startProgram } from './programs';

/** A program that is stopped when the test ends. */
export function startForTest(command: string, args: string[], options?: SpawnOptions) {
  const program = startProgram(command, args, options);
  onTestFinished(program.stop);
  return program;
}

/** `dm-studio start`, open for business. */
export async function spawnServer(home: string, args: string[] = []) {
  const program = startForTest(process.execPath, [cliScript, 'start', '--home', home, ...args]);
  return {
    ...program,
    port: await portOnceOpen(program),
    cli: (...words: string[]) => runCli([...words, '--home', home]),
  };
}
