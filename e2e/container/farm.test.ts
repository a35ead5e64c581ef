import { describe, expect, test } from 'vitest';
import { answering, nodeApp } from '../support/apps';
import { nodeConfig, startCluster } from '../support/cluster';
import { writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { lacksProgram } from '../support/machine';
import { startRedis } from '../support/peers';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServerIn, type TestServer } from '../support/test-server';

const release = (number: number) =>
  zipNamed(`shop-${number}.zip`, answering('shop', `release ${number}`, { version: `${number}.0.0` }));
const farm = async (node: TestServer, file: Promise<string>) =>
  node.act('deployToFarm', { path: await file });

describe.skipIf(lacksProgram('redis-server'))('a farm', () => {
  test('takes a deployment, an update and an undeploy to every node, and to one that was away or comes later', async () => {
    const { north, south, join } = await startCluster();
    const folder = folderNamed('shop', answering('shop', 'one'));
    await north.act('deployToFarm', { path: folder });
    await north.act('deployToFarm', { path: await zipNamed('docs.war', { 'index.html': 'docs' }) });
    await expect
      .poll(async () => [await south.text('/shop/'), await south.text('/docs/')])
      .toEqual(['one', 'docs']);
    expect(
      await north.call('deployToFarm', { path: writeFiles(folder, nodeApp('shop', 'throw 1')) }),
    ).toMatchObject({ problem: { code: 'SPDE3030E' } });
    await south.server.stop();
    expect((await north.act('listNodes', {})).map(({ jvmRoute }) => jvmRoute)).toEqual(['north']);
    await north.act('deployToFarm', { path: writeFiles(folder, answering('shop', 'two')) });
    await north.undeploy('docs.war');

    const [back, late] = [await startServerIn(south.home), await join('west')];
    for (const node of [back, late])
      expect([await node.text('/shop/'), await node.list()]).toMatchObject([
        'two',
        [{ name: 'shop', origin: 'Farm' }],
      ]);
    await expect
      .poll(() => north.act('listNodes', {}))
      .toMatchObject(
        ['north', 'south', 'west'].map((jvmRoute) => ({
          jvmRoute,
          applications: [{ name: 'shop', state: 'ACTIVE' }],
        })),
      );
    expect((await north.info('shop')).revisions).toHaveLength(2);
    await late.undeploy('shop');
    await expect.poll(async () => [await north.list(), await back.list()]).toEqual([[], []]);
  });

  test('warns of the options that a farm does not act on, and deploys', async () => {
    const node = await spawnServer(makeHome(scratch(), nodeConfig((await startRedis()).url, 'north')));
    const folder = folderNamed('shop', answering('shop', 'one'));
    const { status, stderr } = await node.cli('deploy', '--farm', '--replace', '--unset', 'TEA', folder);
    expect([status, ...stderr.trim().split('\n')]).toEqual([
      0,
      "<SPKB3001W> The option '--replace' has no effect.",
      "<SPKB3001W> The option '--unset' has no effect.",
    ]);
    expect(await node.cli('deploy', '--farm', folder)).toMatchObject({ status: 0, stderr: '' });
  });

  test('keeps only the later of two files that hold one application, through restarts and to the undeploy', async () => {
    const { north, south, join } = await startCluster();
    await farm(north, release(1));
    await expect.poll(() => south.text('/shop/')).toBe('release 1');
    await south.server.stop();
    await farm(north, release(2));
    await north.server.stop();

    const [back, late] = [await startServerIn(north.home), await join('west')];
    for (const node of [back, late])
      expect([await node.text('/shop/'), node.logged('SPDE0012I')]).toEqual(['release 2', []]);
    await farm(late, release(1));
    await expect.poll(() => back.text('/shop/')).toBe('release 1');
    await farm(late, release(3));
    await late.undeploy('shop');
    await expect.poll(back.list).toEqual([]);
    expect(await (await startServerIn(south.home)).list()).toEqual([]);
  });

  test('leaves the earlier file serving where the later fails, and forgets the failure of one that is replaced', async () => {
    const { north, south, join } = await startCluster();
    const failingOn = ({ home }: TestServer, number: number) => {
      const files = answering('shop', `release ${number}`, { version: `${number}.0.0` });
      const guard = `if (__dirname.startsWith(${JSON.stringify(home)})) throw new Error('not here');`;
      return zipNamed(`shop-${number}.zip`, { ...files, 'server.js': guard + String(files['server.js']) });
    };
    const failures = async () =>
      (await south.act('listNodes', {})).flatMap((node) => node.failures.map(({ fileName }) => fileName));
    await farm(north, release(1));
    await expect.poll(() => south.text('/shop/')).toBe('release 1');
    await farm(north, failingOn(south, 2));
    await expect.poll(failures).toEqual(['shop-2.zip']);
    expect(await south.text('/shop/')).toBe('release 1');

    await farm(south, release(3));
    await expect.poll(async () => [await north.text('/shop/'), await failures()]).toEqual(['release 3', []]);
    const late = await join('west');
    expect([await late.text('/shop/'), late.logged('SPDE0010I').length]).toEqual(['release 3', 1]);
  });

  test('agrees with the node on which of two rivals that were given together came last', async () => {
    const { north, join } = await startCluster();
    await Promise.all([1, 2, 3].map((number) => farm(north, release(number))));
    const late = await join('west');
    expect([await late.text('/shop/'), late.logged('SPDE0010I').length]).toEqual([
      await north.text('/shop/'),
      1,
    ]);
  });

  test('frees a context path on a node that was away before it gives it to another application', async () => {
    const { north, south } = await startCluster();
    const at = (name: string) =>
      zipNamed(`${name}.zip`, answering(name, name, { dmStudio: { contextPath: '/shop' } }));
    await farm(north, at('old'));
    await expect.poll(() => south.text('/shop/')).toBe('old');
    await south.server.stop();
    await north.undeploy('old');
    await farm(north, at('new'));
    expect(await (await startServerIn(south.home)).text('/shop/')).toBe('new');
  });

  test("leaves a node's rollback alone when it restarts, and an undeploy there withdraws the later file too", async () => {
    const { north } = await startCluster();
    for (const number of [1, 2]) await farm(north, release(number));
    await north.act('rollback', { name: 'shop' });
    await north.server.stop();
    const back = await startServerIn(north.home);
    expect(await back.text('/shop/')).toBe('release 1');
    await back.undeploy('shop');
    await back.server.stop();
    expect(await (await startServerIn(north.home)).list()).toEqual([]);
  });

  test('takes over the same name and version from another source', async () => {
    const { north } = await startCluster();
    await north.deploy(folderNamed('shop', answering('shop', 'local')));
    await farm(north, release(1));
    expect([await north.text('/shop/'), await north.list()]).toMatchObject([
      'release 1',
      [{ origin: 'Farm' }],
    ]);
  });
});
