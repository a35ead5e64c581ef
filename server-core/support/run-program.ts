import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import spawn from 'cross-spawn';
import { reasonOf } from '../api/failure';
import { platform } from './platform';
import { signalGroup } from './process-group';
import { unlessAborted, waitAtMost } from './waiting';

const KEPT_LINES = 400;
/** A process that the program leaves behind, such as a daemon, can hold the pipes open for ever. */
const PIPE_GRACE_MS = 2000;

export interface ProgramOptions {
  readonly cwd?: string;
  readonly signal: AbortSignal;
  readonly keptLines?: number;
  readonly onLine?: (line: string) => void;
}

export interface ProgramResult {
  readonly succeeded: boolean;
  /** The last lines that the program wrote to both streams, or why it could not be run. */
  readonly output: string;
}

/** Runs a tool to its end. Throws only if `signal` aborts. */
export async function runProgram(
  command: string,
  args: readonly string[],
  { cwd, signal, keptLines = KEPT_LINES, onLine }: ProgramOptions,
): Promise<ProgramResult> {
  const lines: string[] = [];
  let child: ChildProcess | undefined;
  try {
    signal.throwIfAborted();
    child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
    for (const input of [child.stdout, child.stderr].flatMap((stream) => stream ?? []))
      createInterface({ input }).on('line', (line) => {
        if (lines.push(line) > keptLines) lines.shift();
        onLine?.(line);
      });
    const closed = once(child, 'close').catch(() => undefined);
    const [status] = (await unlessAborted(once(child, 'exit'), signal)) as [number | null];
    await waitAtMost(closed, PIPE_GRACE_MS);
    return { succeeded: status === 0, output: lines.join('\n').trim() };
  } catch (error) {
    if (child) end(child);
    signal.throwIfAborted();
    return { succeeded: false, output: reasonOf(error) };
  } finally {
    child?.stdout?.destroy();
    child?.stderr?.destroy();
  }
}

/** On Windows a tool such as `mvn` is a batch file, and ending only its shell would leave the real program running. */
function end(child: ChildProcess): void {
  if (child.pid === undefined) return;
  if (platform.hasProcessGroups) child.kill();
  else signalGroup(child.pid, 'SIGTERM', () => child.kill('SIGKILL'));
}
