/** `npm run screenshots` makes the pictures in docs/images, and puts every view in both themes and sizes in test-results. */
import path from 'node:path';
import { projectRoot } from '../support/files';
import { test } from './support/studio';
import { example, tour } from './support/tour';

const inDocs = new Map<string, string>(
  Object.entries({
    applications: 'light',
    application: 'light',
    'uses-conflict': 'light',
    repository: 'light',
    wiring: 'light',
    logs: 'dark',
    mbeans: 'dark',
  }),
);

/** The pictures should not show the folders of whoever made them. */
function shortenPaths(folders: string[]) {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = texts.nextNode(); node; node = texts.nextNode())
    node.nodeValue = folders.reduce((text, folder) => text.replaceAll(folder, '~'), node.nodeValue ?? '');
}

test('every view', async ({ launch, scratch }) => {
  test.setTimeout(300_000);
  const studio = await launch({ home: path.join(scratch.root, 'dm-studio') });
  const { page } = studio;
  await tour(studio, scratch, async (name) => {
    await page.mouse.move(0, 0);
    for (const [width, height] of [
      [900, 600],
      [1280, 800],
    ] as const) {
      await studio.resize(width, height);
      await page.waitForFunction((wanted) => innerWidth === wanted, width);
      for (const colorScheme of ['dark', 'light'] as const) {
        await page.emulateMedia({ colorScheme });
        await page.screenshot({
          path: path.join(projectRoot, 'test-results/views', `${name}-${width}-${colorScheme}.png`),
        });
        if (width !== 1280 || inDocs.get(name) !== colorScheme) continue;
        await page.evaluate(shortenPaths, [scratch.root, path.dirname(example('any'))]);
        await page.screenshot({ path: path.join(projectRoot, 'docs/images', `${name}.png`) });
      }
    }
  });
});
