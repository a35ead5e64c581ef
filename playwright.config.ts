import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e/window',
  testMatch: process.env.npm_lifecycle_event === 'screenshots' ? 'screenshots.ts' : '*.spec.ts',
  globalSetup: './e2e/window/support/global-setup.ts',
  forbidOnly: Boolean(process.env.CI),
  // Under Xvfb each worker has a display of its own. On a desktop their windows would take each other's focus.
  workers: process.platform === 'linux' && !process.env.DISPLAY ? 2 : 1,
  timeout: 90_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
});
