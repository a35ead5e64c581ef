import { once } from 'node:events';
import { createInterface } from 'node:readline';
import spawn from 'cross-spawn';
import { reasonOf } from '../api/failure';

const KEPT_LINES = 400;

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

/** Runs a tool to its end. It throws only if `signal` aborts. */
export async function runProgram(
  command: string,
  args: readonly string[],
  { cwd, signal, keptLines = KEPT_LINES, onLine }: ProgramOptions,
): Promise<ProgramResult> {
  const lines: string[] = [];
  try {
    const child = spawn(command, args, { cwd, signal, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
    for (const input of [child.stdout, child.stderr].flatMap((stream) => stream ?? []))
      createInterface({ input }).on('line', (line) => {
        if (lines.push(line) > keptLines) lines.shift();
        onLine?.(line);
      });
    const [status] = (await once(child, 'close')) as [number | null];
    return { succeeded: status === 0, output: lines.join('\n').trim() };
  } catch (error) {
    signal.throwIfAborted();
    return { succeeded: false, output: reasonOf(error) };
  }
}
