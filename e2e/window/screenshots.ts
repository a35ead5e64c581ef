/** `npm run screenshots` makes the pictures in docs/images, and puts every view in both themes and sizes in test-results. */
import path from 'node:path';
import { projectRoot } from '../support/files';
import { storefront } from './support/real-apps';
import { realTour } from './support/real-tour';
import { test, type Scratch, type Studio } from './support/studio';
import { example, tour } from './support/tour';

type Theme = 'light' | 'dark';

/** The pictures should not show the folders of whoever made them. */
function shortenPaths(folders: string[]) {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = texts.nextNode(); node; node = texts.nextNode())
    node.nodeValue = folders.reduce((text, folder) => text.replaceAll(folder, '~'), node.nodeValue ?? '');
}

/** `inDocs` names the views that the manual shows, each with its theme. */
function photographer(studio: Studio, scratch: Scratch, folder: string, inDocs: Record<string, Theme>) {
  const { page } = studio;
  return async (name: string) => {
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
          path: path.join(projectRoot, 'test-results', folder, `${name}-${width}-${colorScheme}.png`),
        });
        if (width !== 1280 || inDocs[name] !== colorScheme) continue;
        await page.evaluate(shortenPaths, [scratch.root, path.dirname(example('any'))]);
        await page.screenshot({ path: path.join(projectRoot, 'docs/images', `${name}.png`) });
      }
    }
  };
}

test.describe.configure({ timeout: 600_000 });

test('every view, with the examples', async ({ launch, scratch }) => {
  const studio = await launch({ home: path.join(scratch.root, 'dm-studio') });
  await tour(studio, scratch, photographer(studio, scratch, 'views', { 'uses-conflict': 'light' }));
});

test('every view, with real applications', async ({ launch, scratch }) => {
  const { homeFiles, bundle } = await storefront(scratch);
  const studio = await launch({ home: scratch.folder('dm-studio', homeFiles) });
  const visit = photographer(studio, scratch, 'real-views', {
    applications: 'light',
    application: 'light',
    repository: 'light',
    wiring: 'light',
    logs: 'dark',
    mbeans: 'dark',
    'dumps-threads': 'light',
  });
  await realTour(studio, scratch, bundle, visit);
});
