/** Asks the operating system which TCP ports some processes listen on. */
import { readdir, readFile, readlink } from 'node:fs/promises';
import { platform } from '../support/platform';
import { runProgram } from '../support/run-program';

const LINUX_LISTEN_STATE = '0A';

/** Gives none where the system will not tell. */
export async function listeningPortsOf(pids: readonly number[], signal: AbortSignal): Promise<number[]> {
  const outputOf = async (command: string, ...args: string[]): Promise<string> =>
    (await runProgram(command, args, { signal, keptLines: Infinity }).catch(() => undefined))?.output ?? '';
  const ports =
    platform.processSource === 'proc'
      ? await portsInProc(pids)
      : platform.processSource === 'windows-tools'
        ? portsInNetstat(await outputOf('netstat', '-ano'), pids)
        : portsInLsof(await outputOf('lsof', '-nP', '-a', '-iTCP', '-sTCP:LISTEN', '-Fn', '-p', pids.join()));
  return [...new Set(ports)];
}

/** The state's name is translated, so a listener is told by its peer's port, which is 0. */
export function portsInNetstat(output: string, pids: readonly number[]): number[] {
  const rows = [...output.matchAll(/^ *TCP +\S+:(\d+) +\S+:0 .* (\d+)\r?$/gm)];
  return rows.filter(([, , pid]) => pids.includes(Number(pid))).map(([, port]) => Number(port));
}

export function portsInLsof(output: string): number[] {
  return [...output.matchAll(/^n\S*:(\d+)$/gm)].map(([, port]) => Number(port));
}

async function portsInProc(pids: readonly number[]): Promise<number[]> {
  const sockets = new Set((await Promise.all(pids.map(openFilesOf))).flat());
  const tables = await Promise.all(
    ['tcp', 'tcp6'].map((name) => readFile(`/proc/net/${name}`, 'utf8').catch(() => '')),
  );
  return tables
    .flatMap((table) => table.split('\n'))
    .map((row) => row.trim().split(/\s+/))
    .filter((columns) => columns[3] === LINUX_LISTEN_STATE && sockets.has(`socket:[${columns[9] ?? ''}]`))
    .map(([, address = '']) => parseInt(address.slice(address.indexOf(':') + 1), 16));
}

async function openFilesOf(pid: number): Promise<string[]> {
  const folder = `/proc/${pid}/fd`;
  const descriptors = await readdir(folder).catch(() => []);
  return Promise.all(descriptors.map((each) => readlink(`${folder}/${each}`).catch(() => '')));
}
