import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { answering, echoApp, nodeApp } from '../support/apps';
import { projectRoot } from '../support/files';
import { makeHome } from '../support/home';
import { isRunning } from '../support/machine';
import { runCli } from '../support/programs';
import { expect, sandboxSwitches, test } from './support/studio';

test('stops and starts the server, and restarts it clean, with the window open', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await studio.drop(scratch.folder('shop', echoApp('shop')));
  await expect(studio.row('shop')).toContainText('Active');
  const { pid } = (await studio.ask('/shop/')).json();
  await studio.show('Server');
  await expect(studio.page.getByRole('group', { name: 'Ports' })).toContainText(/Jolokiahttps:.*Open/);
  await studio.click('Stop…');
  await studio.confirm('Stop');
  await expect(studio.page.getByText('The server is stopped.')).toBeVisible();
  expect([isRunning(pid), (await runCli(['list', '--home', studio.home])).status]).toEqual([false, 1]);
  await studio.click('Start the server');
  await expect.poll(async () => (await studio.ask('/shop/')).status).toBe(200);
  await studio.click('Restart clean…');
  await studio.confirm('Restart clean');
  await studio.show('Applications');
  await expect(studio.page.getByText('Or deploy an example')).toBeVisible();
});

test('the config editor checks before it saves, keeps comments, and overwrites no other change', async ({
  launch,
}) => {
  const studio = await launch();
  const file = path.join(studio.home, 'config/deployer.config');
  const [editor, save] = [
    studio.page.getByRole('textbox'),
    studio.page.getByRole('button', { name: 'Save' }),
  ];
  await studio.show('Server');
  await studio.tab('Configuration');
  await expect(editor).toContainText('pickupDir');
  const original = readFileSync(file, 'utf8');
  await editor.fill(original.replace('"pickup"', 'inbox'));
  await expect(studio.page.getByRole('list', { name: 'Findings' })).toContainText(
    'line 5, column 18. Text needs quotes.',
  );
  await expect(save).toBeDisabled();
  await expect(editor.locator('.cm-lintRange-error')).toHaveText('inbox');
  const colourOf = (text: string) =>
    editor
      .getByText(text)
      .first()
      .evaluate((element) => getComputedStyle(element).color);
  expect(new Set(await Promise.all(['// JSON5', '"drainSeconds"', '300'].map(colourOf))).size).toBe(3);
  await studio.page.getByRole('list', { name: 'Findings' }).getByRole('button').press('Enter');
  await studio.page.keyboard.type('"');
  await expect(editor).toContainText('"pickupDir": "inbox,');

  // The editor draws only the lines in view, and typing must replace the others too.
  await editor.fill(original + '// more\n'.repeat(1000));
  await editor.press('ControlOrMeta+a');
  await studio.page.keyboard.type('{}');
  await expect(editor).toHaveText('{}');

  const mended = original.replace('"pickup"', '"inbox" /* mine */');
  await editor.fill(mended);
  await studio.show('Logs');
  await studio.show('Server');
  await studio.tab('Configuration');
  await save.click();
  await expect(studio.page.getByText('It applies when the server restarts.')).toBeVisible();
  expect(readFileSync(file, 'utf8')).toBe(mended);

  writeFileSync(file, `${mended}// since`);
  await studio.tab('Console');
  await studio.tab('Configuration');
  await expect(editor).toContainText(/"inbox" \/\* mine .*\/\/ since$/);

  await editor.fill(`${mended}// later`);
  writeFileSync(file, `${mended}// from elsewhere`);
  await editor.press('ControlOrMeta+s');
  await expect(studio.page.getByRole('alert')).toContainText('It has changed on disk');
  await studio.click('Restart…');
  await studio.confirm('Restart');
  await expect(studio.page.getByRole('group', { name: 'Folders' })).toContainText('inbox');
});

test('the console runs commands, and remembers them', async ({ launch, scratch }) => {
  const studio = await launch();
  const { page } = studio;
  await studio.show('Server');
  await studio.tab('Console');
  await page.getByRole('textbox').fill(`install ${scratch.folder('shop', answering('shop', 'open'))}`);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('log')).toContainText('Bundle id is 1');
  await page.keyboard.press('ArrowUp');
  await expect(page.getByRole('textbox')).toHaveValue(/^install /);
  expect((await studio.ask('/shop/')).text).toBe('open');
});

test("remembers the home that was chosen, and the window's size", async ({ launch, scratch }) => {
  const data = scratch.folder('data', {});
  const env = { XDG_DATA_HOME: data, HOME: data, LOCALAPPDATA: data, SERVER_HOME: '' };
  const first = await launch({ profile: 'mine', env });
  const other = makeHome(scratch.folder('other', {}), { 'pickup/docs/index.html': '' });
  await first.show('Server');
  await first.willPick(other);
  await first.click('Choose another home…');
  await first.confirm('Use it');
  await expect(first.page.getByRole('group', { name: 'Home' })).toContainText(other);
  await first.resize(1000, 620);
  await first.page.waitForFunction(() => innerWidth === 1000);
  await first.app.close();

  const second = await launch({ profile: 'mine', env, home: null });
  await expect(second.row('docs')).toContainText('Active');
  expect(await second.page.evaluate(() => innerWidth)).toBe(1000);
});

test('deploys the files that it is opened with, and those of a second launch, which starts a stopped server', async ({
  launch,
  scratch,
}) => {
  const studio = await launch({ profile: 'one', args: [scratch.folder('first', answering('first', ''))] });
  await expect(studio.row('first')).toContainText('Active');
  await studio.show('Server');
  await studio.click('Stop…');
  await studio.confirm('Stop');
  await expect(studio.page.getByRole('button', { name: 'Start the server' })).toBeVisible();
  await studio.page.keyboard.press('ControlOrMeta+K');
  await scratch.zip('second.zip', answering('second', ''));
  const args = [
    ...sandboxSwitches,
    `--user-data-dir=${path.join(scratch.root, 'one')}`,
    projectRoot,
    '--home',
    studio.home,
    'second.zip',
  ];
  expect(
    await once(spawn(process.env.TEST_ELECTRON!, args, { cwd: scratch.root, stdio: 'ignore' }), 'exit'),
  ).toEqual([0, null]);
  await expect(studio.row('second')).toContainText('Active');
  await expect(studio.page.getByRole('dialog')).toHaveCount(0);
});

test('its menus run commands, paths lead to the file manager, and a failure in the background is announced', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await expect(studio.page.getByRole('navigation')).toBeVisible();
  const calls = await studio.app.evaluateHandle(({ BrowserWindow, Notification, shell }) => {
    const calls: string[] = [];
    shell.showItemInFolder = (file) => void calls.push(file);
    Notification.prototype.show = function () {
      calls.push(`${this.title}: ${this.body}`);
    };
    BrowserWindow.getAllWindows()[0]!.isFocused = () => false;
    return calls;
  });
  for (const id of ['revealHome', 'takeDump'])
    await studio.app.evaluate(({ Menu }, id) => Menu.getApplicationMenu()!.getMenuItemById(id)!.click(), id);
  await expect(studio.option('On request')).toBeVisible();
  await runCli([
    'deploy',
    scratch.folder('bad', nodeApp('bad', 'throw new Error("no tea")')),
    '--home',
    studio.home,
  ]);
  await expect
    .poll(() => calls.jsonValue())
    .toEqual([studio.home, expect.stringMatching(/^bad was not deployed: .*no tea/)]);
});
