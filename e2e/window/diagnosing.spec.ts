import { existsSync } from 'node:fs';
import path from 'node:path';
import { httpApp, nodeApp } from '../support/apps';
import { activating, exporting, parFiles, serving } from '../support/bundles';
import { zipOf } from '../support/files';
import { serviceabilityConfig } from '../support/home';
import { expect, test } from './support/studio';

const lib = (version: string) => exporting(`lib@${version}`, 'lib', `module.exports = '${version}';`);
const app = serving('app', "require('lib')", { 'Import-Package': 'lib' });

test('a check shows what would be installed, replaced and rewired, and changes nothing until asked', async ({
  launch,
  scratch,
}) => {
  const studio = await launch({
    homeFiles: { 'repository/bundles/usr/base.jar': await zipOf(exporting('base', 'base', '')) },
  });
  await studio.drop(scratch.folder('lib', lib('1.0.0')), scratch.folder('app', app));
  await expect(studio.row('app')).toContainText('Active');
  await studio.click('Check only');
  await studio.drop(
    scratch.folder(
      'lib',
      exporting('lib@2.0.0', 'lib', "module.exports = '2.0.0';", { 'Import-Package': 'base' }),
    ),
  );
  await expect(studio.page.getByRole('dialog').getByRole('row')).toContainText([
    /^Change/,
    'Deploylib 2.0.0',
    'Replacelib 1.0.0',
    'Rewireapp 1.0.0',
    'Installbase 1.0.0',
  ]);
  expect((await studio.ask('/app/')).text).toBe('1.0.0');
  await studio.confirm('Deploy');
  await expect.poll(async () => (await studio.ask('/app/')).text).toBe('2.0.0');
  await studio.drop(scratch.folder('lacking', activating('lacking', '', { 'Import-Package': 'absent' })));
  await expect(studio.page.getByRole('dialog')).toContainText(/It would not deploy.*absent/);
});

test('a failure offers its fixes, and adding the bundle is enough', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('app', app));
  await expect(studio.page.getByRole('link', { name: 'Find it online' })).toHaveAttribute(
    'href',
    /q=fc%3Alib$/,
  );
  await studio.click('Open the dump');
  await studio.tab('Wiring');
  await expect(studio.page.getByRole('button', { name: 'lib nothing provides it' })).toBeVisible();
  await studio.show('Applications');
  await studio.willPick(await scratch.zip('lib.jar', lib('1.0.0')));
  await studio.click('Add a bundle…');
  await expect(studio.row('app')).toContainText('Active');
});

test("an application's page has its charts, and leads to its logs", async ({ launch, scratch }) => {
  const studio = await launch();
  const chart = (name: string) => studio.page.getByRole('figure', { name });
  await studio.drop(
    scratch.folder(
      'shop',
      httpApp('shop', "(request, response) => response.end(void console.log('served'))"),
    ),
  );
  await expect(studio.row('shop')).toContainText('Active');
  await studio.click('shop');
  await studio.ask('/shop/');
  await expect(chart('Memory')).toContainText(/Peak \d\d+ MB/);
  await expect(chart('CPU')).toContainText(/Peak (?!0%)/);
  await expect(chart('Requests')).toContainText(/Peak 0\.\d\/s/);
  await studio.page.getByRole('main').getByRole('button', { name: 'Logs' }).click();
  await expect(studio.option(/./)).toContainText(['SPDE0010I', 'served']);
});

test('a page has no version that its artifact lacks, and the list has a filter for thirty', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const { page } = studio;
  await studio.drop(
    ...Array.from({ length: 30 }, (_, number) => scratch.folder(`shop${number}.war`, { 'index.html': '' })),
  );
  await expect(page.getByRole('button', { name: /^Stop shop/ })).toHaveCount(30);
  await page.keyboard.press('ControlOrMeta+F');
  await page.keyboard.type('shop17');
  await expect(page.getByRole('button', { name: /^Stop shop/ })).toHaveCount(1);
  await studio.click('shop17.war');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('shop17.war');
  await studio.click('All applications');
  await expect(page.getByRole('searchbox')).toHaveValue('shop17');
});

