/** Small inputs that would cost a great deal. The server has a gigabyte, and ten seconds for each. */
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { activating, bundleFiles, manifestText, planText } from '../support/bundles';
import { zipOf, type Files } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { compile, lacksJdk, servlet, warOf } from '../support/java';
import { fileNamed, folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';

const MEGABYTE = 2 ** 20;

async function startCapped(files?: Files) {
  const home = makeHome(scratch(), files);
  const server = await spawnServer(home, [], ['--max-old-space-size=1024']);
  // A server that is stuck in a loop would not hear a request to stop.
  onTestFinished(() => void server.child.kill('SIGKILL'));
  const deploy = async (artifact: string) => {
    const late = sleep(10_000, undefined, { ref: false }).then(() =>
      Promise.reject(new Error('It took over ten seconds.')),
    );
    const outcome = await Promise.race([server.call('deploy', { path: artifact }), late]);
    return outcome.ok ? 'deployed' : `${outcome.problem.code} ${explain(outcome.problem).message}`;
  };
  return { ...server, home, deploy };
}

const packed = async (name: string, files: Files) =>
  fileNamed(name, await zipOf(files, {}, { compress: true }));

test.for<[string, () => Files, RegExp]>([
  ['open comments in context.xml', () => ({ 'META-INF/context.xml': '<!--'.repeat(MEGABYTE) }), /^deployed$/],
  [
    'a context.xml over the limit',
    () => ({ 'META-INF/context.xml': ' '.repeat(9 * MEGABYTE) }),
    /^SPDE3005E .*context\.xml.*the limit is/,
  ],
  [
    'two million elements',
    () => ({ 'WEB-INF/web.xml': `<web-app>${'<a/>'.repeat(2e6)}</web-app>` }),
    /^SPDE3005E .*more than 150000 elements/,
  ],
  [
    'a MIME type of slashes',
    () => ({
      'WEB-INF/web.xml': `<web-app><mime-mapping><extension>a</extension><mime-type>${'/'.repeat(MEGABYTE)}é</mime-type></mime-mapping></web-app>`,
    }),
    /^SPDE3005E .{1,5000}$/,
  ],
])('a WAR with %s', async ([, files, outcome]) => {
  const server = await startCapped();
  expect(await server.deploy(await packed('shop.war', files()))).toMatch(outcome);
});

test('a page whose script has a name of hyphens, and a plan of open placeholders', async () => {
  const server = await startCapped();
  expect(
    await server.deploy(
      folderNamed('shop', { 'index.html': `<script src="${'-'.repeat(500_000)}"></script>` }),
    ),
  ).toBe('deployed');
  const plan = planText(
    'name="shop" version="1"',
    `<artifact type="bundle" name="a" version="${'${'.repeat(MEGABYTE)}"/>`,
  );
  expect(await server.deploy(fileNamed('shop.plan', plan))).toMatch(/^SPDE3005E .{1,5000}$/);
});

test('a refused filter is quoted around its fault', async () => {
  const server = await startCapped();
  const filter = `(&${'(a=b)'.repeat(60_000)}(oops)`;
  const bundle = folderNamed('app', bundleFiles('app', { 'Require-Capability': `tea;filter:="${filter}"` }));
  expect(await server.deploy(bundle)).toMatch(/^SPDE0023E .{1,400}\(oops\)' needs .{1,100}$/);
});

test("a PAR's members count towards its limit together", async () => {
  const server = await startCapped(deployerConfig({ limits: { unpackedBytes: 60 * MEGABYTE } }));
  const par: Files = { 'META-INF/MANIFEST.MF': 'Application-SymbolicName: shop\nApplication-Version: 1\n' };
  for (const name of ['a', 'b', 'c'])
    par[`${name}.jar`] = await zipOf(
      { 'META-INF/MANIFEST.MF': manifestText(name), zeros: Buffer.alloc(50 * MEGABYTE) },
      {},
      { compress: true },
    );
  expect(await server.deploy(await packed('shop.par', par))).toMatch(/^SPDE3002E .*bytes unpacked/);
  await expect.poll(() => readdirSync(path.join(server.home, 'work/deployer/bundles'))).toEqual([]);
});

test('plans that share sub-plans, forty deep', async () => {
  const member = (type: string, name: string) => `<artifact type="${type}" name="${name}"/>`;
  const plan = (name: string, level: number) =>
    planText(
      `name="${name}" version="1" scoped="false" atomic="false"`,
      ...(level < 40 ? ['a', 'b'].map((side) => member('plan', side + level)) : [member('bundle', 'leaf')]),
    );
  const files: Files = { 'repository/bundles/usr/leaf.jar': await zipOf(bundleFiles('leaf')) };
  for (let level = 0; level < 40; level++)
    for (const side of ['a', 'b'])
      files[`repository/bundles/usr/${side}${level}.plan`] = plan(side + level, level + 1);
  expect(await (await startCapped(files)).deploy(fileNamed('top.plan', plan('top', 0)))).toBe('deployed');
});

const traceBytesOf = (home: string) => statSync(path.join(home, 'serviceability/trace/trace.log')).size;

test("a Node bundle's log line of 200 MB is shortened", async () => {
  const server = await startCapped();
  const bundle = activating('app', "context.logger('app').info('start' + 'x'.repeat(200e6) + 'end')");
  expect(await server.deploy(folderNamed('app', bundle))).toBe('deployed');
  await expect.poll(() => /I startx+ … \d+ characters left out … x+end\n/.test(server.trace())).toBe(true);
  expect(traceBytesOf(server.home)).toBeLessThan(MEGABYTE);
});

test.skipIf(lacksJdk())("so is a servlet's", { timeout: 180_000 }, async () => {
  const server = await startCapped();
  const log = 'java.util.logging.Logger.getLogger("app").info("start" + "x".repeat(200_000_000) + "end");';
  const classes = await compile({ 'shop.Page': servlet('1', log) });
  expect((await server.call('deploy', { path: folderNamed('shop.war', warOf(classes('shop'))) })).ok).toBe(
    true,
  );
  await expect.poll(() => /I startx+ … \d+ characters left out … x+end\n/.test(server.trace())).toBe(true);
  expect(traceBytesOf(server.home)).toBeLessThan(MEGABYTE);
});
