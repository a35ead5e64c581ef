import { project, serving } from '../node/support/projects';
import { expect, test } from './support/studio';

test('a project is built, refused for want of a start, and then started with a command', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  const { page } = studio;
  const gates = scratch.folder('gates', {});
  const build = `console.log('<b>brewing</b>');
    const timer = setInterval(() => require('fs').existsSync(${JSON.stringify(`${gates}/open`)}) && clearInterval(timer), 20);`;
  await studio.drop(
    scratch.folder(
      'app',
      project({ scripts: { build: 'node build.js' } }, { 'build.js': build, 'lib/web.js': serving('"tea"') }),
    ),
  );
  const card = page.getByRole('region', { name: 'Deploying app' });
  await expect(card.getByRole('log')).toContainText('<b>brewing</b>');
  await expect(card.getByRole('listitem')).toHaveText([
    'Copy',
    'Verify',
    'Describe',
    'Resolve',
    'Build',
    'Start',
    'Switch',
  ]);
  scratch.folder('gates', { open: '' });

  await expect(page.getByRole('alert')).toContainText("Cannot tell how to start 'app'");
  await studio.click('Settings…');
  await page.getByRole('textbox', { name: 'Start command' }).fill('node lib/web.js');
  await studio.confirm('Deploy');
  await expect(studio.row('app')).toContainText('Active');
  expect((await studio.ask('/app/')).text).toBe('tea');
});

test('a single-page app is offered first at its own host', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(
    scratch.folder('shop', {
      'index.html': '<script src="/a.js"></script><div id="root"></div>',
      'a.js': '',
    }),
  );
  await expect(studio.row('shop').getByRole('link')).toHaveText([/shop\.localhost/, /\/shop/]);
});
