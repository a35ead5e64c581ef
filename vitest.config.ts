import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{server-core,renderer,e2e}/**/*.test.ts'],
    // Limits on a hang, not on speed: many tests start real processes.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
  },
});
