import { expect, test } from 'vitest';
import { problemOf } from '../../api/failure';
import { isFault, parseWithFault } from './faults';

test("a JVM's fault that no caller expects is still reported with its reason", () => {
  const fault = { reason: 'java.io.IOException: No space left on device', detail: 'at a.B.c(B.java:1)' };
  const { e: thrown } = parseWithFault(JSON.stringify({ t: 's', i: '1', e: fault })) as { e: unknown };
  expect([isFault(thrown), problemOf(thrown).reason]).toEqual([true, fault.reason]);
});
