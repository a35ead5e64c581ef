import { exporting, serving } from '../support/bundles';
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
  for (const target of ['/shop-1/', '/shop-2/'])
    await expect.poll(async () => (await studio.ask(target)).status).toBe(200);
  const [one, other] = [await studio.ask('/shop-1/'), await studio.ask('/shop-2/')];
  expect(one.text).not.toBe(other.text);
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
