import { answering } from '../support/apps';
import { activating, exporting } from '../support/bundles';
import { zipOf } from '../support/files';
import { seriousFindingsIn } from './support/axe';
import { expect, test } from './support/studio';
import { tour } from './support/tour';

test('axe finds nothing serious in any view, in either theme', async ({ launch, scratch }) => {
  test.setTimeout(240_000);
  const studio = await launch();
  const { page } = studio;
  const findings: string[] = [];
  await tour(studio, scratch, async (view) => {
    findings.push(...(await seriousFindingsIn(page)).map((finding) => `${view}, ${finding}`));
  });
  expect(findings).toEqual([]);
});

test('the main tasks work without a mouse', async ({ launch, scratch }) => {
  const studio = await launch({
    homeFiles: { 'repository/bundles/usr/lib.jar': await zipOf(exporting('lib', 'lib', '')) },
  });
  const { page } = studio;
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (role: 'button' | 'listbox' | 'tree' | 'tab', name: string | RegExp) => {
    const target = page.getByRole(role, { name, exact: true }).last();
    await expect(target).toBeVisible();
    for (
      let stops = 0;
      stops < 40 && !(await target.evaluate((element) => element === document.activeElement));
      stops++
    )
      await press('Tab');
    await expect(target).toBeFocused();
  };
  const command = async (words: string) => {
    await press('ControlOrMeta+K');
    await expect(page.getByRole('combobox', { name: 'Command' })).toBeFocused();
    await page.keyboard.type(words);
    await press('Enter');
  };
  const filter = async (words: string) => {
    await expect(page.getByRole('searchbox')).toBeVisible();
    await press('ControlOrMeta+F');
    await page.keyboard.type(words);
  };

  await expect(page.getByRole('navigation')).toBeVisible();
  await studio.willPick(scratch.folder('shop', answering('shop', 'open')));
  await press('ControlOrMeta+Shift+O');
  await expect(studio.row('shop')).toContainText('Active');
  await command('stop shop');
  await expect(studio.row('shop')).toContainText('Stopped');
  await tabTo('button', 'Undeploy shop');
  await press('Enter');
  await tabTo('button', 'Undeploy');
  await press('Enter');
  await expect(studio.row('shop')).toHaveCount(0);

  await press('ControlOrMeta+2');
  await filter('lib');
  await tabTo('listbox', 'Artifacts');
  await press('ArrowDown');
  await tabTo('button', 'Deploy');
  await press('Enter');
  await expect(studio.row('lib')).toContainText('Active');

  await press('ControlOrMeta+3');
  await tabTo('button', /^lib 1/);

  await press('ControlOrMeta+4');
  await filter('Undeployment');
  await expect(studio.option(/./)).toHaveCount(1);
  await tabTo('listbox', 'Lines');
  await press('End');
  await tabTo('button', 'SPDE0012I');
  await press('Enter');
  await expect(page.getByRole('heading', { name: 'SPDE0012I' })).toBeVisible();

  await press('ControlOrMeta+6');
  await tabTo('tree', 'MBeans');
  await press('End', 'ArrowRight', 'ArrowRight');
  await expect(page.getByRole('heading', { name: 'type=MBeanServerDelegate' })).toBeVisible();

  await press('ControlOrMeta+Shift+D');
  await tabTo('tab', 'Summary');
  await press('ArrowRight');
  await expect(page.getByRole('group', { name: 'The server' })).toBeVisible();

  await command('go server');
  await tabTo('tab', 'Overview');
  await press('End');
  await expect(page.getByRole('textbox', { name: 'Console command' })).toBeVisible();
});

test('markup in a header, an MBean, a log line or a dump stays text', async ({ launch, scratch }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const start = `console.log('${markup}'); context.registerMBean('x:name="${markup}"', { value: '${markup}' })`;
  const studio = await launch();
  const expectAsText = async () => {
    await expect(studio.page.getByRole('main').getByText(markup).first()).toBeVisible();
    await expect(studio.page.getByRole('main').locator('img')).toHaveCount(0);
  };
  await studio.show('Repository');
  await studio.drop(await scratch.zip('a.jar', activating('a', start, { 'Bundle-Name': markup })));
  await expectAsText();
  await studio.click('Deploy');
  await expect(studio.row('a')).toContainText('Active');
  await studio.show('Logs');
  await expectAsText();
  await studio.show('MBeans');
  await studio.filter('onerror');
  await studio.page.getByRole('treeitem').last().click();
  await expect(studio.row('value')).toContainText(markup);
  await studio.show('Dumps');
  await studio.drop(await scratch.zip('dump.zip', { 'summary.txt': markup }));
  await expectAsText();
});
