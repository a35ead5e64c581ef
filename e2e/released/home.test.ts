/** Homes that earlier commits wrote must open with everything in place. make-home.js says what each holds. */
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { answering } from '../support/apps';
import { writeFiles } from '../support/files';
import { adminLogin, ask } from '../support/http';
import { lacksProgram } from '../support/machine';
import { spawnServer } from '../support/spawned-server';
import { unpackHome } from './stored-home';

const lacksJdk = lacksProgram('javac');

async function open(home) {
  const server = await spawnServer(home);
  const text = async (target) => (await ask(server.port, target)).text;
  const act = async (method, params = {}) => {
    const headers = { ...adminLogin, 'content-type': 'application/json' };
    const body = JSON.stringify(params);
    const outcome = (
      await ask(server.port, `/admin/api/${method}`, { method: 'POST', headers, body })
    ).json();
    expect(outcome).toMatchObject({ ok: true });
    return outcome.value;
  };
  return {
    ...server,
    text,
    act,
    list: () => act('listApplications'),
    shop: async () => JSON.parse(await text('/shop/')),
    async expectPages(pages) {
      const served = await Promise.all(Object.keys(pages).map(async (each) => [each, await text(each)]));
      expect(Object.fromEntries(served)).toEqual(pages);
    },
    async closeWithNoErrors() {
      await act('shutdown');
      const { status, stdout } = await server.ended;
      expect([status, stdout.match(/^.*<SP\w+E>.*$/gm)]).toEqual([0, null]);
    },
  };
}

const launch = { till: 'front', arguments: ['--open'], noDeprecation: true };
const firstShop = { ...launch, version: '1.0.0', orders: 'tea' };
const secondShop = { ...launch, version: '2.0.0', orders: 'coffee' };

const format1Pages = { '/leaflet/': 'brochure', '/notice/': 'notice' };
const format2Pages = { ...format1Pages, '/harbour/': '5.5 m' };
const format3Pages = {
  ...format2Pages,
  '/draft/': 'draft',
  '/manual/': 'manual',
  '/packed/': 'packed',
  '/styled/': 'styled',
  '/grown/': 'grown as an app',
};

test.for([
  ['format-1', format1Pages],
  ['format-2', format2Pages],
])('the home of %s opens, and again once its journal has been written anew', async ([name, pages]) => {
  const { home, listed } = unpackHome(name);
  for (const isFirst of [true, false]) {
    const server = await open(home);
    expect(await server.list()).toMatchObject(listed);
    await server.expectPages(pages);
    expect(await server.shop()).toMatchObject(firstShop);
    if (isFirst) await server.act('configure', { name: 'shop', settings: { env: { GREETING: 'hello' } } });
    else expect(await server.shop()).toMatchObject({ greeting: 'hello' });
    await server.closeWithNoErrors();
  }
});

test('the home of format-3 opens as it was left, takes changes, and keeps them over a restart', async () => {
  const { home, listed } = unpackHome('format-3', ({ name }) => name !== 'sums.war');
  const settings = { env: { GREETING: 'grüß = dich' }, memoryLimitMb: 256 };
  const expectShop = async (server, revision) => {
    expect(await server.act('getSettings', { name: 'shop' })).toMatchObject(settings);
    const shop = await server.shop();
    expect(shop).toMatchObject({ ...revision, greeting: settings.env.GREETING });
    expect(shop.heapMb).toBeLessThan(2 * settings.memoryLimitMb);
  };
  const workerStarts = () =>
    readFileSync(path.join(home, 'serviceability/trace/worker-1.0.0/trace.log'), 'utf8').match(/at work/g);

  const first = await open(home);
  await first.expectPages(format3Pages);
  await expectShop(first, secondShop);
  await expect.poll(workerStarts).toHaveLength(1);
  expect((await ask(first.port, '/resting/')).status).toBe(503);
  expect(JSON.parse((await first.cli('list', '--json')).stdout)).toMatchObject(listed);
  expect(await first.act('listDeployments')).toEqual([]);
  for (const { name } of listed.filter((each) => each.name !== 'shop')) {
    const { env, memoryLimitMb } = await first.act('getSettings', { name });
    expect({ name, env, memoryLimitMb }).toEqual({ name, env: {} });
  }

  // The stored home has lost its files' times, so the newer orders can't be told from the artifact's files.
  const [setAside] = (await first.act('rollback', { name: 'shop' })).warnings;
  expect(readFileSync(path.join(setAside.inserts.folder, 'orders.txt'), 'utf8')).toBe('coffee');
  await expectShop(first, firstShop);
  expect(await first.act('rollback', { name: 'grown' })).toMatchObject({ type: 'site', version: '0' });
  writeFiles(path.join(home, 'projects/draft'), answering('draft', 'saved'));
  await expect.poll(() => first.text('/draft/')).toBe('saved');
  const changedPages = { ...format3Pages, '/grown/': 'grown as a site', '/draft/': 'saved' };
  await first.expectPages(changedPages);
  const changed = (await first.list()).map((each) => ({ ...each, warnings: undefined }));
  await first.closeWithNoErrors();

  const second = await open(home);
  await second.expectPages(changedPages);
  await expectShop(second, firstShop);
  await expect.poll(workerStarts).toHaveLength(2);
  expect(await second.list()).toEqual(changed);
  const untouched = ({ name }) => !['shop', 'grown', 'draft'].includes(name);
  expect(changed.filter(untouched)).toMatchObject(listed.filter(untouched));

  await second.act('startApplication', { name: 'resting' });
  await second.act('rollback', { name: 'grown', revision: 2 });
  await second.act('rollback', { name: 'shop', revision: 2 });
  await expectShop(second, secondShop);
  writeFiles(path.join(home, 'projects/draft'), answering('draft', 'saved again'));
  await expect.poll(() => second.text('/draft/')).toBe('saved again');
  await second.expectPages({ '/resting/': 'resting', '/grown/': 'grown as an app' });

  rmSync(path.join(home, 'pickup/notice.war'));
  await expect.poll(async () => (await second.list()).map(({ name }) => name)).not.toContain('notice.war');
  expect((await ask(second.port, '/notice/')).status).toBe(404);
  await second.closeWithNoErrors();
});

test.skipIf(lacksJdk)('the JSP in the home of format-3 runs, and again after a restart', async () => {
  const { home, listed } = unpackHome('format-3', ({ name }) => ['sums.war', 'resting'].includes(name));
  for (const isFirst of [true, false]) {
    const server = await open(home);
    // A first use of Java may outlast the start.
    await expect.poll(server.list).toMatchObject(listed);
    await server.expectPages({ '/sums/': '42' });
    // Any change has the journal written anew.
    if (isFirst) await server.act('configure', { name: 'resting', settings: { env: { MOOD: 'calm' } } });
    await server.closeWithNoErrors();
  }
});
