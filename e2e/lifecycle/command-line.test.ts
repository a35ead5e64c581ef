import { expect, test } from 'vitest';
import { answering, httpApp } from '../support/apps';
import { exporting, serving } from '../support/bundles';
import { writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';

test('stop, start, restart, revisions and rollback act on one application', async () => {
  const server = await spawnServer(makeHome(scratch()));
  const said = async (...words: string[]) => (await server.cli(...words)).stdout;
  const folder = folderNamed('shop', {});
  for (const version of ['1.0.0', '2.0.0'])
    await said('deploy', writeFiles(folder, answering('shop', version, { version })));

  expect(await said('stop', 'shop')).toBe('Stopped shop 2.0.0\n');
  expect(JSON.parse(await said('list', '--json'))).toMatchObject([{ state: 'STOPPED' }]);
  expect(await said('start', 'shop')).toBe('Started shop 2.0.0\n');
  expect(await said('restart', 'shop', '2.0.0')).toBe('Restarted shop 2.0.0\n');
  expect(await said('rollback', 'shop')).toBe('Rolled back to revision 1, shop 1.0.0\n');
  expect((await ask(server.port, '/shop/')).text).toBe('1.0.0');
  expect(await said('revisions', 'shop')).toMatch(/^1 +1\.0\.0 .* current\n2 +2\.0\.0 .* rolled back$/m);
  expect(await server.cli('rollback', 'shop')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('SPDE3073E'),
  });
  expect(JSON.parse(await said('rollback', 'shop', '--to', '2', '--json'))).toMatchObject({
    application: { version: '2.0.0' },
  });
  expect(await server.cli('stop', 'shpo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('SPDE0039E'),
  });
  expect((await ask(server.port, '/shop/')).text).toBe('2.0.0');
});

test('deploy takes settings and a watch, and configure and watch change them', async () => {
  const home = makeHome(scratch());
  const server = await spawnServer(home);
  const folder = folderNamed(
    'shop',
    httpApp('shop', '(request, response) => response.end(process.env.A + process.env.B)'),
  );
  const words = [
    'deploy',
    folder,
    '--watch',
    '--env',
    'A=x=1',
    '--env',
    'B',
    '--memory',
    '0.5G',
    '--home',
    home,
  ];
  expect((await runCli(words, { env: { ...process.env, B: 'secret' } })).stdout).toContain(
    'each save redeploys it',
  );
  expect((await ask(server.port, '/shop/')).text).toBe('x=1secret');
  await server.cli('configure', 'shop', '--unset', 'B');
  expect((await server.cli('configure', 'shop')).stdout).toBe('Memory limit: 512 MB\nA=x=1\n');
  expect(
    JSON.parse((await server.cli('watch', 'shop', '--off', '--json')).stdout).application.isWatched,
  ).toBe(false);
});

test('a deployment can wait for a provider, which can be refreshed, and whose undeploy names it', async () => {
  const server = await spawnServer(makeHome(scratch()));
  const answer = async () => (await ask(server.port, '/app/')).text;
  const lib = (text: string) => exporting('lib', 'lib', `module.exports = '${text}';`);
  const app = folderNamed('app', serving('app', "require('lib')", { 'Import-Package': 'lib' }));
  expect((await server.cli('deploy', app, '--retry')).status).toBe(1);
  const provider = folderNamed('lib', lib('one'));
  await server.cli('deploy', provider);
  await expect.poll(answer).toBe('one');
  writeFiles(provider, lib('two'));
  await server.cli('refresh', 'lib', 'lib');
  expect(await answer()).toBe('two');
  expect(await server.cli('undeploy', 'lib')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("'lib' provides packages to app 1.0.0"),
  });
});

test.for([
  [['configure', 'shop', '--memory', '12'], 'at least 128M'],
  [['configure', 'shop', '--memory', 'lots'], 'such as 512M'],
  [['configure', 'shop', '--env', 'A-B=1'], 'underscores'],
  [['configure', 'shop', '--env', 'NOT_IN_THIS_SHELL'], 'This shell has no'],
  [['rollback', 'shop', '--to', 'last'], "revision's number"],
  [['stop', 'shop', '--immediate'], 'immediate'],
  [['start', 'shop', '--clean'], 'clean'],
] as const)('%j is wrong usage', async ([words, hint]) => {
  expect(await runCli([...words, '--home', scratch()])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(hint),
  });
});
