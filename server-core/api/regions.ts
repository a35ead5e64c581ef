import type { Identity } from './application';
import type { Message } from './message';

/** A process that runs an application's code, or a repository bundle's. */
export interface RegionInfo extends Pick<Identity, 'name' | 'version'> {
  readonly pid: number;
  /** With -debug, where a debugger attaches. */
  readonly inspectorUrl?: string;
  /** Set while its event loop is stuck, and says where. */
  readonly deadlock?: Message;
}

export interface StackFrame {
  readonly function: string;
  /** As in the user's project. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** What a process's main thread is doing. `blocked` is inside a native call, where it can't be asked for a stack. */
export type Activity =
  | { readonly state: 'idle'; readonly waitsOn: readonly string[] }
  | { readonly state: 'busy' | 'paused'; readonly frames: readonly StackFrame[] }
  | { readonly state: 'blocked' | 'unreachable' };

export interface Usage {
  readonly memoryBytes: number;
  readonly cpuSeconds: number;
}

export function describeActivity(activity: Activity): string {
  switch (activity.state) {
    case 'idle':
      return activity.waitsOn.length > 0 ? `idle, waiting on ${activity.waitsOn.join(', ')}` : 'idle';
    case 'busy':
      return `running ${topOf(activity.frames)}`;
    case 'paused':
      return `paused in a debugger at ${topOf(activity.frames)}`;
    case 'blocked':
      return 'blocked in a native call, such as execSync';
    case 'unreachable':
      return 'not answering';
  }
}

/** Without Node's own frames. */
export function stackOf(activity: Activity): string {
  const frames = 'frames' in activity ? activity.frames.filter(({ file }) => !file.startsWith('node:')) : [];
  return frames.map((frame) => `    at ${describeFrame(frame)}`).join('\n');
}

/** Such as `Timeout` and `3 TCPSocketWrap`, from Node's list of active resources. */
export function tally(resources: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const resource of resources) counts.set(resource, (counts.get(resource) ?? 0) + 1);
  return [...counts].map(([resource, count]) => (count > 1 ? `${count} ${resource}` : resource));
}

/** The innermost of the user's own, since a loop spends most of its time in what it calls. */
function topOf(frames: readonly StackFrame[]): string {
  const frame = frames.find(({ file }) => !/^node:|(^|[\\/])node_modules[\\/]/.test(file)) ?? frames[0];
  return frame ? describeFrame(frame) : 'no script';
}

function describeFrame(frame: StackFrame): string {
  return `${frame.function || '<anonymous>'} (${frame.file}:${frame.line}:${frame.column})`;
}
