import type { Locator, Page } from '@playwright/test';
import { seriousFindingsIn } from './support/axe';
import { lacksRealApps, SLOWLY, storefront, STOREFRONT } from './support/real-apps';
import { realTour } from './support/real-tour';
import { expect, test as base, type Studio } from './support/studio';

const DATABIND = 'com.fasterxml.jackson.core.jackson-databind';

/** A small window, with the storefront and its 39 published bundles running. */
const test = base.extend<{ studio: Studio }>({
  studio: async ({ launch, scratch }, use) => {
    const { homeFiles, bundle } = await storefront(scratch);
    const studio = await launch({ homeFiles });
    await studio.resize(900, 600);
    await studio.drop(bundle);
    await expect(studio.row(STOREFRONT)).toContainText('Active', SLOWLY);
    await use(studio);
  },
});

test.skip(lacksRealApps, "a JDK or Tomcat's examples are missing");
test.describe.configure({ timeout: 400_000, mode: 'parallel' });

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

const boxOf = async (element: Locator) => (await element.boundingBox())!;

test('axe finds nothing serious in any view of real applications, in either theme', async ({
  launch,
  scratch,
}) => {
  const { homeFiles, bundle } = await storefront(scratch);
  const studio = await launch({ homeFiles });
  await studio.resize(900, 600);
  const findings: string[] = [];
  await realTour(studio, scratch, bundle, async (view) => {
    findings.push(...(await seriousFindingsIn(studio.page)).map((finding) => `${view}, ${finding}`));
  });
  expect(findings).toEqual([]);
});

test('forty bundles open in view with labels of their own, and can be explored', async ({ studio }) => {
  const { page } = studio;
  await studio.show('Wiring');
  const graph = page.getByRole('group', { name: 'Graph' });
  const [nodes, databind] = [graph.getByRole('button'), graph.getByRole('button', { name: DATABIND })];
  const expectWhole = async () => {
    for (const node of await nodes.all()) await expect(node).toBeInViewport({ ratio: 0.99 });
  };
  await expect(nodes).toHaveCount(40);
  await expectWhole();
  expect(new Set(await nodes.allInnerTexts()).size).toBe(40);
  expect(
    await nodes
      .locator('[data-whole]')
      .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length),
  ).toBe(0);
  await expect(databind).toHaveText('…jackson-databind');
  await databind.hover();
  await expect(page.getByRole('tooltip')).toContainText(DATABIND);

  const fitted = await boxOf(databind);
  const scale = async () => (await boxOf(databind)).width / fitted.width;
  await page.mouse.wheel(0, -300);
  await expect.poll(scale).toBeGreaterThan(1.2);
  await studio.click('Fit');
  await expect.poll(() => boxOf(databind)).toEqual(fitted);
  await page.mouse.move(800, 450);
  await page.mouse.down();
  await page.mouse.move(700, 450, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => Math.round(fitted.x - (await boxOf(databind)).x)).toBe(100);
  await graph.focus();
  await press(page, '0', 'ArrowDown');
  await expect.poll(async () => Math.round(fitted.y - (await boxOf(databind)).y)).toBe(60);
  await press(page, '+', '+');
  await expect.poll(scale).toBeCloseTo(1.69, 1);
  await nodes.last().focus();
  await expect(nodes.last()).toBeInViewport({ ratio: 0.99 });
  await press(page, '0');
  await expectWhole();

  await press(page, 'ControlOrMeta+F');
  await page.keyboard.type('common.util.concurrent.internal');
  await expect(studio.option(/./)).toHaveText([/^com\.google\.guava\.failureaccess/]);
  await press(page, 'Enter');
  await expect(page.getByRole('group', { name: 'Why it is here' }).getByRole('listitem')).toHaveText([
    `${STOREFRONT} needs com.fasterxml.jackson.datatype.guava`,
    /jackson-datatype-guava needs com\.google\.common\./,
    'com.google.guava needs com.google.common.util.concurrent.internal',
  ]);
  await page.getByRole('group', { name: 'Needed by' }).getByRole('button').press('Enter');
  const wire = page.getByRole('region', { name: 'Chosen wire' });
  await expect(wire).toBeFocused();
  await expect(wire).toContainText(/Import-Package asks for \[1\.0\.0,2\.0\.0\), and gets 1\.0\.\d/);
  await press(page, 'Escape');
  await expect(wire).toBeHidden();
  await studio.click('Fit');
  await databind.click();
  await expect(page.getByRole('region', { name: `Wires of ${DATABIND}` })).toContainText(
    /Exports.*databind\.node 2\.19\.2/,
  );
  await press(page, 'Escape');
  const middleOf = (path: SVGPathElement) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM()!);
    return [x, y] as const;
  };
  await studio.click('Fit');
  await expectWhole();
  await page.mouse.click(
    ...(await graph
      .locator('g[data-conflict]', { hasText: /^org\.yaml\.snakeyaml/ })
      .locator('path')
      .first()
      .evaluate(middleOf)),
  );
  await expect(wire).toContainText(/From.*jackson-dataformat-yaml.*to org\.yaml\.snakeyaml/);
});

