import { readdirSync, readFileSync } from 'node:fs';
import { platform } from '../support/platform';
import { runProgram } from '../support/run-program';

const WINDOWS_QUERY = 'Get-CimInstance Win32_Process | % { "$($_.ProcessId) $($_.ParentProcessId)" }';

/** A process's id, its parent's and, where the system has those, its group's. */
type Row = readonly number[];

/** The processes that one has started, directly or not. Gives none where the system will not tell. */
export async function descendantsOf(pid: number, signal: AbortSignal): Promise<number[]> {
  const rows = platform.processSource === 'proc' ? rowsInProc() : await rowsOfProgram(signal);
  // A process whose parent has ended is still known by its group.
  const family = new Set([pid, ...rows.flatMap(([id, , group]) => (group === pid && id) || [])]);
  // The set grows while it is walked.
  for (const member of family) for (const [id, parent] of rows) if (parent === member && id) family.add(id);
  return [...family].slice(1);
}

function rowsInProc(): Row[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((name) => {
      try {
        const stat = readFileSync(`/proc/${name}/stat`, 'latin1');
        // The program's name, in brackets, may hold anything. The state follows it.
        return [name, ...stat.slice(stat.lastIndexOf(')')).split(' ').slice(2, 4)].map(Number);
      } catch {
        return [];
      }
    });
}

async function rowsOfProgram(signal: AbortSignal): Promise<Row[]> {
  const options = { signal, keptLines: Infinity };
  const { output } = await (platform.processSource === 'windows-tools'
    ? runProgram('powershell', ['-NoProfile', '-Command', WINDOWS_QUERY], options)
    : runProgram('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='], options));
  return output.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
}
