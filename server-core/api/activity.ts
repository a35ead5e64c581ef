/** Thread stacks, and the words for what a process is doing. */

export interface StackFrame {
  readonly function: string;
  /** The file's path as it is in the user's project. */
  readonly file: string;
  readonly line: number;
  /** 0 for Java, whose frames have no column. */
  readonly column: number;
}

export interface ThreadStack {
  /** Names need not be unique. Older dumps have no ids. */
  readonly id?: number;
  readonly name: string;
  /** The Java thread state, such as `BLOCKED`. */
  readonly state: string;
  readonly application?: string;
  /** The lock that this thread waits for, and the thread that holds it. */
  readonly lock?: string;
  readonly lockHolder?: string;
  readonly lockHolderId?: number;
  readonly frames: readonly StackFrame[];
}

/**
 * The activity of a process's main thread, or of a JVM's threads. `blocked` means inside a native call, where
 * the process can't be asked for a stack.
 */
export type Activity =
  | { readonly state: 'idle'; readonly waitsOn: readonly string[] }
  | { readonly state: 'busy' | 'paused'; readonly frames: readonly StackFrame[] }
  | { readonly state: 'threads' | 'deadlocked'; readonly threads: readonly ThreadStack[] }
  | { readonly state: 'blocked' | 'unreachable' };

export function describeActivity(activity: Activity): string {
  switch (activity.state) {
    case 'idle':
      return activity.waitsOn.length > 0 ? `idle, waiting on ${activity.waitsOn.join(', ')}` : 'idle';
    case 'busy':
      return `running ${topOf(activity.frames)}`;
    case 'paused':
      return `paused in a debugger at ${topOf(activity.frames)}`;
    case 'threads':
      return `running ${activity.threads.length} threads`;
    case 'deadlocked':
      return activity.threads
        .map((thread) => `${describeThread(thread)}, in ${topOf(thread.frames)}`)
        .join('; ');
    case 'blocked':
      return 'blocked in a native call, such as execSync';
    case 'unreachable':
      return 'not answering';
  }
}

/** The stack as text, without Node's own frames. */
export function stackOf(activity: Activity): string {
  if ('threads' in activity)
    return activity.threads
      .map((thread) =>
        `  ${describeThread(thread)}\n${stackOf({ state: 'busy', frames: thread.frames })}`.trimEnd(),
      )
      .join('\n');
  const frames = 'frames' in activity ? activity.frames.filter(({ file }) => !file.startsWith('node:')) : [];
  return frames.map((frame) => `    at ${describeFrame(frame)}`).join('\n');
}

export function describeThread({ name, application, state, lock, lockHolder }: ThreadStack): string {
  const doing = lockHolder ? `waits for ${lock ?? 'a lock'}, which '${lockHolder}' holds` : `is ${state}`;
  return `'${name}'${application ? ` of '${application}'` : ''} ${doing}`;
}

/** True if the frame is in Node, in Java's own classes or in an npm package. */
export function isLibraryFrame(frame: StackFrame): boolean {
  return (
    /^node:|(^|[\\/])node_modules[\\/]/.test(frame.file) ||
    (frame.column === 0 && /^(java|jdk|sun)\./.test(frame.function))
  );
}

export function placeOf({ file, line, column }: StackFrame): string {
  return [file, ...[line, column].filter(Boolean)].join(':');
}

/** Counts Node's active resources by kind, giving entries such as `Timeout` and `3 TCPSocketWrap`. */
export function tally(resources: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const resource of resources) counts.set(resource, (counts.get(resource) ?? 0) + 1);
  return [...counts].map(([resource, count]) => (count > 1 ? `${count} ${resource}` : resource));
}

/** The innermost frame of the user's own code, since a loop spends most of its time in what it calls. */
function topOf(frames: readonly StackFrame[]): string {
  const frame = frames.find((each) => !isLibraryFrame(each)) ?? frames[0];
  return frame ? describeFrame(frame) : 'no script';
}

function describeFrame(frame: StackFrame): string {
  return `${frame.function || '<anonymous>'} (${placeOf(frame)})`;
}