test('a failed request leads to its stack, and output is coloured, folded and wrapped', async ({
  studio,
}) => {
  const { page } = studio;
  await studio.filter('nothing like it');
  await expect(page.getByText('No application matches.')).toBeVisible();
  await studio.filter('/storefront active');
  await expect(page.getByRole('button', { name: /^Undeploy / })).toHaveCount(1);
  await press(page, 'Tab', 'Tab', 'Tab', 'Tab', 'Tab');
  await expect(page.getByRole('tooltip')).toHaveText(STOREFRONT);
  await press(page, 'Enter');

  const info = studio.option('The storefront is open').getByText('INFO', { exact: true });
  await expect(info).toHaveAttribute('style', /--ink-green/);
  for (const target of ['/print', '/prices?tea=assam', '/checkout', '/'])
    await studio.ask(`/storefront${target}`);
  const requests = page.getByRole('group', { name: 'Recent requests' });
  await expect(requests).toContainText(/Last 4 requests25% failed\d.* median\d.* 95th percentile/);
  await expect(requests.getByRole('row').nth(3)).toHaveText(
    /^[\d:]{8}GET\/storefront\/prices\?tea=…200\d.*s1$/,
  );
  await requests.getByRole('checkbox', { name: 'Failed only' }).press('Space');
  await expect(requests.getByRole('row')).toHaveCount(2);
  await press(page, 'Tab', 'Tab', 'Enter');
  await expect(page.getByRole('region', { name: 'Chosen line' })).toContainText(
    /JsonEOFException[^]*storefront\.Page\.service/,
  );
  await studio.click('Close');

  const [stack, long] = [studio.option('The till is empty'), studio.option('The basket holds')];
  await expect(stack).not.toContainText('Caused by');
  await stack.getByText(/\d+ lines/).click();
  await expect(stack).toContainText('Caused by: java.io.IOException: The drawer is stuck');
  await page.getByRole('listbox').focus();
  await press(page, 'Home', 'End', 'ArrowUp', 'ArrowLeft');
  await expect(stack).not.toContainText('Caused by');
  await press(page, 'ArrowRight');
  await expect(stack).toContainText('Caused by');
  await press(page, 'ArrowLeft', 'Escape');
  await page.getByRole('checkbox', { name: 'Wrap lines' }).check();
  await expect.poll(async () => (await boxOf(long)).height).toBeGreaterThan(100);
  const { y, height } = await boxOf(long);
  expect((await boxOf(stack)).y).toBeCloseTo(y + height, 0);
});

test("the JVM's values open, chart and filter, and each overload is called as itself", async ({ studio }) => {
  const { page } = studio;
  const open = async (name: string) => {
    await studio.filter(`type=${name}`);
    await page.getByRole('treeitem', { name, exact: true }).last().click();
  };
  await studio.show('MBeans');
  await open('Memory');
  await page.getByRole('button', { name: 'HeapMemoryUsage', exact: true }).press('Enter');
  await expect(studio.row('used')).toHaveText(/^used\d+ MB$/);
  await page.getByRole('button', { name: 'Chart HeapMemoryUsage.used' }).press('Enter');
  await expect(page.getByRole('figure', { name: 'HeapMemoryUsage.used' })).toContainText(/Peak \d+ MB/);

  await open('Runtime');
  await expect(studio.row('Uptime')).toHaveText(/\d (s|min)$/);
  const names = await page.getByRole('rowheader').allInnerTexts();
  expect(names).toEqual(names.toSorted((one, other) => one.localeCompare(other)));
  await page.getByRole('searchbox', { name: 'Filter the attributes' }).fill('java.specification.version');
  await expect(page.getByRole('rowheader')).toHaveText(['SystemProperties', 'java.specification.version']);

  await open('Stock');
  await studio.click('Shelves');
  await expect(page.getByRole('region', { name: 'Rows of Shelves' }).getByRole('row')).toHaveText([
    'itemsnameweightBytes',
    '10tea2 KB',
    '7cups3 MB',
  ]);
  await studio.click(/^Chart Shelves\.0\.items/);
  await studio.click('Edit Limit');
  await page.getByRole('spinbutton', { name: 'Limit' }).fill('-1');
  await press(page, 'Enter');
  await expect(studio.row('Limit').getByRole('alert')).toContainText('No limit is negative.');
  await page.getByRole('spinbutton', { name: 'Limit' }).fill('25');
  await press(page, 'Enter');
  await expect(page.getByRole('figure', { name: 'Shelves.0.items' })).toContainText('Peak 25');
  for (const [name, answer] of [
    ['find(String)', 'by name 7'],
    ['find(long)', 'by number 7'],
  ]) {
    const form = page.getByRole('form', { name });
    await form.getByLabel('p0').fill('7');
    await press(page, 'Enter');
    await expect(form).toContainText(answer!);
  }
});

