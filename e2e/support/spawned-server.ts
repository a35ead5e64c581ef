import type { SpawnOptions } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { findRunningServers } from '../../server-core/management/control/claims';
import { controlClient } from '../../server-core/management/control/control-client';
import { cliScript, portOnceOpen, runCli, startProgram } from './programs';

/** A program that is stopped when the test ends. */
export function startForTest(command: string, args: string[], options?: SpawnOptions) {
  const program = startProgram(command, args, options);
  onTestFinished(program.stop);
  return program;
}

/** `dm-studio start`, open for business. */
export async function spawnServer(home: string, args: string[] = [], nodeOptions: string[] = []) {
  const program = startForTest(process.execPath, [
    ...nodeOptions,
    cliScript,
    'start',
    '--home',
    home,
    ...args,
  ]);
  return {
    ...program,
    port: await portOnceOpen(program),
    call: controlClient((await findRunningServers(home))[0]!),
    cli: (...words: string[]) => runCli([...words, '--home', home]),
  };
}
