import os from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{server-core,renderer,e2e}/**/*.test.ts'],
    // Most tests wait on other processes, so two files at a time pay off even on two cores.
    maxWorkers: Math.max(2, os.availableParallelism() - 1),
    // Limits on a hang, not on speed: many tests start real processes.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
  },
});
