import { answering } from '../support/apps';
import { seriousFindingsIn } from './support/axe';
import { expect, test } from './support/studio';

test('each refused drop has a notice of its own, which stays in its view', async ({ launch, scratch }) => {
  const studio = await launch();
  const { page } = studio;
  const notices = page.getByRole('alert');
  await studio.show('Repository');
  await studio.drop(scratch.file('torn.jar', 'PK'), scratch.file('empty.jar', ''));
  await expect(notices).toHaveText([/^empty\.jar was not added/, /^torn\.jar was not added/]);
  expect(await seriousFindingsIn(page)).toEqual([]);
  await page.keyboard.press('F6');
  await expect(page.getByRole('region', { name: 'Failed actions' })).toBeFocused();
  await notices.first().getByRole('button', { name: 'Dismiss' }).press('Enter');
  await expect(notices).toHaveText([/^torn\.jar/]);
  await studio.show('Logs');
  await expect(notices).toHaveCount(0);
});

test('Try again is not offered where it cannot help', async ({ launch, scratch }) => {
  const studio = await launch();
  const problem = studio.page.getByRole('alert');
  await studio.drop(await scratch.zip('shop.ear', { 'META-INF/application.xml': '<application/>' }));
  await expect(problem).toContainText('is an EAR');
  await expect(problem.getByRole('button')).toHaveText([/^SPDE/, 'Dismiss']);
  await studio.show('Dumps');
  await studio.drop(await scratch.zip('shop.zip', answering('shop', '')));
  await expect(problem).toContainText('it is not a dump');
  await expect(problem.getByRole('button')).toHaveText([/^SPFF/]);
});
