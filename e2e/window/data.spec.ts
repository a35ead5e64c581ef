import { existsSync } from 'node:fs';
import path from 'node:path';
import { httpApp } from '../support/apps';
import { notebook } from '../support/notebook';
import { expect, test, type Studio } from './support/studio';

/** Drops an application, and has it write in its own folder and in its data folder. */
async function dropAndWrite(studio: Studio, folder: string) {
  await studio.drop(folder);
  await expect(studio.row('notes')).toContainText('Active');
  return (await studio.ask('/notes/add')).text;
}

test('an undeploy keeps the data unless asked, and leftover data can be deleted', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const { page } = studio;
  const folder = scratch.folder('notes', notebook());
  const isStored = () => existsSync(path.join(studio.home, 'data/notes'));
  const leftovers = page.getByText(/^Leftover data takes/);
  await dropAndWrite(studio, folder);
  await studio.click('Undeploy notes');
  await expect(page.getByRole('dialog')).toContainText('Its data (2 KB) is kept');
  await expect(page.getByRole('checkbox')).not.toBeChecked();
  await studio.confirm('Undeploy');
  await expect(leftovers).toBeVisible();

  expect(await dropAndWrite(studio, folder)).toBe('xx');
  await expect(leftovers).toBeHidden();
  await studio.undeploy('notes');
  await studio.click('Review…');
  await studio.click('Delete the data of notes');
  await studio.confirm('Cancel');
  await studio.click('Delete the data of notes');
  await studio.confirm('Delete');
  await expect(leftovers).toBeHidden();
  expect(isStored()).toBe(false);

  expect(await dropAndWrite(studio, folder)).toBe('x');
  await studio.click('Undeploy notes');
  await page.getByRole('checkbox', { name: 'Delete its data too' }).check();
  await studio.confirm('Undeploy');
  await expect.poll(isStored).toBe(false);
  await expect(leftovers).toBeHidden();
});

test('shows warnings, the reason for a handover and the data, and deploys afresh', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const { page } = studio;
  const revealed = await studio.app.evaluateHandle(({ shell }) => {
    const paths: string[] = [];
    shell.showItemInFolder = (file) => void paths.push(file);
    return paths;
  });
  await dropAndWrite(studio, scratch.folder('notes', notebook()));
  await studio.drop(scratch.folder('notes', { 'notes.txt': 'shipped' }));
  const warnings = page.getByRole('list', { name: 'Warnings of notes' });
  await expect(warnings).toContainText('notes.txt');
  await studio.click('Dismiss SPDE3101W');
  await expect(warnings).toBeHidden();

  await studio.ask('/notes/add');
  await studio.click('notes');
  await expect(page.getByText(/^By handover\./)).toBeVisible();
  const data = page.getByRole('group', { name: 'Data' });
  await expect(data).toContainText('1 file written, 8 bytes');
  for (const link of await data.getByTitle('Show in the file manager').all()) await link.click();
  await expect.poll(async () => (await revealed.jsonValue()).filter(existsSync)).toHaveLength(2);

  await studio.click('Deploy afresh…');
  await studio.confirm('Deploy afresh');
  await expect(page.getByRole('alert').first()).toContainText('SPDE3107W');
  await expect(data).toContainText('Nothing written');
  expect((await studio.ask('/notes/')).text).toBe('shipped');
});

test('an automatic rollback shows the crash, and is announced in the background', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await dropAndWrite(studio, scratch.folder('notes', notebook()));
  const titles = await studio.app.evaluateHandle(({ BrowserWindow, Notification }) => {
    const titles: string[] = [];
    Notification.prototype.show = function () {
      titles.push(this.title);
    };
    BrowserWindow.getAllWindows()[0]!.isFocused = () => false;
    return titles;
  });
  await studio.drop(scratch.folder('notes', httpApp('notes', '() => { throw new Error("out of ink") }')));
  await expect(studio.row('notes')).toContainText('rev. 2');
  await studio.ask('/notes/');
  await expect(studio.page.getByRole('list', { name: 'Warnings of notes' })).toContainText(
    /SPDE3104W[^]*out of ink/,
  );
  await expect.poll(() => titles.jsonValue()).toContain('notes was rolled back');
});

test('an application with no process of its own has a redeploy mode and a health path', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const dialog = studio.page.getByRole('dialog');
  await studio.drop(scratch.folder('leaflet', { 'index.html': '', 'up.txt': '' }));
  await studio.click('leaflet');
  await studio.click('Edit…');
  await studio.select('Redeploy', 'Handover');
  await expect(dialog.getByLabel('Memory limit')).toHaveCount(0);
  await dialog.getByLabel('Health path').fill('up.txt');
  await studio.confirm('Save and restart');
  await expect(dialog.locator('input:invalid')).toHaveValue('up.txt');
  await dialog.getByLabel('Health path').fill('/up.txt');
  await studio.confirm('Save and restart');
  await expect(studio.page.getByRole('group', { name: 'Settings' })).toContainText(/Handover.*\/up\.txt/);
});
