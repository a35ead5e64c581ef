import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering, echoApp, hanging, httpApp, nodeApp } from '../support/apps';
import { exporting, serving } from '../support/bundles';
import { writeFiles } from '../support/files';
import { isRunning } from '../support/machine';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const shop = { name: 'shop' };

describe('a stopped application', () => {
  test('has no process, keeps its path, and stays stopped across a restart of the server', async () => {
    const first = await startServer();
    await first.deploy(folderNamed('shop', echoApp('shop')));
    await first.deploy(await zipNamed('docs.war', { 'index.html': '' }));
    const { pid } = (await first.ask('/shop/')).json();
    await first.act('stopApplication', shop);
    expect(isRunning(pid)).toBe(false);
    const before = await first.list();
    await first.server.stop();

    const second = await startServerIn(first.home);
    expect(await second.list()).toEqual(before);
    expect(await second.ask('/shop/')).toMatchObject({
      status: 503,
      text: expect.stringContaining('is stopped'),
    });
    await second.act('startApplication', shop);
    expect((await second.ask('/shop/')).status).toBe(200);
    expect((await second.list()).map(({ name, state }) => [name, state])).toEqual([
      ['shop', 'ACTIVE'],
      ['docs.war', 'ACTIVE'],
    ]);
  });

  test('is started by a deployment', async () => {
    const server = await startServer();
    const folder = folderNamed('shop', answering('shop', 'up'));
    await server.deploy(folder);
    await server.act('stopApplication', shop);
    await server.deploy(folder);
    expect(await server.text('/shop/')).toBe('up');
  });

  test('still provides its packages, after a restart of the server too', async () => {
    const first = await startServer();
    await first.deploy(folderNamed('lib', exporting('lib', 'lib', "module.exports = 'from lib';")));
    await first.deploy(folderNamed('shop', serving('shop', "require('lib')", { 'Import-Package': 'lib' })));
    await first.act('stopApplication', { name: 'lib' });
    await first.server.stop();
    expect(await (await startServerIn(first.home)).text('/shop/')).toBe('from lib');
  });

  test('withdraws its configuration until it is started', async () => {
    const server = await startServer();
    await server.deploy(fileNamed('db.properties', 'url=here'));
    await server.deploy(folderNamed('shop', serving('shop', "context.configuration('db').get('url')")));
    await server.act('stopApplication', { name: 'db' });
    await expect.poll(() => server.text('/shop/')).toBe('undefined');
    await server.act('startApplication', { name: 'db' });
    await expect.poll(() => server.text('/shop/')).toBe('here');
  });
});

test('a start leaves a running application alone, and a restart gives it a new process on the same files', async () => {
  const server = await startServer();
  const counting = `require('node:fs').appendFileSync('starts', '+');
    ${httpApp('', "(request, response) => response.end(require('node:fs').readFileSync('starts'))")['server.js']}`;
  await server.deploy(folderNamed('shop', nodeApp('shop', counting)));
  await server.act('startApplication', shop);
  expect(await server.text('/shop/')).toBe('+');
  await server.act('restartApplication', shop);
  expect([await server.text('/shop/'), server.revisions().length]).toEqual(['++', 1]);
});

test.for(['stopApplication', 'undeploy'] as const)('%s cancels a restart that hangs', async (method) => {
  const server = await startServer();
  const script = fileNamed('script.js', answering('', '')['server.js']!);
  await server.deploy(folderNamed('shop', nodeApp('shop', `require(${JSON.stringify(script)})`)));
  writeFiles(path.dirname(script), { 'script.js': hanging('')['server.js']! });
  const restart = server.call('restartApplication', shop);
  await expect.poll(server.output).toHaveLength(1);
  await server.act(method, shop);
  expect(await restart).toMatchObject({ ok: false, problem: { code: 'SPDE3022W' } });
  expect(isRunning(Number(server.output()[0]))).toBe(false);
});

describe('settings', () => {
  const telling = httpApp(
    'shop',
    '(request, response) => response.end(`${process.env.TEA} ${process.env.CUPS}`)',
  );

  test('reach the app, and outlast redeploys, rollbacks and a restart of the server', async () => {
    const first = await startServer();
    const folder = folderNamed('shop', telling);
    await first.act('deploy', { path: folder, settings: { env: { TEA: 'green', CUPS: '1' } } });
    await first.deploy(folder);
    expect(await first.text('/shop/')).toBe('green 1');
    await first.act('configure', {
      ...shop,
      settings: { env: { TEA: '$(é) "x"', CUPS: null }, memoryLimitMb: 256 },
    });
    await first.act('rollback', shop);
    await first.server.stop();

    const second = await startServerIn(first.home);
    expect(await second.text('/shop/')).toBe('$(é) "x" undefined');
    expect(await second.act('getSettings', shop)).toEqual({ env: { TEA: '$(é) "x"' }, memoryLimitMb: 256 });
  });

  test("reach a bundle, and no other application's", async () => {
    const server = await startServer();
    for (const name of ['shop', 'other'])
      await server.deploy(folderNamed(name, serving(name, 'process.env.TEA')));
    await server.act('configure', { ...shop, settings: { env: { TEA: 'green' } } });
    expect([await server.text('/shop/'), await server.text('/other/')]).toEqual(['green', 'undefined']);
  });

  test('that the app fails with are not kept, and stay out of the list and the dump', async () => {
    const server = await startServer();
    const picky = `if (process.env.TEA) throw new Error('no ' + process.env.TEA); ${telling['server.js']}`;
    await server.act('deploy', {
      path: folderNamed('shop', nodeApp('shop', picky)),
      settings: { env: { CUPS: 'hunter2' } },
    });
    await expect(server.act('configure', { ...shop, settings: { env: { TEA: 'lapsang' } } })).rejects.toThrow(
      'no lapsang',
    );
    expect([await server.text('/shop/'), (await server.act('getSettings', shop)).env]).toEqual([
      'undefined hunter2',
      { CUPS: 'hunter2' },
    ]);
    expect(JSON.stringify(server.state())).not.toContain('hunter2');
    for (const file of ['summary.txt', 'log.txt', 'trace.txt'])
      expect(readFileSync(path.join(server.dumps()[0]!, file), 'utf8')).toMatch(
        /^(?![^]*lapsang)[^]*no \[hidden]/,
      );
  });

  test('of a stopped application wait for its start', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('shop', telling));
    await server.act('stopApplication', shop);
    expect((await server.act('configure', { ...shop, settings: { env: { TEA: 'black' } } })).state).toBe(
      'STOPPED',
    );
    await server.act('startApplication', shop);
    expect(await server.text('/shop/')).toBe('black undefined');
  });

  test.for([{ memoryLimitMb: 1 }, { env: { 'A=B': '' } }, { env: { A: 'x\0' } }])(
    'such as %j are refused',
    async (settings) => {
      const server = await startServer();
      await expect(server.act('configure', { ...shop, settings })).rejects.toThrow(/SPCN3001E.*'settings\./);
    },
  );
});
