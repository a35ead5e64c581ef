import { expect, test } from 'vitest';
import { ReadinessJudge, type Answering, type Expectation } from './readiness';

interface Course extends Partial<Expectation> {
  /** The times, in seconds, until which each holds. */
  mainRuns?: number;
  mainWorks?: number;
  answers?: Partial<Record<Answering, number>>;
}

/** The second at which a jar that takes this course counts as ready. */
function readyAt({ mainRuns = 0, mainWorks = 0, answers = {}, ...expectation }: Course) {
  const judge = new ReadinessJudge({ expectsHttp: false, expectsGivenPort: false, ...expectation });
  for (let time = 0; time <= 120; time += 0.5) {
    const millis = Math.min(time, mainWorks) * 1000;
    const progress = { isMainRunning: time < mainRuns, mainMillis: millis, totalMillis: millis };
    const ports = ['given port', 'other port'] as const;
    const answering = ports.find((port) => time >= (answers[port] ?? Infinity)) ?? 'nothing';
    if (judge.isReady({ ...progress, listeners: [], pids: [] }, answering, time * 1000)) return time;
  }
  return Infinity;
}

test.for<[string, Course, number]>([
  ['a server whose main has returned', { answers: { 'given port': 1 } }, 1],
  ['a server whose main works on', { mainRuns: 99, mainWorks: 3, answers: { 'given port': 1 } }, 3.5],
  ['a server whose main never rests', { mainRuns: 99, mainWorks: 99, answers: { 'other port': 1 } }, 11],
  [
    "a Spring Boot jar whose embedded tool's port answers first",
    {
      expectsHttp: true,
      expectsGivenPort: true,
      mainRuns: 20,
      answers: { 'other port': 1, 'given port': 8 },
    },
    8,
  ],
  ['an idle worker', { mainRuns: 99, mainWorks: 1 }, 3.5],
  ['a busy worker', { mainRuns: 99, mainWorks: 99 }, 15],
  ['a server that never listens', { expectsHttp: true, mainRuns: 99, mainWorks: 40 }, 70],
])('%s', ([, course, second]) => {
  expect(readyAt(course)).toBe(second);
});
