import type { SpawnOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { controlClient } from '../../server-core/management/control/control-client';
import { findRunningServers } from '../../server-core/management/control/home-lock';
import { writeFiles } from './files';
import { deployerConfig } from './home';
import { cliScript, portOnceOpen, runCli, startProgram } from './programs';

/** A program that is stopped when the test ends. */
export function startForTest(command: string, args: string[], options?: SpawnOptions) {
  const program = startProgram(command, args, options);
  onTestFinished(program.stop);
  return program;
}

/** A server that can be asked what it holds, once its garbage is collected. Windows lacks the signal for that. */
export async function spawnProbedServer(home: string) {
  // A spare region's pipes would come and go between readings.
  writeFiles(home, deployerConfig({ spareRegion: false }));
  const server = await spawnServer(
    home,
    [],
    ['--expose-gc', '--require', path.join(import.meta.dirname, 'vital-signs.cjs')],
  );
  let readings = 0;
  return {
    ...server,
    async vitalSigns(): Promise<{ bytes: number; openFiles: number }> {
      server.child.kill('SIGUSR2');
      return JSON.parse((await server.untilPrinted(new RegExp(`reading ${++readings}: (.*)\n`)))[1]!);
    },
  };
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
    trace: () => readFileSync(path.join(home, 'serviceability/trace/trace.log'), 'utf8'),
    cli: (...words: string[]) => runCli([...words, '--home', home]),
  };
}
