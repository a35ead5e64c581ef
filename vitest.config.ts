import os from 'node:os';
import { defineConfig } from 'vitest/config';

const BRIEF_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

export default defineConfig({
  test: {
    include: ['{server-core,renderer,e2e}/**/*.test.ts'],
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
