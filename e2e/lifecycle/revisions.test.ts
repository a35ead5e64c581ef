import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { answering, nodeApp } from '../support/apps';
import { exporting, parFiles, planText, serving } from '../support/bundles';
import { writeFiles } from '../support/files';
import { fileNamed, folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const shop = { name: 'shop' };
const lib = (version: string) => exporting(`lib@${version}`, 'lib', `module.exports = '${version}';`);
const numbersOf = async (server: TestServer) =>
  (await server.info('shop')).revisions.map(({ number }) => number);

async function deployEditions(server: TestServer, last: number) {
  const folder = folderNamed('shop', {});
  for (let edition = 1; edition <= last; edition++)
    await server.deploy(writeFiles(folder, answering('shop', `v${edition}`, { version: `${edition}.0.0` })));
  return folder;
}

describe('a rollback', () => {
  test('goes one revision further back each time, through the five that are kept', async () => {
    const server = await startServer();
    rmSync(await deployEditions(server, 7), { recursive: true });
    expect(await numbersOf(server)).toEqual([7, 6, 5, 4, 3]);
    for (const edition of [6, 5, 4, 3]) {
      const { version } = await server.act('rollback', shop);
      expect([version, await server.text('/shop/')]).toEqual([`${edition}.0.0`, `v${edition}`]);
    }
    await expect(server.act('rollback', shop)).rejects.toThrow(/SPDE3073E.*no earlier revision/);
    await expect(server.act('rollback', { ...shop, revision: 2 })).rejects.toThrow('only 3, 4, 5, 6, 7');
    await expect.poll(server.revisions).toHaveLength(5);
    await server.undeploy('shop');
    expect(server.revisions()).toEqual([]);
  });

  test('outlasts a restart of the server, and can be undone', async () => {
    const first = await startServer();
    await deployEditions(first, 2);
    await first.act('rollback', shop);
    await first.server.stop();
    const second = await startServerIn(first.home);
    expect(await second.text('/shop/')).toBe('v1');
    await second.act('rollback', { ...shop, revision: 2 });
    expect(await second.text('/shop/')).toBe('v2');
  });

  test('after a later deployment returns to what ran before that, not to what was rolled back', async () => {
    const server = await startServer();
    const folder = await deployEditions(server, 2);
    await server.act('rollback', shop);
    await server.deploy(writeFiles(folder, answering('shop', 'v3')));
    await server.act('rollback', shop);
    expect(await server.text('/shop/')).toBe('v1');
  });

  test('is not undone by the newer file that is still in pickup', async () => {
    const first = await startServer({ 'pickup/shop/index.html': 'v1' });
    writeFiles(first.pickup(), { 'shop/index.html': 'v2, longer' });
    await expect.poll(() => first.text('/shop/')).toBe('v2, longer');
    await first.act('rollback', shop);
    await first.server.stop();
    expect(await (await startServerIn(first.home)).text('/shop/')).toBe('v1');
  });

  test('to a revision that no longer starts leaves the current one serving', async () => {
    const server = await startServer();
    const needed = fileNamed('needed.js', answering('', 'v1')['server.js']!);
    const folder = folderNamed('shop', nodeApp('shop', `require(${JSON.stringify(needed)})`));
    await server.deploy(folder);
    await server.deploy(writeFiles(folder, answering('shop', 'v2')));
    rmSync(needed);
    await expect(server.act('rollback', shop)).rejects.toThrow('SPDE3030E');
    expect([await server.text('/shop/'), await numbersOf(server)]).toEqual(['v2', [2, 1]]);
  });

  test('to a path that another application has taken is refused', async () => {
    const server = await startServer();
    const folder = folderNamed('shop', answering('shop', 'v1', { dmStudio: { contextPath: 'old' } }));
    await server.deploy(folder);
    await server.deploy(writeFiles(folder, answering('shop', 'v2')));
    await server.deploy(folderNamed('old', answering('old', 'squatter')));
    await expect(server.act('rollback', shop)).rejects.toThrow('SPDE3020E');
    expect([await server.text('/old/'), await server.text('/shop/')]).toEqual(['squatter', 'v2']);
  });

  test('of a bundle brings back its wires, though the repository has lost the provider', async () => {
    const first = await startServer();
    const folder = folderNamed('shop', serving('shop', "require('lib')", { 'Import-Package': 'lib' }));
    for (const version of ['1.0.0', '2.0.0']) {
      await first.addToRepository('lib.jar', lib(version));
      await first.deploy(folder);
    }
    await first.server.stop();
    const second = await startServerIn(first.home);
    expect(await second.text('/shop/')).toBe('2.0.0');
    await second.act('rollback', shop);
    expect(await second.text('/shop/')).toBe('1.0.0');
  });
});

describe('a refresh', () => {
  const member = (name: string, text: string) => serving(name, `'${text}'`);
  const answers = (server: TestServer) => Promise.all(['/a/', '/b/'].map(server.text));

  test('reads one member of a PAR again and keeps the others as they were', async () => {
    const server = await startServer();
    const folder = folderNamed('shop.par', parFiles('shop', member('a', 'a1'), member('b', 'b1')));
    await server.deploy(folder);
    writeFiles(folder, parFiles('shop', member('a', 'a2'), member('b', 'b2')));
    await server.act('refresh', { ...shop, module: 'b' });
    expect([await answers(server), server.logged('SPDE0014I').length]).toEqual([['a1', 'b2'], 1]);
    await server.act('rollback', shop);
    expect(await answers(server)).toEqual(['a1', 'b1']);
  });

  test("takes one member of a plan from the repository and keeps the others' versions", async () => {
    const server = await startServer();
    const addToRepository = async (version: string) => {
      for (const name of ['a', 'b'])
        await server.addToRepository(
          `${name}-${version}.jar`,
          serving(`${name}@${version}`, `'${name}${version}'`),
        );
    };
    await addToRepository('1');
    const members = ['a', 'b'].map((name) => `<artifact type="bundle" name="${name}" version="1"/>`);
    await server.deploy(
      fileNamed('shop.plan', planText('name="shop" version="1" scoped="false" atomic="true"', ...members)),
    );
    await addToRepository('2');
    await server.act('refresh', { ...shop, module: 'a' });
    expect(await answers(server)).toEqual(['a2', 'b1']);
  });

  test('that fails leaves the application as it was', async () => {
    const server = await startServer();
    const folder = folderNamed('shop.par', parFiles('shop', member('a', 'a1'), member('b', 'b1')));
    await server.deploy(folder);
    writeFiles(folder, { 'member-1/activator.js': 'throw new Error("no tea")' });
    await expect(server.act('refresh', { ...shop, module: 'b' })).rejects.toThrow('no tea');
    await expect(server.act('refresh', { ...shop, module: 'c' })).rejects.toThrow('SPDE0037E');
    rmSync(folder, { recursive: true });
    await expect(server.act('refresh', { ...shop, module: 'a' })).rejects.toThrow('SPDE0045E');
    expect([await answers(server), server.revisions().length]).toEqual([['a1', 'b1'], 1]);
    expect(server.logged('SPDE0015E')).toHaveLength(3);
  });
});
