import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { answering, echoApp, hanging, httpApp, manifestOf } from '../support/apps';
import { writeFiles } from '../support/files';
import { blockJournal } from '../support/home';
import { open, responseTo } from '../support/http';
import { isRunning } from '../support/machine';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe('the same source again', () => {
  test('replaces what it deployed, whatever the name and version, and the old one goes', async () => {
    const server = await startServer();
    const folder = folderNamed('app', echoApp('shop'));
    await server.deploy(folder);
    const { pid } = (await server.ask('/shop/')).json();
    await server.deploy(writeFiles(folder, answering('store', 'new', { version: '0.5.0' })));
    expect(await server.list()).toMatchObject([{ name: 'store', version: '0.5.0' }]);
    expect([await server.text('/store/'), (await server.ask('/shop/')).status]).toEqual(['new', 404]);
    await expect.poll(() => server.logged('SPDE0012I')).toHaveLength(1);
    expect([isRunning(pid), server.revisions().length]).toEqual([false, 2]);
  });

  test('leaves the old one serving if the new one fails', async () => {
    const server = await startServer();
    const folder = folderNamed('app', answering('shop', 'old'));
    await server.deploy(folder);
    await server.refuse(writeFiles(folder, { 'server.js': 'throw new Error()' }));
    expect(await server.text('/shop/')).toBe('old');
  });

  test('lets a request under way finish on the old one', async () => {
    const server = await startServer();
    const folder = folderNamed('app', httpApp('shop', '(request, response) => request.pipe(response)'));
    await server.deploy(folder);
    const request = open(server.port(), '/shop/', { method: 'POST' });
    request.write('before ');
    const response = await responseTo(request);
    await server.deploy(writeFiles(folder, answering('shop', 'new')));
    expect(await server.text('/shop/')).toBe('new');
    request.end('after');
    expect(await text(response)).toBe('before after');
  });

  test('twice at once deploys twice, in turn', async () => {
    const server = await startServer();
    const folder = folderNamed('app', answering('shop', 'x'));
    await Promise.all([server.deploy(folder), server.deploy(`${folder}${path.sep}`)]);
    expect([(await server.list()).length, server.logged('SPDE0010I').length]).toEqual([1, 2]);
  });
});

describe('another source', () => {
  test('with the same name and version is refused, unless asked to replace', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('one', answering('shop', 'one')));
    const other = folderNamed('two', answering('shop', 'two'));
    expect((await server.refuse(other)).code).toBe('SPDE0021E');
    await server.deploy(other, true);
    expect(await server.text('/shop/')).toBe('two');
  });

  test('with another version on another path runs beside it, and an undeploy must say which', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('one', answering('shop', 'one')));
    await server.deploy(
      folderNamed('two', answering('shop', 'two', { version: '2.0.0', dmStudio: { contextPath: 'next' } })),
    );
    expect([await server.text('/shop/'), await server.text('/next/')]).toEqual(['one', 'two']);
    expect((await server.list()).map(({ hostName }) => hostName)).toEqual(['shop.localhost', undefined]);
    await expect(server.undeploy('shop')).rejects.toThrow(/SPDE3021E.*1\.0\.0, 2\.0\.0/);
    await server.undeploy('shop', '1.0.0');
    expect((await server.ask('/', { headers: { host: 'shop.localhost' } })).text).toBe('two');
  });

  test('that races for the same path loses cleanly', async () => {
    const server = await startServer();
    const rivals = ['@a/shop', '@b/shop'].map((name) => folderNamed('app', answering(name, name)));
    const outcomes = await Promise.all(rivals.map((rival) => server.call('deploy', { path: rival })));
    expect(outcomes.map((outcome) => outcome.ok || outcome.problem.code).sort()).toEqual(['SPDE3020E', true]);
    expect(server.revisions()).toHaveLength(1);
  });
});

test('an app that hangs holds up no other, and can be cancelled', async () => {
  const server = await startServer();
  const stuck = server.refuse(folderNamed('stuck', hanging('stuck')));
  await expect.poll(server.output).toHaveLength(1);
  await server.deploy(folderNamed('shop', answering('shop', '')));
  const [deployment] = server.state().deployments;
  expect(deployment).toMatchObject({ fileName: 'stuck', state: 'running', stage: 'start' });
  await server.call('dismissDeployment', { id: deployment!.id });
  expect((await stuck).code).toBe('SPDE3022W');
  expect([isRunning(Number(server.output()[0])), server.state().deployments]).toEqual([false, []]);
});

test('stopping the server ends an app that is still starting', async () => {
  const server = await startServer();
  const stuck = server.refuse(folderNamed('stuck', hanging('stuck')));
  await expect.poll(server.output).toHaveLength(1);
  await server.server.stop();
  expect([(await stuck).code, isRunning(Number(server.output()[0])), server.revisions()]).toEqual([
    'SPDE3022W',
    false,
    [],
  ]);
});

test("a journal that can't be written fails the change, and the old one carries on", async () => {
  const server = await startServer();
  const folder = folderNamed('app', answering('shop', 'old'));
  await server.deploy(folder);
  blockJournal(server.home);
  expect((await server.refuse(writeFiles(folder, answering('shop', 'new')))).code).toBe('SPDE3052E');
  await expect(server.undeploy('shop')).rejects.toThrow('SPDE3052E');
  expect([await server.text('/shop/'), server.revisions().length]).toEqual(['old', 1]);
});

test("the log has dm Server's exact lines, with its short versions", async () => {
  const server = await startServer();
  await server.deploy(
    await zipNamed('x.war', manifestOf({ 'Bundle-SymbolicName': 'shop', 'Bundle-Version': '2.1.0' })),
  );
  await server.undeploy('shop', '2.1');
  expect(['SPPM0002I', 'SPDE0010I', 'SPDE0012I'].map((code) => server.logged(code)[0]?.text)).toEqual([
    "Server open for business with profile 'web'.",
    "Deployment of 'shop' version '2.1' completed.",
    "Undeployment of 'shop' version '2.1' completed.",
  ]);
  await expect(server.undeploy('shop')).rejects.toThrow('SPDE0039E');
});