test("a deadlock's dump starts with who waits for whom", async ({ studio }) => {
  const { page } = studio;
  await studio.ask('/storefront/deadlock');
  await studio.show('Dumps');
  await expect(studio.option('Deadlock')).toBeVisible(SLOWLY);
  await studio.tab('Stacks');
  await expect(page.getByRole('heading', { level: 4 })).toHaveText([
    'Deadlocked 2',
    'Blocked 5',
    /^Threads of the JVM/,
  ]);
  const blocked = page.getByRole('group', { name: 'Blocked' });
  await expect(blocked.locator('summary')).toHaveText([
    /'customer-\d' .*which 'cashier' holds and 4 more like it/,
  ]);
  await expect(blocked).not.toContainText('java.util.stream');
  await blocked.getByRole('button', { name: /\d+ frames in Java/ }).press('Enter');
  await expect(blocked).toContainText('java.util.stream');
  await blocked.getByRole('button', { name: "Go to 'cashier'" }).click();
  await expect(page.locator('summary:focus')).toContainText(/^'cashier' .* which 'accountant' holds/);
  await press(page, 'ControlOrMeta+F');
  await page.keyboard.type('Acceptor.run');
  await expect(page.getByRole('heading', { level: 4 })).toHaveText([/^Threads of the JVM/]);
  await expect(page.locator('[data-found=true]').first()).toContainText('net.Acceptor.run');
});

test('versions share a row, a library leads to its bundles, and Maven groups open', async ({ studio }) => {
  const { page } = studio;
  const details = (name: string) => page.getByRole('region', { name, exact: true });
  await studio.show('Repository');
  await expect(studio.option(DATABIND)).toHaveText([/2\.19\.2 \(\+1\) · mavenIn use$/]);
  await page.getByRole('listbox').focus();
  await press(page, 'ArrowDown', 'ArrowDown');
  await expect(page.getByRole('tooltip')).toHaveText('com.fasterxml.jackson.core.jackson-annotations');
  await studio.option(DATABIND).click();
  await studio.select('Version', '2.15.0 · maven');
  await expect(details(`${DATABIND} 2.15.0`)).toContainText('Available, not deployed');

  await studio.select('Kind', 'Libraries');
  await studio.option('3 bundles').click();
  await expect(page.getByRole('group', { name: 'Exports' })).toContainText(
    'com.fasterxml.jackson.databind.node',
  );
  await page.getByRole('group', { name: 'Members' }).getByRole('button', { name: DATABIND }).click();
  await page
    .getByRole('group', { name: 'Used by' })
    .getByRole('button', { name: 'com.fasterxml.jackson 2.19.2' })
    .press('Enter');
  await expect(details('com.fasterxml.jackson 2.19.2')).toContainText('Members');

  await studio.select('Arrange', 'By Maven group');
  await page.getByRole('tree').focus();
  await press(page, 'End', 'ArrowRight', 'ArrowDown');
  await expect(details('org.yaml.snakeyaml 2.4.0')).toContainText('Maven grouporg.yaml');
  await press(page, 'ArrowLeft', 'ArrowLeft');
  await expect(page.getByRole('treeitem').last()).toHaveText('org.yaml1 artifact');
  await page.getByRole('treeitem', { name: 'org.ow2.asm' }).click();
  await expect(page.getByRole('treeitem', { level: 2 }).first()).toContainText('org.objectweb.asm');
});
