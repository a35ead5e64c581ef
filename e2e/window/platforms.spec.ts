import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { answering, httpApp, nodeApp } from '../support/apps';
import { expect, test, type Scratch, type Studio } from './support/studio';

/** A login shell whose profile says that it has begun, waits for the file `go`, and then sets variables. */
function slowShell(scratch: Scratch) {
  const [begun, go] = [path.join(scratch.root, 'begun'), path.join(scratch.root, 'go')];
  const SHELL = scratch.file(
    'shell',
    `#!/bin/sh
    : >'${begun}'
    until [ -e '${go}' ]; do /bin/sleep 0.05; done
    export PATH='${path.dirname(process.execPath)}:/usr/bin:/bin' JAVA_HOME=/opt/jdk API_TOKEN=secret
    exec /bin/bash -c "$2"`,
  );
  chmodSync(SHELL, 0o755);
  const env = { SHELL, PATH: scratch.folder('empty', {}), DM_STUDIO_NO_LOGIN_SHELL: '' };
  return { env, hasBegun: () => existsSync(begun), go: () => writeFileSync(go, '') };
}

const facts = httpApp(
  'shop',
  '(_, response) => response.end(JSON.stringify({ node: process.execPath, java: process.env.JAVA_HOME, token: process.env.API_TOKEN }))',
);

test.describe('the login shell', () => {
  test.skip(process.platform === 'win32', 'Windows has none');

  test("gives an app that is opened from the desktop the user's tools, and the window does not wait for it", async ({
    launch,
    scratch,
  }) => {
    const shell = slowShell(scratch);
    const studio = await launch({ env: { ...shell.env, TERM: '' } });
    await expect(studio.page.getByRole('status')).toContainText('Server running');
    await expect.poll(shell.hasBegun).toBe(true);
    await studio.drop(scratch.folder('shop', facts));
    shell.go();
    await expect(studio.row('shop')).toContainText('Active');
    expect((await studio.ask('/shop/')).json()).toEqual({
      node: process.execPath,
      java: process.env.JAVA_HOME ?? '/opt/jdk',
    });
  });

  test('is not asked by an app that is opened from a terminal', async ({ launch, scratch }) => {
    const shell = slowShell(scratch);
    shell.go();
    const studio = await launch({ env: { ...shell.env, TERM: 'xterm' } });
    await studio.drop(scratch.folder('shop', facts));
    await expect(studio.row('shop')).toContainText('Active');
    expect(shell.hasBegun()).toBe(false);
  });
});

test('a file dialog opens where the last one ended, at the next launch too', async ({ launch, scratch }) => {
  const site = scratch.folder('projects/site', { 'index.html': '' });
  const folderOfDialog = async ({ app, page }: Studio, filePaths: string[]) => {
    await expect(page.getByRole('navigation')).toBeVisible();
    const seen = await app.evaluateHandle(({ dialog }, filePaths) => {
      const seen: { folder?: string } = {};
      dialog.showOpenDialog = (async (_window: unknown, { defaultPath }: { defaultPath?: string }) => {
        seen.folder = defaultPath;
        return { canceled: filePaths.length === 0, filePaths };
      }) as never;
      return seen;
    }, filePaths);
    await page.evaluate("dmStudio.call('pickArtifacts', { kind: 'files' })");
    return (await seen.jsonValue()).folder;
  };
  const first = await launch({ profile: 'same' });
  expect(await folderOfDialog(first, [site])).toBe(
    await first.app.evaluate(({ app }) => app.getPath('home')),
  );
  expect(await folderOfDialog(first, [])).toBe(path.dirname(site));
  await first.app.close();
  expect(await folderOfDialog(await launch({ profile: 'same' }), [])).toBe(path.dirname(site));
});

test('a failure whose notification is not shown is counted on the icon, until the window has the focus', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await expect(studio.page.getByRole('navigation')).toBeVisible();
  const counts = await studio.app.evaluateHandle(({ app, BrowserWindow, Notification }) => {
    const counts: unknown[] = [];
    app.setBadgeCount = (count) => counts.push(count) > 0;
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      this.emit('failed', {}, 'The app is not signed');
    };
    BrowserWindow.getAllWindows()[0]!.isFocused = () => false;
    return counts;
  });
  await studio.drop(scratch.folder('bad', nodeApp('bad', 'throw new Error("no tea")')));
  await expect.poll(() => counts.jsonValue()).toEqual([1]);
  await studio.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.emit('focus'));
  expect(await counts.jsonValue()).toEqual([1, 0]);
});

test('on a Mac, and only there, a .localhost address comes with a word about Safari', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await studio.drop(scratch.folder('shop', answering('shop', 'open')));
  await expect(studio.row('shop')).toContainText('shop.localhost');
  for (const [userAgent, count] of [
    ['Macintosh', 1],
    ['X11; Linux', 0],
  ] as const) {
    await studio.page.addInitScript(
      `Object.defineProperty(navigator, 'userAgent', { value: '${userAgent}', configurable: true })`,
    );
    await studio.page.reload();
    await expect(studio.row('shop')).toContainText('shop.localhost');
    await expect(studio.row('shop').getByText('Safari may not open')).toHaveCount(count);
  }
});
