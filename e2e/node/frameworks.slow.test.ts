import { chromium, expect as expectPage, type Browser } from '@playwright/test';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { urlsOf } from '../../server-core/api/server-state';
import { writeFiles, type Files } from '../support/files';
import { findProgram, lacksProgram } from '../support/machine';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';
import { expressSource, nestApp, nextApp, svelteKitApp, typeScriptApp, viteApp } from './support/frameworks';
import { snapshotOf, warningsOf } from './support/projects';

describe.skipIf(lacksProgram('chromium'))('from a fresh folder', { timeout: 300_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    vi.stubEnv('NEXT_TELEMETRY_DISABLED', '1');
    vi.stubEnv('NODE_ENV', undefined);
    browser = await chromium.launch({ executablePath: findProgram('chromium') });
  });
  afterAll(() => browser.close());

  /** `open` goes to the address that is offered first. */
  async function deploy(files: Files, watch = false) {
    const server = await startServer();
    const folder = folderNamed('app', files);
    const before = snapshotOf(folder);
    const application = await server.act('deploy', { path: folder, watch });
    // npm 12 blocks the install scripts of esbuild and its like, which work without them.
    expect(warningsOf(application).filter((warning) => !warning.startsWith('SPDE3177W'))).toEqual([]);
    expect(snapshotOf(folder)).toEqual(before);
    const open = async () => {
      const page = await browser.newPage();
      await page.goto(urlsOf(application, `http://localhost:${server.port()}`)[0]!);
      return page;
    };
    return { server, folder, open };
  }

  test('Vite with React Router shows its pages, and a deep link reloads', async () => {
    const page = await (await deploy(viteApp)).open();
    await page.getByRole('link', { name: 'Assam' }).click();
    await page.reload();
    await expectPage(page.getByRole('heading')).toHaveText('Tea assam');
    expect(page.url()).toMatch(/app\.localhost:\d+\/teas\/assam$/);
  });

  test('Next.js runs its scripts in the page', async () => {
    const page = await (await deploy(nextApp)).open();
    await page.getByRole('button', { name: '0 cups' }).click();
    await expectPage(page.getByRole('button')).toHaveText('1 cups');
  });

  test('NestJS answers', async () => {
    expect((await (await deploy(nestApp)).server.ask('/app/teas')).json()).toEqual(['assam']);
  });

  test('SvelteKit takes a form', async () => {
    const page = await (await deploy(svelteKitApp)).open();
    await page.waitForLoadState('networkidle');
    await page.getByRole('textbox').fill('oolong');
    await page.getByRole('button').click();
    await expectPage(page.getByRole('heading')).toHaveText('One oolong');
  });

  test('TypeScript Express answers, follows a save, and shows a type error with its file and line', async () => {
    const { server, folder } = await deploy(typeScriptApp, true);
    expect(await server.text('/app/')).toBe('assam');
    writeFiles(folder, expressSource("'oolong'"));
    await expect.poll(() => server.text('/app/'), { timeout: 120_000 }).toBe('oolong');
    writeFiles(folder, expressSource('7'));
    await expect
      .poll(() => server.state().deployments[0]?.problem?.reason, { timeout: 120_000 })
      .toMatch(/^src\/server\.ts\(2,\d+\): error TS2322/);
    expect(await server.text('/app/')).toBe('oolong');
  });
});
