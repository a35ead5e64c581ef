import { expect, test } from 'vitest';
import type { ThreadStack } from '../../server-core/api/activity';
import { foldFrames, ownersOf } from './frame-folding';
import { groupThreads } from './thread-groups';

const framesOf = (...names: string[]) =>
  names.map((name) => ({ function: name, file: 'A.java', line: 1, column: 0 }));
const thread = (name: string, more: Partial<ThreadStack> = {}): ThreadStack => ({
  name,
  state: more.lockHolder ? 'BLOCKED' : 'WAITING',
  frames: framesOf('java.lang.Object.wait'),
  ...more,
});
const outline = (...threads: ThreadStack[]) =>
  groupThreads(threads).map(({ kind, threads: alike }) => `${kind} ${alike.map(({ name }) => name).join()}`);

test('puts a deadlock first, then those who wait and whom they wait for, then the applications', () => {
  expect(
    outline(
      thread('idle-1'),
      thread('idle-2'),
      thread('page', { frames: framesOf('org.apache.jsp.index_jsp._jspService') }),
      thread('slow'),
      thread('patient', { lockHolder: 'slow' }),
      thread('bystander', { lockHolder: 'a' }),
      thread('a', { lockHolder: 'b', lock: 'one' }),
      thread('b', { lockHolder: 'a', lock: 'other' }),
    ),
  ).toEqual([
    'deadlocked a',
    'deadlocked b',
    'blocked patient',
    'blocked bystander',
    'holding slow',
    'application page',
    'other idle-1,idle-2',
  ]);
});

test('threads that share a name are not taken for a deadlock', () => {
  const waiting = { lockHolder: 'worker' };
  expect(
    outline(thread('worker', { id: 1, lockHolderId: 2, ...waiting }), thread('worker', { id: 2 })),
  ).toEqual(['blocked worker', 'holding worker']);
  expect(outline(thread('worker', waiting), thread('worker', waiting), thread('worker'))).toEqual([
    'blocked worker,worker',
    'other worker',
  ]);
});

test('folds runs of framework frames, but not the top one or one that is sought', () => {
  const frames = framesOf(
    'java.A.a',
    'java.A.b',
    'shop.Till.pay',
    'org.apache.catalina.B.a',
    'jakarta.C.a',
    'java.A.c',
  );
  const runs = foldFrames(frames, () => false);
  expect(runs.map((run) => (run.isFolded ? ownersOf(run.frames) : run.frames.length))).toEqual([
    1,
    1,
    1,
    'org.apache.catalina, jakarta, Java',
  ]);
  expect(foldFrames(frames, (frame) => frame === frames[4]).some(({ isFolded }) => isFolded)).toBe(false);
});
