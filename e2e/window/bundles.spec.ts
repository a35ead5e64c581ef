import { bundleFiles, exporting, serving } from '../support/bundles';
import { writeFiles, zipOf } from '../support/files';
import { expect, test } from './support/studio';

test('a uses conflict is drawn as two chains, with a fix', async ({ launch }) => {
  const { page, click } = await launch();
  await click(/^A uses conflict/);
  const alert = page.getByRole('alert');
  await expect(alert).toContainText('would see the package line twice');
  await expect(alert.getByRole('list', { name: 'Chain' })).toHaveText([
    /newline \S+ exports line 2/,
    /which uses line.*shell \S+ exports line 1/,
  ]);
  await expect(alert).toContainText('Both must get line from one bundle');
});

test('the example PAR runs, and lists its members', async ({ launch }) => {
  const studio = await launch();
  await studio.click(/^Harbour/);
  await expect(studio.row('harbour').first()).toContainText('Active');
  await expect(studio.page.getByRole('list', { name: 'Modules' }).getByRole('listitem')).toHaveCount(4);
  expect((await studio.ask('/harbour/')).status).toBe(200);
});

test('the examples that run side by side answer differently', async ({ launch }) => {
  const studio = await launch();
  await studio.click(/^Side by side/);
  await expect(studio.page.getByRole('row').filter({ hasText: 'Active' })).toHaveCount(4);
  const [one, other] = [await studio.ask('/shop-1/'), await studio.ask('/shop-2/')];
  expect([one.status, other.status, one.text === other.text]).toEqual([200, 200, false]);
});

test("bundles dropped together run on Electron's own Node", async ({ launch, scratch }) => {
  const studio = await launch({ env: { PATH: scratch.folder('empty', {}) } });
  const answer = "[(await import('p')).default, Boolean(process.versions.electron)]";
  await studio.drop(
    await scratch.zip('app.jar', serving('app', answer, { 'Import-Package': 'p' })),
    await scratch.zip('lib.jar', exporting('lib', 'p', "module.exports = 'wired'")),
  );
  await expect(studio.row('app')).toContainText('Active');
  expect((await studio.ask('/app/')).text).toBe('wired,true');
});

test('a bundle put in the repository is shown as available, and can be deployed from there', async ({
  launch,
}) => {
  const studio = await launch();
  const { page } = studio;
  await studio.click('Repository');
  await expect(page.getByText('The repository is empty.')).toBeVisible();
  writeFiles(studio.home, {
    'repository/bundles/usr/lib.jar': await zipOf(bundleFiles('lib', { 'Bundle-Name': '<b>Lib</b>' })),
    'repository/bundles/usr/other.jar': await zipOf(bundleFiles('other')),
  });
  const items = page.getByRole('list', { name: 'Artifacts' }).getByRole('listitem');
  await expect(items).toHaveText([/<b>Lib<\/b>.*Available, not deployed/, /^other/]);
  await page.getByRole('searchbox').fill('lib');
  await expect(items).toHaveCount(1);

  await studio.click('Deploy lib 1.0.0');
  await expect(studio.row('lib')).toContainText('Active');
  await studio.click('Repository');
  await expect(items.first()).toContainText('In use');
});
