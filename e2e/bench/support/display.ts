import globalSetup from '../../window/support/global-setup';
import type { Bench } from './results';

/** Sets up a display as the window tests do, and gives Electron's binary. */
export async function useDisplay({ resources }: Bench) {
  const stopXvfb = await globalSetup({ workers: 1 });
  const { TEST_ELECTRON, TEST_DISPLAYS, TEST_SKIP_WINDOW } = process.env;
  if (!TEST_ELECTRON) throw new Error(`No window can be opened: ${TEST_SKIP_WINDOW}`);
  if (stopXvfb) {
    process.env.DISPLAY = TEST_DISPLAYS;
    resources.add(() => (delete process.env.DISPLAY, stopXvfb()));
  }
  return TEST_ELECTRON;
}