test('the wiring of 200 bundles starts at one and grows on request, and services have a graph too', async ({
  launch,
  scratch,
}) => {
  const importsOf = (index: number) =>
    Array.from({ length: 14 }, (_, child) => 14 * index + child + 1)
      .filter((each) => each < 200)
      .map((each) => `p${each}`);
  const homeFiles: Record<string, Buffer> = {};
  for (let index = 1; index < 200; index++) {
    const headers: Record<string, string> =
      importsOf(index).length > 0 ? { 'Import-Package': importsOf(index).join() } : {};
    homeFiles[`repository/bundles/usr/${index}.jar`] = await zipOf(
      exporting(`b${index}`, `p${index}`, '', headers),
    );
  }
  const studio = await launch({ homeFiles });
  const graph = studio.page.getByRole('group', { name: 'Graph' });
  const members = [
    activating('till', "context.registerService('money', {})"),
    activating('web', "await context.getService('money')"),
  ];
  await studio.drop(
    scratch.folder('root', activating('root', '', { 'Import-Package': importsOf(0).join() })),
    scratch.folder('shop.par', parFiles('shop', ...members)),
  );
  for (const name of ['root', 'shop']) await expect(studio.row(name)).toContainText('Active');
  await studio.show('Wiring');
  await studio.select('Of', 'root 1.0.0');
  await expect(studio.page.getByText('9 of 200 bundles')).toBeVisible();
  await graph.getByRole('button', { name: /^root .*\+6$/ }).click();
  await expect(graph.getByRole('button')).toHaveCount(15);
  await studio.page.getByRole('combobox', { name: /^Find/ }).fill('p199');
  await studio.option('b199').click();
  await expect(graph.getByRole('button')).toHaveText([/^b14 /, /^b199 /]);
  await expect(studio.page.getByRole('region', { name: 'Wires of b199' })).toContainText(
    /root needs p14.*b14 needs p199/,
  );

  await studio.select('Of', 'shop 1.0.0');
  await expect(graph).not.toContainText('money');
  await studio.select('Wires', 'Services');
  await expect(graph).toContainText('money');
});

test('an MBean is found in the tree, and is read live, edited, charted, invoked and heard', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const { page } = studio;
  const source = `context.registerMBean('app:name="a:b,c"', {});
    const bean = { size: 1, get broken() { throw new Error('no tea'); }, grow(by) { own.notify('grown', 'It grew'); return (bean.size += by); } };
    const own = context.registerMBean('app:type=Web,context=/shop', bean)`;
  await studio.drop(scratch.folder('app', activating('app', source)));
  await studio.show('MBeans');
  await studio.filter('app:');
  await expect(page.getByRole('treeitem')).toHaveText(['app', 'a:b,c', 'Web', '/shop']);
  await page.getByRole('treeitem', { name: '/shop' }).click();
  await expect(studio.row('broken')).toContainText('no tea');
  await studio.click('Edit size');
  await page.getByRole('spinbutton').fill('5');
  await studio.click('Set');
  await studio.click('Chart size');
  await page.getByRole('form', { name: 'grow' }).getByRole('textbox').fill('2');
  await studio.click('grow');
  await expect(page.getByRole('form', { name: 'grow' })).toContainText('7');
  await expect(page.getByRole('figure', { name: 'size' })).toContainText('Peak 7');
  await expect(page.getByRole('group', { name: 'Notifications' })).toContainText('It grew');

  await studio.filter('Model app');
  await page.getByRole('treeitem').last().click();
  await studio.click('uninstall');
  await studio.confirm('Call it');
  await expect(page.getByText('No MBean matches.')).toBeVisible();
});

test('a dump is taken, exported, deleted and opened again from its zip', async ({ launch, scratch }) => {
  const studio = await launch({ homeFiles: serviceabilityConfig({ deadlock: { stuckSeconds: 0 } }) });
  const { page } = studio;
  await studio.drop(
    scratch.folder(
      'shop',
      httpApp('shop', '(request, response) => response.end(() => (function countStars() { for (;;); })())'),
    ),
  );
  await expect(studio.row('shop')).toContainText('Active');
  await studio.ask('/shop/');
  await studio.show('Dumps');
  await studio.click('Take a dump');
  const zip = path.join(scratch.root, 'sent.zip');
  const saved = studio.app.evaluate(
    ({ session }, zip) =>
      new Promise((done) =>
        session.defaultSession.once(
          'will-download',
          (_event, item) => (item.setSavePath(zip), item.once('done', (_done, state) => done(state))),
        ),
      ),
    zip,
  );
  await studio.click('Export');
  expect([await saved, existsSync(zip)]).toEqual(['completed', true]);
  await studio.click('Delete');
  await studio.confirm('Delete');
  await expect(page.getByText('There are no dumps.')).toBeVisible();

  await studio.drop(zip);
  await studio.tab('Stacks');
  await expect(page.getByRole('list', { name: 'Stack' })).toContainText('countStars server.js:1:');
  await studio.drop(
    await scratch.zip('odd.zip', {
      'summary.txt': 'Odd',
      'stacks.json': '{"regions":7}',
      'wiring.json': '[',
    }),
  );
  await studio.tab('Wiring');
  await expect(page.getByText('no readable wiring.json')).toBeVisible();
  await studio.drop(await scratch.zip('shop.zip', nodeApp('shop', '')));
  await expect(page.getByRole('alert')).toContainText('it is not a dump');
});
