/** How the real window copes with a big repository, a long log and many MBeans. */
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { _electron, type Page } from '@playwright/test';
import { activating, bundleFiles } from '../support/bundles';
import { projectRoot, writeFiles, zipOf } from '../support/files';
import { makeHome } from '../support/home';
import { sandboxSwitches, studioOn } from '../window/support/studio';
import { useDisplay } from './support/display';
import { median } from './support/measuring';
import type { Benchmark, Result } from './support/results';

const [ARTIFACTS, LINES, MBEANS] = [20_000, 1_000_000, 10_000];
const TARGET_MS = 100;
const PATIENCE = { timeout: 300_000 };

async function writeRepository(folder: string) {
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < ARTIFACTS; index++) {
    const classes = Array.from({ length: 20 }, (_, each) => [
      `org/pack${index}x/Type${index}x${each}.class`,
      '',
    ]);
    const files = bundleFiles(
      `org.lib${index}x`,
      { 'Export-Package': `org.pack${index}x` },
      Object.fromEntries(classes),
    );
    writeFileSync(path.join(folder, `${index}.jar`), await zipOf(files));
  }
}

function writeLog(file: string) {
  const lineOf = (index: number) =>
    `[2026-03-08 17:00:01.250] shop System.out I GET /orders/${index}x 200 ${index % 97}ms for customer ${index % 1013}\n`;
  for (let first = 0; first < LINES; first += 10_000)
    appendFileSync(file, Array.from({ length: 10_000 }, (_, index) => lineOf(first + index)).join(''));
  return file;
}

/** From the key press to the first frame that has the row, and for a log the final count. */
async function searchMs(page: Page, text: string, row: string) {
  await page.getByRole('searchbox').first().fill('');
  await page.locator('[data-complete=false]').waitFor({ state: 'detached' });
  const watch = await page.evaluateHandle((row) => {
    const isAnswered = () =>
      document.querySelector('[role=listbox], [role=tree]')?.textContent.includes(row) &&
      !document.querySelector('[data-complete=false]');
    const answered = new Promise<number>((done) =>
      addEventListener(
        'beforeinput',
        ({ timeStamp }) => {
          const look = () =>
            requestAnimationFrame(() =>
              isAnswered() ? setTimeout(() => done(performance.now() - timeStamp)) : look(),
            );
          look();
        },
        { once: true },
      ),
    );
    return { answered };
  }, row);
  await page.keyboard.insertText(text);
  return watch.evaluate(({ answered }) => answered);
}

/** Chromium calls a frame long from 50 ms. A long frame is caused at the end, to prove that they are being counted. */
async function longFramesOfScrolling(page: Page) {
  const list = page.locator('[role=listbox], [role=tree]');
  await page.locator('[data-complete=false]').waitFor({ state: 'detached' });
  await list.hover();
  const frames = await page.evaluateHandle(() => {
    const frames: PerformanceEntry[] = [];
    new PerformanceObserver((seen) => frames.push(...seen.getEntries())).observe({
      type: 'long-animation-frame',
    });
    return frames;
  });
  const height = await list.evaluate(({ scrollHeight }) => scrollHeight);
  for (const step of [120, -120, height / 50, -height / 50])
    for (let turn = 0; turn < 50; turn++) await page.mouse.wheel(0, step);
  const stallStart = await page.evaluate(() => {
    requestAnimationFrame(() => {
      for (const start = performance.now(); performance.now() - start < 200;);
    });
    return performance.now();
  });
  await page.waitForFunction(
    ([frames, start]) => frames.some(({ startTime, duration }) => startTime + duration >= start + 200),
    [frames, stallStart] as const,
  );
  return frames.evaluate(({ length }) => length - 1);
}

export const studio: Benchmark = async (bench) => {
  const root = bench.folder;
  const home = makeHome(root);
  await writeRepository(path.join(home, 'repository/bundles/usr'));
  const app = await _electron.launch({
    executablePath: await useDisplay(bench),
    args: [...sandboxSwitches, `--user-data-dir=${path.join(root, 'profile')}`, projectRoot, '--home', home],
  });
  bench.resources.add(() => app.close());
  const page = await app.firstWindow();
  const studio = studioOn(page);
  const results: Result[] = [];
  let longFrames = 0;
  const measure = async (
    title: string,
    size: number,
    questionOf: (index: number) => [string, string],
    all = '',
  ) => {
    // The first search of contents reads every artifact.
    const firstMs = await searchMs(page, ...questionOf(Math.round(size / 3)));
    const times: number[] = [];
    for (let part = 1; part < 16; part++) times.push(await searchMs(page, ...questionOf((size * part) / 16)));
    await studio.filter(all);
    await page.locator('[role=option], [role=treeitem]').nth(9).waitFor();
    results.push({ measure: `Search ${title}`, unit: 'ms', ours: median(times), atMost: TARGET_MS });
    if (firstMs > TARGET_MS) results.push({ measure: 'The first such search', unit: 'ms', ours: firstMs });
    longFrames += await longFramesOfScrolling(page);
  };

  await studio.show('Repository');
  await studio.option(/./).first().waitFor(PATIENCE);
  await measure('20,000 artifacts, by name', ARTIFACTS, (index) => [`lib${index}x`, `lib${index}x`]);
  await studio.select('Search by', 'By package');
  await measure('by package', ARTIFACTS, (index) => [`pack${index}x`, `lib${index}x`]);
  await studio.select('Search by', 'By class or resource');
  await measure('by class, of 400,000', ARTIFACTS, (index) => [`Type${index}x7`, `lib${index}x`]);

  await studio.show('Logs');
  await studio.drop(writeLog(path.join(root, 'big.log')));
  await page.getByText('1,000,000 lines').waitFor(PATIENCE);
  await measure('1,000,000 log lines', LINES, (index) => [`customer orders/${index}x`, `orders/${index}x`]);

  const beans = `for (let n = 0; n < ${MBEANS}; n++) context.registerMBean('app:type=T' + (n % 100) + ',name=bean' + n + 'x', { n })`;
  await studio.drop(writeFiles(path.join(root, 'beans'), activating('beans', beans)));
  await studio.row('beans').getByText('Active').waitFor(PATIENCE);
  await studio.show('MBeans');
  await page.getByRole('treeitem', { name: 'app', exact: true }).waitFor();
  await measure('10,000 MBeans', MBEANS, (index) => [`bean${index}x`, `bean${index}x`], 'app');

  return [
    ...results,
    { measure: 'Scrolling those lists, over 50 ms', unit: 'frames', ours: longFrames, atMost: 0 },
  ];
};
