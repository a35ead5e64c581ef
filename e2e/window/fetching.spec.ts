import { readdirSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { bundleFiles } from '../support/bundles';
import type { Files } from '../support/files';
import { lacksJdk, published } from '../support/java';
import {
  acme,
  dependenciesXml,
  mirrorXml,
  pathOf,
  shareCaches,
  startMirror,
  userIn,
  withPom,
} from '../support/maven';
import { seriousFindingsIn } from './support/axe';
import { expect, test as base, type Studio } from './support/studio';

const SEARCH = { timeout: 120_000 };
const JACKSON = 'com.fasterxml.jackson.core:jackson-databind:2.19.2';
const JSON_JAR = 'org.json:json:20090211';

const test = base.extend<{
  launchWithMirror: (...mirror: Parameters<typeof startMirror>) => Promise<Studio>;
}>({
  launchWithMirror: async ({ launch, scratch }, use) => {
    const mirrors: Awaited<ReturnType<typeof startMirror>>[] = [];
    await use(async (files, intercept) => {
      const mirror = await startMirror(files, intercept);
      mirrors.push(mirror);
      const user = scratch.folder('user', {});
      await shareCaches(user);
      return launch({ env: await userIn(user, mirrorXml(mirror.url)) });
    });
    for (const mirror of mirrors) await mirror.close();
  },
});

test.skip(lacksJdk, 'javac is not on the PATH');
test.describe.configure({ timeout: 240_000 });

const bundlesIn = ({ home }: Studio) => readdirSync(`${home}/repository/bundles/usr`);
const needingTea = (imports = 'org.acme.tea'): Files =>
  withPom(
    'org.acme:app:1',
    bundleFiles('app', { 'Import-Package': imports }),
    dependenciesXml('org.acme:tea:1.0'),
  );

test("jackson-databind's failure needs no scrolling in a small window, and one click deploys it", async ({
  launch,
  scratch,
}) => {
  const jar = scratch.file('jackson-databind-2.19.2.jar', (await published(JACKSON))[pathOf(JACKSON)]!);
  const studio = await launch();
  await studio.resize(900, 600);
  await studio.drop(jar);
  const card = studio.page.getByRole('alert');
  await expect(card).toContainText('2 bundles are missing.', SEARCH);
  await expect(card.getByRole('list', { name: 'Bundles to fetch' }).locator('> li')).toContainText([
    /jackson-annotations:2\.19\.2 77 KB.*com\.fasterxml\.jackson\.annotation/,
    /jackson-core:2\.19\.2 578 KB.*com\.fasterxml\.jackson\.core and 8 packages below it/,
  ]);
  await expect(card).toBeInViewport({ ratio: 1 });
  expect(await card.locator('[tabindex]').evaluate((list) => list.scrollHeight - list.clientHeight)).toBe(0);
  expect([await seriousFindingsIn(studio.page), bundlesIn(studio)]).toEqual([[], []]);
  await studio.click('Fetch and deploy (655 KB)');
  await expect(studio.row('com.fasterxml.jackson.core.jackson-databind')).toContainText('Active', SEARCH);
  await expect(card).toBeHidden();
});

test('what nothing supplies is grouped beside what can be fetched', async ({ launchWithMirror, scratch }) => {
  const studio = await launchWithMirror(await acme('tea'));
  await studio.drop(scratch.folder('app', needingTea('org.acme.tea,org.own.a,org.own.b,org.own.c')));
  const card = studio.page.getByRole('alert');
  await expect(card).toContainText('1 bundle is missing, and nothing supplies 3 packages.', SEARCH);
  await card.getByText('3 packages below org.own').click();
  await expect(card.getByText('org.own.c', { exact: true })).toBeVisible();
  expect(await seriousFindingsIn(studio.page)).toEqual([]);
  await studio.click(/^Fetch \(/);
  await expect(card).toContainText('3 packages are missing.', SEARCH);
  expect(bundlesIn(studio)).toEqual(['tea-1.0.jar']);
});

test('the Repository view and a check offer the same button', async ({ launchWithMirror, scratch }) => {
  const studio = await launchWithMirror({ ...(await acme('tea')), ...(await acme('cup')) });
  await studio.show('Repository');
  await studio.drop(await scratch.zip('app.jar', needingTea()));
  await expect(studio.page.getByRole('alert')).toContainText(/does not resolve.*1 bundle is missing/, SEARCH);
  await studio.click(/^Fetch and deploy/);
  await expect(studio.row('app')).toContainText('Active');
  await studio.click('Check only');
  const other = withPom(
    'org.acme:other:1',
    bundleFiles('other', { 'Import-Package': 'org.acme.cup' }),
    dependenciesXml('org.acme:cup:1.0'),
  );
  await studio.drop(scratch.folder('other', other));
  await studio.page
    .getByRole('dialog')
    .getByRole('button', { name: /^Fetch and deploy/ })
    .click(SEARCH);
  await expect(studio.row('other')).toContainText('Active');
});

test("fetching from a failed check does not replace another source's application", async ({
  launchWithMirror,
  scratch,
}) => {
  const studio = await launchWithMirror(await acme('tea'));
  await studio.drop(scratch.folder('first', bundleFiles('app')));
  await expect(studio.row('app')).toContainText('Active');
  await studio.click('Check only');
  await studio.drop(scratch.folder('second', needingTea()));
  await studio.page
    .getByRole('dialog')
    .getByRole('button', { name: /^Fetch and deploy/ })
    .click(SEARCH);
  await expect(studio.page.getByRole('button', { name: 'Replace it' })).toBeVisible();
});

test('Fetch… takes a pasted dependency, shows its progress, can be cancelled, and says what is wrong', async ({
  launchWithMirror,
}) => {
  const files = {
    ...(await acme('tea', { 'Import-Package': 'org.acme.cup' }, dependenciesXml('org.acme:cup:1.0'))),
    ...(await acme('cup')),
  };
  let isStalled = true;
  let stalled: ServerResponse | undefined;
  const studio = await launchWithMirror(
    files,
    ({ url }, response) => isStalled && url!.endsWith('cup-1.0.jar') && (stalled = response),
  );
  const dialog = studio.page.getByRole('dialog');
  const fetch = async (artifact: string) => {
    await dialog.getByRole('textbox', { name: 'Artifact' }).fill(artifact);
    await studio.page.keyboard.press('Enter');
  };
  await studio.show('Repository');
  await studio.click('Fetch…');
  await fetch('org/acme');
  await expect(dialog.getByRole('alert')).toContainText('Write group:artifact:version');
  await fetch('org.acme:tea:1.0');
  await expect(dialog.getByRole('status')).toHaveText('Maven is downloading cup-1.0.jar…', SEARCH);
  await expect.poll(() => stalled?.destroyed).toBe(false);
  await studio.confirm('Cancel');
  await expect.poll(() => stalled?.destroyed).toBe(true);
  expect(bundlesIn(studio)).toEqual([]);
  isStalled = false;
  await studio.click('Fetch…');
  await fetch(dependenciesXml('org.acme:tea:1.0'));
  await expect(studio.option('org.acme.')).toHaveCount(2, SEARCH);
});

test('a plain jar that is refused can be wrapped, and is marked', async ({ launch, scratch }) => {
  const jar = scratch.file('json-20090211.jar', (await published(JSON_JAR))[pathOf(JSON_JAR)]!);
  const studio = await launch();
  await studio.show('Repository');
  await studio.drop(jar);
  await studio.click('Wrap it as a bundle');
  await expect(studio.option('20090211.0.0 · wrapped')).toBeVisible(SEARCH);
  await expect(studio.page.getByRole('main')).toContainText('Wrapped fromjson-20090211.jar, a plain jar');
  await expect(studio.page.getByRole('alert')).toBeHidden();
});
