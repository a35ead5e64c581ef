import { existsSync } from 'node:fs';
import { once } from 'node:events';
import path from 'node:path';
import { answering, echoApp } from '../support/apps';
import { projectRoot } from '../support/files';
import { connectorConfig, makeHome } from '../support/home';
import { occupyPort } from '../support/http';
import { isRunning } from '../support/machine';
import { cliScript, launchScript, portOnceOpen, runCli, startProgram } from '../support/programs';
import { expect, test } from './support/studio';

test('opens although its port is taken, names the port and offers a free one', async ({
  launch,
  scratch,
}) => {
  const taken = await occupyPort();
  try {
    const studio = await launch({ homeFiles: connectorConfig({ port: taken.port }) });
    await expect(studio.page.getByRole('alert')).toContainText(`Port ${taken.port} is in use`);
    await expect(studio.page.getByRole('status')).toContainText('No port open');
    await studio.drop(scratch.folder('shop', answering('shop', 'moved')));
    await expect(studio.row('shop')).toContainText('Active');

    await studio.click(/Use port \d+ for now/);
    await expect(studio.page.getByRole('alert')).toHaveCount(0);
    expect((await studio.ask('/shop/')).text).toBe('moved');
  } finally {
    await taken.release();
  }
});

test('shows a config error with its file, line and column, and carries on', async ({ launch }) => {
  const studio = await launch({
    homeFiles: { 'config/deployer.config': '"deployer": {\n  "pickupDir" "in"\n}' },
  });
  await expect(studio.page.getByRole('alert')).toContainText("deployer.config' at line 2, column 15");
  expect((await studio.ask('/')).status).toBe(200);
});

test('says that a syntax error has closed every connector', async ({ launch }) => {
  const studio = await launch({ homeFiles: { 'config/servletContainer.config': 'servletContainer: {' } });
  await expect(studio.page.getByRole('alert')).toContainText('every connector stays closed');
});

test('says that its home is in use, and starts once the home is free', async ({ launch, scratch }) => {
  const home = makeHome(scratch.root);
  const other = startProgram(process.execPath, [cliScript, 'start', '--home', home]);
  try {
    await portOnceOpen(other);
    const studio = await launch({ home });
    await expect(studio.page.getByRole('alert')).toContainText(
      `in use by another server (process ${other.child.pid})`,
    );
    await other.stop();
    await studio.click('Try again');
    await expect(studio.page.getByRole('status')).toContainText('Server running');
  } finally {
    await other.stop();
  }
});

test('closing the window stops the applications, and the next launch brings them back', async ({
  launch,
  scratch,
}) => {
  const first = await launch();
  await first.drop(scratch.folder('shop', echoApp('shop')));
  await expect(first.row('shop')).toContainText('Active');
  const { pid } = (await first.ask('/shop/')).json();
  const exited = once(first.app.process(), 'exit');
  await first.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.close());
  expect(await exited).toEqual([0, null]);
  expect(isRunning(pid)).toBe(false);

  const second = await launch({ home: first.home });
  await expect(second.row('shop')).toContainText('Active');
  await second.app.close();
  const cleaned = await launch({ home: first.home, args: ['-clean'] });
  await expect(cleaned.page.getByText('Drop an app anywhere in this window', { exact: true })).toBeVisible();
});

test("runs an app on Electron's own Node when there is no node on the PATH", async ({ launch, scratch }) => {
  const studio = await launch({ env: { PATH: scratch.folder('empty', {}) } });
  await studio.drop(scratch.folder('shop', echoApp('shop')));
  await expect(studio.row('shop')).toContainText('Active');
  expect((await studio.ask('/shop/')).json().execPath).toBe(process.env.TEST_ELECTRON);
});

test('the page has no Node, and its calls are checked', async ({ launch }) => {
  const { page } = await launch();
  await expect(page.getByRole('navigation')).toBeVisible();
  expect(await page.evaluate('[typeof require, typeof process, Object.keys(dmStudio)]')).toEqual([
    'undefined',
    'undefined',
    ['call', 'onUpdate', 'onCommand', 'pathOf'],
  ]);
  for (const call of ["'deploy', { path: 7 }", "'constructor', {}", "'pickArtifacts', { kind: 'all' }"]) {
    expect(await page.evaluate(`dmStudio.call(${call})`)).toMatchObject({
      ok: false,
      problem: { code: 'SPCN3001E' },
    });
  }
});

