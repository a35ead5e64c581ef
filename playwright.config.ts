import { defineConfig } from '@playwright/test';

const SLOW = '*.slow.spec.ts';
const tiers = [
  // Each test opens its own app, so the workers share out tests, not files, and finish together.
  { name: 'window', testMatch: '*.spec.ts', testIgnore: SLOW, fullyParallel: true },
  { name: 'slow', testMatch: SLOW },
];

export default defineConfig({
  testDir: 'e2e/window',
  // The screenshots overwrite the manual's pictures, so a bare `playwright test` must not find them.
  projects: process.env.npm_lifecycle_event === 'screenshots' ? [{ testMatch: 'screenshots.ts' }] : tiers,
  globalSetup: './e2e/window/support/global-setup.ts',
  forbidOnly: Boolean(process.env.CI),
  // Under Xvfb each worker has a display of its own. On a desktop their windows would take each other's focus.
  workers: process.platform === 'linux' && !process.env.DISPLAY ? 2 : 1,
  timeout: 90_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
});
