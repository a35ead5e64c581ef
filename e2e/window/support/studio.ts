import { rmSync } from 'node:fs';
import path from 'node:path';
import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test';
import { makeTemporaryFolder, projectRoot, writeFiles, zipOf, type Files } from '../../support/files';
import { makeHome } from '../../support/home';
import { ask } from '../../support/http';

export { expect };

const ownDisplay = process.env.TEST_DISPLAYS?.split(',')[Number(process.env.TEST_PARALLEL_INDEX)];
if (ownDisplay) process.env.DISPLAY = ownDisplay;
// Playwright sets FORCE_COLOR for its workers. Beside a user's NO_COLOR, Node would warn in each app's trace.
delete process.env.FORCE_COLOR;

export const sandboxSwitches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

interface Launch {
  homeFiles?: Files;
  /** With `null`, none is named. */
  home?: string | null;
  /** Launches with one name share what the app remembers. */
  profile?: string;
  args?: string[];
  env?: Record<string, string>;
}

/** A real drop, as the operating system delivers it: the page gets files that are on disk. */
export async function drag(page: Page, files: string[], steps: ('dragEnter' | 'dragOver' | 'drop')[]) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of steps) await session.send('Input.dispatchDragEvent', { type, x: 60, y: 300, data });
  await session.detach();
}

export function studioOn(page: Page) {
  const port = async () =>
    Number(new URL((await page.getByRole('status').getByRole('link').getAttribute('href'))!).port);
  return {
    page,
    port,
    ask: async (target: string) => ask(await port(), target),
    row: (name: string) => page.getByRole('row').filter({ has: page.getByText(name, { exact: true }) }),
    click: (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click(),
    async drop(...files: string[]) {
      await expect(page.getByRole('navigation')).toBeVisible();
      await drag(page, files, ['dragEnter', 'dragOver', 'drop']);
    },
    show: (view: string) =>
      page
        .getByRole('navigation')
        .getByRole('button', { name: new RegExp(`^${view}( \\d+)?$`) })
        .click(),
    option: (text: string | RegExp) =>
      page.getByRole('listbox').getByRole('option').filter({ hasText: text }),
    tab: (name: string) => page.getByRole('tab', { name }).click(),
    filter: (text: string) => page.getByRole('searchbox').first().fill(text),
    select: (name: string, label: string) =>
      page.getByRole('combobox', { name, exact: true }).selectOption({ label }),
    confirm: (name: string) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click(),
    async choose(name: string, action: string) {
      await page.getByRole('button', { name: `More for ${name}` }).click();
      await page.getByRole('menuitem', { name: action }).click();
    },
    async undeploy(name: string) {
      await page.getByRole('button', { name: `Undeploy ${name}` }).click();
      await page.getByRole('dialog').getByRole('button', { name: 'Undeploy' }).click();
    },
  };
}

function scratchIn(root: string) {
  return {
    root,
    folder: (name: string, files: Files) => writeFiles(path.join(root, name), files),
    file: (name: string, content: string | Buffer) => path.join(writeFiles(root, { [name]: content }), name),
    zip: async (name: string, files: Files) =>
      path.join(writeFiles(root, { [name]: await zipOf(files) }), name),
  };
}

function desktopOf(app: ElectronApplication) {
  return {
    /** The native dialog can't be driven, so it is made to answer with these. */
    willPick: (...filePaths: string[]) =>
      app.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      }, filePaths),
    /** Waits for a frame first, since a user can't resize a window that has not been drawn. */
    async resize(width: number, height: number) {
      const page = await app.firstWindow();
      await page.locator('main').first().waitFor();
      await page.evaluate('new Promise(requestAnimationFrame)');
      await app.evaluate(
        ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0]!.setContentSize(...size),
        [width, height] as const,
      );
    },
  };
}

export type Scratch = ReturnType<typeof scratchIn>;
export type Studio = ReturnType<typeof studioOn> &
  ReturnType<typeof desktopOf> & { app: ElectronApplication; home: string };

export const test = base.extend<{
  scratch: ReturnType<typeof scratchIn>;
  launch: (launch?: Launch) => Promise<Studio>;
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  scratch: async ({}, use) => {
    const root = makeTemporaryFolder();
    await use(scratchIn(root));
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  },

  /** Opens the real app. An error in its page, a broken content policy included, fails the test. */
  launch: async ({ scratch }, use, testInfo) => {
    testInfo.skip(Boolean(process.env.TEST_SKIP_WINDOW), process.env.TEST_SKIP_WINDOW);
    const apps: ElectronApplication[] = [];
    const errors: string[] = [];
    await use(
      async ({
        homeFiles,
        home = makeHome(scratch.root, homeFiles),
        args = [],
        env,
        profile = `profile-${apps.length}`,
      } = {}) => {
        const userData = `--user-data-dir=${path.join(scratch.root, profile)}`;
        const app = await _electron.launch({
          executablePath: process.env.TEST_ELECTRON,
          args: [...sandboxSwitches, userData, projectRoot, ...(home ? ['--home', home] : []), ...args],
          env: { ...(process.env as Record<string, string>), ...env },
          // The default outlasts the test, which would then not say that the launch hung.
          timeout: 45_000,
        });
        apps.push(app);
        const page = await app.firstWindow();
        page.on('pageerror', (error) => errors.push(error.message));
        page.on('console', (line) => line.type() === 'error' && errors.push(line.text()));
        return { app, home: home ?? '', ...studioOn(page), ...desktopOf(app) };
      },
    );
    for (const app of apps) await app.close();
    expect(errors).toEqual([]);
  },
});
