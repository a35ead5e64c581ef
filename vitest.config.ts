import os from 'node:os';
import { defaultExclude, defineConfig, type TestProjectConfiguration } from 'vitest/config';

const BRIEF_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
const SLOW = '**/*.slow.test.ts';

function tier(name: string, include: string, exclude: string[]): TestProjectConfiguration {
  return {
    extends: true,
    test: { name, include: [include], exclude: [...defaultExclude, '{dist,out}/**', ...exclude] },
  };
}

export default defineConfig({
  test: {
    // A file's place and name decide its tier.
    projects: [
      tier('unit', '**/*.test.ts', ['e2e/**', SLOW]),
      tier('e2e', 'e2e/**/*.test.ts', [SLOW]),
      tier('slow', SLOW, []),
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
