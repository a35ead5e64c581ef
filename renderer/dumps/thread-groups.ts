/** Orders a JVM's threads by how likely each is to be what the reader is looking for. */
import type { StackFrame, ThreadStack } from '../../server-core/api/activity';
import { groupBy } from '../../server-core/api/collections';
import { isFrameworkFrame } from './frame-folding';

/** In the order in which they are shown. */
export const THREAD_KINDS = ['deadlocked', 'blocked', 'holding', 'application', 'other'] as const;
export type ThreadKind = (typeof THREAD_KINDS)[number];

/** Threads that are in the same state at the same place. */
export interface ThreadGroup {
  readonly kind: ThreadKind;
  readonly threads: readonly [ThreadStack, ...ThreadStack[]];
  /** The thread that holds the lock that these wait for. */
  readonly holder?: ThreadStack;
}

export function groupThreads(threads: readonly ThreadStack[]): ThreadGroup[] {
  const holders = new Map(threads.map((thread) => [thread, holderOf(thread, threads)]));
  const awaited = new Set(holders.values());
  const kindOf = (thread: ThreadStack): ThreadKind => {
    if (waitsForItself(thread, holders)) return 'deadlocked';
    if (thread.lockHolder !== undefined || thread.state === 'BLOCKED') return 'blocked';
    if (awaited.has(thread)) return 'holding';
    return thread.application !== undefined || hasOwnCode(thread.frames) ? 'application' : 'other';
  };
  const alike = groupBy(threads, (thread) => {
    const { state, application, lock, lockHolder, frames } = thread;
    return JSON.stringify([kindOf(thread), state, application, lockHolder, lockHolder && lock, frames]);
  });
  return [...alike.values()]
    .flatMap(([first, ...more]): ThreadGroup | [] =>
      first ? { kind: kindOf(first), threads: [first, ...more], holder: holders.get(first) } : [],
    )
    .sort((one, other) => rankOf(one) - rankOf(other) || other.threads.length - one.threads.length);
}

/** Within a kind, threads in an application's code come first, and then those that run. */
function rankOf({ kind, threads: [{ frames, state }] }: ThreadGroup): number {
  const isRunning = state === 'RUNNABLE' && frames.length > 0;
  return 4 * THREAD_KINDS.indexOf(kind) + (hasOwnCode(frames) ? 0 : 2) + (isRunning ? 0 : 1);
}

function hasOwnCode(frames: readonly StackFrame[]): boolean {
  return !frames.every(isFrameworkFrame);
}

/** An older dump has no ids, and there a name counts only if one other thread has it. */
function holderOf(thread: ThreadStack, threads: readonly ThreadStack[]): ThreadStack | undefined {
  const { lockHolder, lockHolderId } = thread;
  if (lockHolder === undefined) return undefined;
  if (lockHolderId !== undefined) return threads.find(({ id }) => id === lockHolderId);
  const named = threads.filter((each) => each !== thread && each.name === lockHolder);
  return named.length === 1 ? named[0] : undefined;
}

function waitsForItself(
  thread: ThreadStack,
  holders: ReadonlyMap<ThreadStack, ThreadStack | undefined>,
): boolean {
  const passed = new Set<ThreadStack>();
  for (let next = holders.get(thread); next && !passed.has(next); next = holders.get(next)) passed.add(next);
  return passed.has(thread);
}
