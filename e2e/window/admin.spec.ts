import { chromium } from '@playwright/test';
import { answering } from '../support/apps';
import { exporting } from '../support/bundles';
import { makeHome } from '../support/home';
import { findProgram, skipBecause } from '../support/machine';
import { launchScript, startProgram } from '../support/programs';
import { expect, studioOn, test } from './support/studio';

test('with no Electron, the address that npm start prints is a working studio', async ({ scratch }) => {
  const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) test.skip(true, skipBecause('chromium is not on the PATH'));
  const env = { ...process.env, ELECTRON_OVERRIDE_DIST_PATH: scratch.root };
  const server = startProgram(process.execPath, [launchScript, '--home', makeHome(scratch.root)], { env });
  const browser = await chromium.launch({ executablePath });
  try {
    const [, address] = await server.untilPrinted(/runs without a window[^]*(http:\S+\/admin)\n/);
    const stranger = await browser.newPage({ httpCredentials: { username: 'admin', password: 'a guess' } });
    expect((await stranger.goto(address!))!.status()).toBe(401);
    const page = await browser.newPage({ httpCredentials: { username: 'admin', password: 'springsource' } });
    await page.goto(address!);
    const studio = studioOn(page);

    await studio.drop(await scratch.zip('shop.zip', answering('shop', 'uploaded')));
    await expect(studio.row('shop')).toContainText('Active');
    for (const link of await studio.row('shop').getByRole('link').all()) {
      const [tab] = await Promise.all([page.context().waitForEvent('page'), link.click()]);
      await expect(tab.locator('body')).toHaveText('uploaded');
      await tab.close();
    }

    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), studio.click('Deploy file…')]);
    await chooser.setFiles(await scratch.zip('other.zip', answering('shop', 'picked')));
    await studio.click('Replace it');
    await expect.poll(async () => (await studio.ask('/shop/')).text).toBe('picked');

    await studio.drop(scratch.folder('loose', { 'index.html': '' }));
    await expect(page.getByRole('alert')).toContainText("The browser cannot upload 'loose'.");
    await studio.undeploy('shop');
    await expect(studio.row('shop')).toHaveCount(0);

    await expect(studio.row('admin')).toContainText('Active');
    await expect(studio.row('admin').getByRole('button', { name: /^Undeploy/ })).toHaveCount(0);
    await studio.undeploy('com.springsource.server.servlet.splash');
    await expect.poll(async () => (await studio.ask('/')).status).toBe(404);

    await studio.show('Repository');
    await studio.drop(await scratch.zip('lib.jar', exporting('lib', 'lib', '')));
    await expect(studio.option('lib')).toBeVisible();
    await studio.show('Dumps');
    await studio.click('Take a dump');
    const [download] = await Promise.all([page.waitForEvent('download'), studio.click('Export')]);
    await studio.drop(await download.path());
    await expect(studio.option('Opened from a file')).toBeVisible();
    await expect(page.getByText('Someone asked for this dump.')).toBeVisible();

    await server.stop();
    await expect(page.getByRole('alert')).toContainText('The server stopped answering.');
  } finally {
    await browser.close();
    await server.stop();
  }
});