test('answers no window but its own', async ({ launch }) => {
  const { app, page } = await launch();
  await expect(page.getByRole('navigation')).toBeVisible();
  const answer = await app.evaluate(
    async ({ BrowserWindow }, preload) => {
      const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
      await stranger.loadURL('data:text/html,');
      return stranger.webContents.executeJavaScript("dmStudio.call('listApplications', {})");
    },
    path.join(projectRoot, 'dist/preload/preload.cjs'),
  );
  expect(answer).toMatchObject({
    ok: false,
    problem: { reason: "It did not come from the studio's window." },
  });
});

test("links open in the user's browser, and the window itself goes nowhere", async ({ launch }) => {
  const { app, page, port } = await launch();
  const splash = `http://localhost:${await port()}/`;
  const opened = await app.evaluateHandle(({ shell }) => {
    const urls: string[] = [];
    shell.openExternal = async (url) => void urls.push(url);
    return urls;
  });
  await page.evaluate("window.open('mailto:'), undefined");
  await page.getByRole('status').getByRole('link').click();
  await expect.poll(() => opened.jsonValue()).toEqual([splash]);

  const wasStopped = await app.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]!;
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return new Promise((resolve) =>
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    );
  }, splash);
  expect(wasStopped).toBe(true);
  expect(app.windows()).toHaveLength(1);
});

test("the page's scheme serves the page, and no file outside its folder", async ({ launch }) => {
  const { app, page } = await launch();
  await expect(page.getByRole('navigation')).toBeVisible();
  const statusOf = (target: string) =>
    app.evaluate(async ({ net }, url) => (await net.fetch(url)).status, `dm-studio://studio/${target}`);
  const outside = 'resources/examples/live-counter/page.html';
  expect(existsSync(path.join(projectRoot, outside))).toBe(true);
  expect(await statusOf('index.html')).toBe(200);
  for (const up of ['../', '%2e%2e/', '..%2f', '..\\'])
    await expect(statusOf(up + up + outside), up).rejects.toThrow('ERR_FILE_NOT_FOUND');
});

test("follows the system's light or dark setting", async ({ launch }) => {
  const { page } = await launch();
  await page.emulateMedia({ colorScheme: 'light' });
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(22, 24, 29)');
});

test('npm start opens the desktop app with its options, and dm-studio stop closes it', async ({
  scratch,
}) => {
  test.skip(Boolean(process.env.TEST_SKIP_WINDOW), process.env.TEST_SKIP_WINDOW);
  const home = makeHome(scratch.root);
  const env = {
    ...process.env,
    ELECTRON_OVERRIDE_DIST_PATH: process.env.TEST_ELECTRON!.split(
      /[\\/](?:electron(?:\.exe)?$|Electron\.app)/,
    )[0],
  };
  const profile = `--user-data-dir=${path.join(scratch.root, 'profile')}`;
  const launcher = startProgram(process.execPath, [launchScript, '--home', home, '--debug', '0', profile], {
    env,
  });
  try {
    await portOnceOpen(launcher);
    await runCli(['deploy', scratch.folder('docs', { 'index.html': '' }), '--home', home]);
    expect((await runCli(['stop', '--home', home])).status).toBe(0);
    const { status, stdout } = await launcher.ended;
    expect(stdout).not.toContain('without a window');
    expect(launcher.printed.stderr).toContain('Debugger listening');
    expect(status).toBe(0);
  } finally {
    await launcher.stop();
  }
});

test('the first window loads neither the graph nor the editor', async ({ launch }) => {
  const studio = await launch();
  const { page } = studio;
  const session = await page.context().newCDPSession(page);
  const scripts: string[] = [];
  session.on('Debugger.scriptParsed', ({ scriptId, url }) => url.endsWith('.js') && scripts.push(scriptId));
  const isLoaded = async (mark: string) => {
    const sources = scripts.map((scriptId) => session.send('Debugger.getScriptSource', { scriptId }));
    return (await Promise.all(sources)).some(({ scriptSource }) => scriptSource.includes(mark));
  };
  const libraries = () => Promise.all(['react-flow__pane', 'cm-scroller'].map(isLoaded));
  await expect(page.getByRole('navigation')).toBeVisible();
  await session.send('Debugger.enable');
  expect(await libraries()).toEqual([false, false]);
  await studio.show('Wiring');
  await expect.poll(libraries).toEqual([true, false]);
  await studio.show('Server');
  await studio.tab('Configuration');
  await expect.poll(libraries).toEqual([true, true]);
});
