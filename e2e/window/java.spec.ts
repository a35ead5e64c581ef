import { mavenShop } from '../support/java-projects';
import { lacksProgram } from '../support/machine';
import { expect, test } from './support/studio';

test("the JSP example runs, and the JVM's figures, MBeans and threads are in the views", async ({
  launch,
}) => {
  test.skip(lacksProgram('java'), 'java is not on the PATH');
  test.setTimeout(240_000);
  const studio = await launch();
  const { page } = studio;
  await studio.click(/^Guest book/);
  await expect(studio.row('guestbook.war')).toContainText('Active', { timeout: 180_000 });
  expect((await studio.ask('/guestbook/')).text).toContain('A JSP on Apache Tomcat/10');
  await studio.click('guestbook.war');
  await expect(page.getByRole('figure', { name: 'Memory of the JVM' })).toContainText(/Peak \d\d+ MB/);
  await studio.show('MBeans');
  await studio.filter('java.lang:type=Runtime');
  await page.getByRole('treeitem').last().click();
  await expect(studio.row('SpecVersion')).toContainText(/\d\d/);
  await studio.show('Dumps');
  await studio.click('Take a dump');
  await studio.tab('Stacks');
  await page.getByText("'main' is RUNNABLE").click();
  await expect(page.getByRole('list', { name: 'Stack' }).filter({ visible: true })).toContainText(
    /dmstudio\.host\.Main\.run Main\.java:\d+/,
  );
});

test("a project's build shows its output, asks for a module, and can be cancelled", async ({
  launch,
  scratch,
}) => {
  test.skip(process.platform === 'win32', 'the wrapper is a shell script');
  const mvnw = '#!/bin/sh\necho "<b>building</b> $*"\nexec sleep 600\n';
  const studio = await launch();
  await studio.drop(scratch.folder('shop', { ...mavenShop('admin', 'store'), mvnw }));
  await studio.click('Deploy store');
  const card = studio.page.getByRole('region', { name: 'Deploying store' });
  await expect(card.getByRole('log')).toContainText(/<b>building<\/b> .*--projects store/);
  await expect(card.locator('[aria-current=step]')).toHaveText('Build');
  await studio.click('Cancel');
  await expect(card).toBeHidden();
});

test('a Java option gives a WAR a JVM of its own', async ({ launch, scratch }) => {
  test.skip(lacksProgram('java'), 'java is not on the PATH');
  test.setTimeout(240_000);
  const studio = await launch();
  await studio.drop(scratch.folder('tea.war', { 'index.jsp': '<%= System.getProperty("tea") %>' }));
  await expect(studio.row('tea.war')).toContainText('Active', { timeout: 180_000 });
  await studio.choose('tea.war', 'Settings…');
  await studio.page.getByRole('textbox', { name: 'Java options' }).fill('-Dtea=earl grey');
  await studio.confirm('Save and restart');
  await expect.poll(async () => (await studio.ask('/tea/')).text, { timeout: 60_000 }).toBe('earl grey');
});
