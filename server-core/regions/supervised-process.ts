import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough, type Duplex, type Readable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import spawn from 'cross-spawn';
import { reasonOf } from '../api/failure';
import { platform } from '../support/platform';
import { signalGroup } from '../support/process-group';
import { waitAtMost } from '../support/waiting';

const TAIL_LINES = 40;
const LONGEST_LINE = 16_384;
/** A child that left the process group can hold the pipes open for ever. */
const PIPE_GRACE_MS = 500;
/** A process that even a kill does not end, as on a dead network drive, must not hold up a stop for ever. */
const KILL_MS = 15_000;

/** `asPrinted` is the line with its escape sequences, if they have been taken out of `line`. */
export type OutputListener = (line: string, stream: 'out' | 'err', asPrinted?: string) => void;

export interface ProcessSpec extends Pick<SpawnOptions, 'cwd' | 'env'> {
  readonly command: string;
  readonly args: readonly string[];
  readonly onOutput?: OutputListener;
  /** Opens Node's IPC channel to the child, and the side channel. */
  readonly onMessage?: (message: unknown) => void;
}

export interface ExitResult {
  readonly succeeded: boolean;
  /** Such as `exit code 1`. */
  readonly status: string;
}

/** A child process and everything that it starts, as one thing to end. */
export class SupervisedProcess {
  readonly ended: Promise<ExitResult>;
  /** Children that have left the process group, and must be ended with it all the same. */
  readonly detachedChildren = new Set<number>();
  /** The child's descriptor 4, which one of its threads can use while its main thread is stuck. */
  readonly sideChannel: Duplex;
  /** The last lines of each stream, so that a busy standard output can't push an error out. */
  readonly printed: Readonly<Record<'out' | 'err', string[]>> = { out: [], err: [] };
  private readonly child: ChildProcess;
  private readonly tail: string[] = [];
  private hasExited = false;

  constructor({ command, args, cwd, env, onOutput, onMessage }: ProcessSpec) {
    this.child = spawn(command, args, {
      cwd,
      env,
      stdio: onMessage ? ['ignore', 'pipe', 'pipe', 'ipc', 'overlapped'] : ['ignore', 'pipe', 'pipe'],
      // A group of its own lets one signal reach its children too. Windows has job objects for that.
      detached: platform.hasProcessGroups,
      windowsHide: true,
    });
    if (onMessage) this.child.on('message', onMessage);
    // A launch that runs out of file descriptors leaves no pipes at all.
    this.sideChannel = (this.child.stdio as unknown as Duplex[] | undefined)?.[4] ?? new PassThrough();
    for (const [stream, name] of [
      [this.child.stdout, 'out'],
      [this.child.stderr, 'err'],
    ] as const) {
      readLines(stream, (line, asPrinted) => {
        for (const lines of [this.tail, this.printed[name]]) if (lines.push(line) > TAIL_LINES) lines.shift();
        onOutput?.(line, name, asPrinted);
      });
    }
    this.ended = this.awaitExit();
  }

  /** Absent if the process could not be launched. */
  get pid(): number | undefined {
    return this.child.pid;
  }

  /** The last lines that the process printed. */
  get output(): string {
    return this.tail.join('\n').trim();
  }

  /** A message to a process that has gone is dropped. */
  send(message: object): void {
    if (this.child.connected) this.child.send(message, () => undefined);
  }

  /** Asks the process to end, and kills it after `graceMs` or once `forceStop` aborts. */
  async stop(graceMs: number, forceStop?: AbortSignal): Promise<void> {
    if (!this.hasExited) this.signalTree('SIGTERM');
    await waitAtMost(this.ended, graceMs, forceStop);
    if (!this.hasExited) this.signalTree('SIGKILL');
    await waitAtMost(this.ended, KILL_MS);
  }

  private async awaitExit(): Promise<ExitResult> {
    const closed = new Promise((resolve) => this.child.once('close', resolve));
    try {
      const [code, signal] = (await once(this.child, 'exit')) as [number | null, string | null];
      this.hasExited = true;
      // Kill the rest of the group now: later its id may belong to an unrelated process.
      if (platform.hasProcessGroups) this.signalTree('SIGKILL');
      const known = new Set(this.detachedChildren);
      await waitAtMost(closed, PIPE_GRACE_MS);
      // The process's last reports of detached children may arrive after its exit.
      for (const pid of this.detachedChildren) if (!known.has(pid)) signalGroup(pid, 'SIGKILL');
      return {
        succeeded: code === 0,
        status: signal ? `signal ${signal}` : `exit code ${code ?? 0}`,
      };
    } catch (error) {
      this.hasExited = true;
      return { succeeded: false, status: `a failure to launch (${reasonOf(error)})` };
    } finally {
      this.child.stdout?.destroy();
      this.child.stderr?.destroy();
      this.sideChannel.destroy();
    }
  }

  private signalTree(signal: NodeJS.Signals): void {
    const { pid } = this.child;
    if (pid === undefined) return;
    signalGroup(pid, signal, () => this.child.kill('SIGKILL'));
    for (const leader of this.detachedChildren) signalGroup(leader, signal);
  }
}

/** Unlike readline, cuts a line that never ends, so an app can't fill the core's memory. */
function readLines(stream: Readable | null, onLine: (line: string, asPrinted?: string) => void): void {
  let partial = '';
  const emit = (line: string): void => {
    const plain = /\p{Cc}/u.test(line) ? stripVTControlCharacters(line).replace(/\r$/, '') : line;
    if (line.includes('\x1b') && line.length <= LONGEST_LINE) return onLine(plain, line.replace(/\r$/, ''));
    for (let start = 0; start === 0 || start < plain.length; start += LONGEST_LINE) {
      onLine(plain.slice(start, start + LONGEST_LINE));
    }
  };
  const flush = (): void => {
    if (partial) emit(partial);
    partial = '';
  };
  stream?.setEncoding('utf8').on('end', flush);
  stream?.on('data', (chunk: string) => {
    const lines = (partial + chunk).split('\n');
    partial = lines.pop() ?? '';
    lines.forEach(emit);
    if (partial.length > LONGEST_LINE) flush();
  });
}
