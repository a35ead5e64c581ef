import { httpApp, nodeApp } from '../support/apps';
import { serviceabilityConfig } from '../support/home';
import { expect, test } from './support/studio';

const counter = httpApp(
  'counter',
  `(request, response) => { for (let n = Number(request.url.slice(1)); n > 0; n--) console.log('line', globalThis.next = (globalThis.next ?? 0) + 1); response.end(); }`,
);

const OLD_LOG = [
  '[2008-03-08 17:25:28.007] server-dm-13             <SPSC0000I> - Creating ServletContainer on port 8080',
  "[2008-03-08 17:25:29.100] fs-watcher               <SPDE0020E> - Application context creation failure for bundle 'caf\xe9'.",
  'org.springframework.beans.BeanCreationException: no tea',
  '\tat com.acme.Kettle.boil(Kettle.java:12)',
  "[2008-03-08 17:25:30.111] Deployer Recovery        <SPPM0002I> Server open for business with profile 'web'.",
].join('\r\n');

test('filters by text, severity, subsystem, application and code, and a code leads to its explanation', async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await studio.drop(
    scratch.folder('counter', counter),
    scratch.folder('bad', nodeApp('bad', "console.log('about to'); process.exit(1)")),
  );
  await expect(studio.row('counter')).toContainText('Active');
  await expect(studio.page.getByRole('alert')).toBeVisible();
  await studio.ask('/counter/2');
  await studio.show('Logs');
  const lines = studio.option(/./);

  await studio.filter('LINE counter 2');
  await expect(lines.last()).toContainText('line 2');
  await studio.filter('');
  await studio.select('Application', 'counter');
  await expect(lines).toContainText(['SPDE0010I', 'line 1', 'line 2']);
  await expect(lines).toHaveCount(3);
  await studio.select('Application', 'Application');
  await studio.select('Severity', 'Errors');
  await expect(lines).toContainText(['SPSC1003E', 'SPDE3031E', 'SPDE0011E']);
  await studio.select('Subsystem', 'Deployer');
  await expect(lines).toHaveCount(2);
  await studio.select('Code', 'SPDE3031E');
  await lines.click();
  await expect(studio.page.getByRole('region', { name: 'Chosen line' })).toContainText(/about to[^]*Remedy/);

  await studio.click('SPDE3031E');
  await expect(studio.page.getByRole('region', { name: 'SPDE3031E' })).toContainText(
    "'bad' ended with exit code 1",
  );
  await studio.filter('antlr mismatch-nothing');
  await expect(studio.page.getByText('No code matches.')).toBeVisible();
  await studio.filter('keystore jolokia');
  await expect(studio.option(/./)).toHaveText([/SPCN3009E/]);
});

test('follows through roll-overs without losing a line, and can be paused or scrolled away from', async ({
  launch,
  scratch,
}) => {
  const studio = await launch({
    homeFiles: serviceabilityConfig({ trace: { global: { maxFileBytes: 64 * 1024, keptFiles: 100 } } }),
  });
  const { page } = studio;
  await studio.drop(scratch.folder('counter', counter));
  await expect(studio.row('counter')).toContainText('Active');
  await studio.show('Logs');
  await studio.filter('System.out');
  await studio.ask('/counter/1');
  await expect(studio.option('line 1')).toBeVisible();
  await studio.ask('/counter/19999');
  await expect(studio.option('line 20000')).toBeInViewport();
  await expect(page.getByText(/^20,000 of /)).toBeVisible();

  await studio.click('Pause');
  await studio.ask('/counter/5');
  await studio.click('Pause');
  await expect(studio.option('line 20005')).toBeInViewport();

  await page.getByRole('listbox').hover();
  await page.mouse.wheel(0, -2000);
  await expect(page.getByRole('button', { name: 'Follow new lines' })).toBeVisible();
  await studio.ask('/counter/5');
  await expect(page.getByText(/^20,010 of /)).toBeVisible();
  await expect(studio.option('line 20010')).toHaveCount(0);
  await studio.click('Follow new lines');
  await expect(studio.option('line 20010')).toBeInViewport();
});

test('wrapped lines are followed to the end, and scroll back without a jump', async ({ launch, scratch }) => {
  const studio = await launch();
  const { page } = studio;
  const lineOf = (number: number) =>
    `[2026-03-08 17:00:01.250] shop System.out I \\u001b[31mline ${number}\\u001b[0m ${'word '.repeat((number % 5) * 40)}\n`;
  await studio.show('Logs');
  await studio.drop(
    scratch.file('shop.log', Array.from({ length: 3000 }, (_, number) => lineOf(number)).join('')),
  );
  await page.getByRole('checkbox', { name: 'Wrap lines' }).check();
  await expect(studio.option('line 2999 ')).toBeInViewport({ ratio: 0.99 });
  await expect(page.getByText('line 2999', { exact: true })).toHaveAttribute('style', /--ink-red/);
  const row = studio.option('line 2996 ');
  const { y } = (await row.boundingBox())!;
  await page.getByRole('listbox').evaluate((list) => list.scrollBy({ top: -200 }));
  await expect.poll(async () => Math.round((await row.boundingBox())!.y - y)).toBe(200);
  await page.getByRole('listbox').press('Home');
  await expect(page.getByText('line 0', { exact: true }).first()).toBeInViewport();
  await page.keyboard.press('End');
  await expect(studio.option('line 2999 ')).toBeInViewport({ ratio: 0.99 });
});

test('shows no new line while it is paused', async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.drop(scratch.folder('counter', counter));
  await expect(studio.row('counter')).toContainText('Active');
  await studio.show('Logs');
  await expect(studio.option('SPDE0010I')).toBeVisible();
  await studio.click('Pause');
  await studio.ask('/counter/1');
  // The list of files is read from the disk that the line is on.
  await expect(studio.page.getByRole('option', { name: 'Trace of counter-1.0.0' })).toBeAttached();
  await expect(studio.option('line 1')).toHaveCount(0);
  await studio.select('File', 'Trace of counter-1.0.0');
  await expect(studio.option(/./)).toHaveText([/line 1$/]);
});

test("opens an old dm Server's log, and says when a file is no log", async ({ launch, scratch }) => {
  const studio = await launch();
  await studio.show('Logs');
  await studio.drop(scratch.file('dm-server.log', Buffer.from(OLD_LOG, 'latin1')));
  await expect(studio.option(/./)).toHaveText([
    /SPSC0000ICreating/,
    /'café'\. 2 lines$/,
    /Deployer Recovery/,
  ]);
  await studio.option('SPDE0020E').click();
  await expect(studio.page.getByRole('region', { name: 'Chosen line' })).toContainText(
    /Kettle\.java[^]*A Spring or Blueprint bean failed/,
  );
  await studio.willPick(await scratch.zip('logs.zip', { a: '' }));
  await studio.click('Open file…');
  await expect(studio.page.getByRole('alert')).toContainText('It is an archive');
});
