import os from 'node:os';
import { defaultExclude, defineConfig } from 'vitest/config';

const BRIEF_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
const SLOW = '**/*.slow.test.ts';
const WINDOWS = 'e2e/windows/**/*.test.ts';
const NOT_SOURCE = [...defaultExclude, '{dist,out}/**'];

export default defineConfig({
  test: {
    // A file's place and name decide its tier.
    projects: [
      {
        extends: true,
        // A process for each file would cost as much as the tests, so a test must undo what it stubs.
        test: {
          name: 'unit',
          include: ['**/*.test.ts'],
          exclude: [...NOT_SOURCE, 'e2e/**', SLOW],
          isolate: false,
        },
      },
      {
        extends: true,
        test: { name: 'e2e', include: ['e2e/**/*.test.ts'], exclude: [...NOT_SOURCE, SLOW, WINDOWS] },
      },
      { extends: true, test: { name: 'slow', include: [SLOW], exclude: NOT_SOURCE } },
      // The first run downloads Node and Java for Windows.
      {
        extends: true,
        test: { name: 'windows', include: [WINDOWS], testTimeout: 180_000, hookTimeout: 600_000 },
      },
    ],
    // Most tests wait on other processes, so two files at a time pay off even on two cores.
    maxWorkers: Math.max(2, os.availableParallelism() - 1),
    // The tests' JVMs live for seconds, so optimising their code would cost more than it saves.
    env: { JAVA_OPTS: BRIEF_JVM, MAVEN_OPTS: BRIEF_JVM },
    // Limits on a hang, not on speed: many tests start real processes.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
  },
});
