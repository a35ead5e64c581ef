import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering } from '../support/apps';
import { bundleFiles, exporting, planText, serving } from '../support/bundles';
import { tarballOf, zipOf } from '../support/files';
import { adminLogin } from '../support/http';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const refusal = (code: string, words: string) => ({
  problem: { code, reason: expect.stringContaining(words) },
});

describe('the repository', () => {
  test('takes two versions of one file name, and refuses a twin or what is no artifact', async () => {
    const server = await startServer();
    const add = async (identity: string) =>
      server.call('addToRepository', { path: await zipNamed('lib.jar', exporting(identity, 'p', '')) });
    await add('lib@1.0.0');
    await add('lib@2.0.0');
    expect(await add('lib@2.0.0')).toMatchObject(refusal('SPOP3004E', 'is already there'));
    expect(await server.call('addToRepository', { path: fileNamed('notes.txt', '') })).toMatchObject(
      refusal('SPOP3004E', 'It is not a bundle'),
    );
    expect(readdirSync(path.join(server.home, 'repository/bundles/usr')).sort()).toEqual([
      'lib-2.0.0.jar',
      'lib.jar',
    ]);
  });

  test("deletes only what it lists, and only inside the home's own folder", async () => {
    const server = await startServer();
    const team = folderNamed('team', { 'lib.jar': await zipOf(exporting('lib', 'p', '')) });
    await server.act('addRepository', { folder: team });
    for (const file of [path.join(team, 'lib.jar'), path.join(server.home, 'repository/bundles')]) {
      expect(await server.call('removeFromRepository', { path: file })).toMatchObject({
        problem: { code: 'SPOP3005E' },
      });
      expect(existsSync(file)).toBe(true);
    }
  });

  test('keeps its default entries when a folder joins a config that names none', async () => {
    const server = await startServer({ 'config/repository.config': '// mine\n' });
    const chain = async () => (await server.act('getRepositoryOverview', {})).chain.map(({ name }) => name);
    const [before, folder] = [await chain(), folderNamed('team', {})];
    await server.act('addRepository', { folder });
    expect(await chain()).toEqual([...before, 'team']);
    expect(await server.act('readConfigFile', { name: 'repository.config' })).toContain('// mine');
    expect(await server.call('addRepository', { folder })).toMatchObject(refusal('SPOP3006E', 'already'));
  });
});

describe('a config file', () => {
  test('is not saved with an error in it, or over a change that the editor has not seen', async () => {
    const server = await startServer();
    const name = 'deployer.config';
    const basedOn = await server.act('readConfigFile', { name });
    expect(
      await server.call('saveConfigFile', { name, basedOn, text: 'deployer: { drainSeconds: "x" }' }),
    ).toMatchObject(refusal('SPCO3004E', 'must be a number'));
    expect(await server.call('saveConfigFile', { name, basedOn: 'older', text: '' })).toMatchObject(
      refusal('SPCO3004E', 'changed on disk'),
    );
    expect(readFileSync(path.join(server.home, 'config', name), 'utf8')).toBe(basedOn);
  });

  test('is one of the known ones', async () => {
    const server = await startServer();
    expect(await server.call('readConfigFile', { name: 'management/jmxremote.password' })).toMatchObject(
      refusal('SPCO3003E', 'The config files are'),
    );
  });
});

describe('a check', () => {
  test('leaves nothing behind, and starts nothing', async () => {
    const server = await startServer();
    await server.addToRepository('lib.jar', exporting('lib', 'p', ''));
    const paths = [folderNamed('app', serving('app', '1', { 'Import-Package': 'p' }))];
    expect(await server.act('check', { paths })).toMatchObject({
      deployed: [{ name: 'app' }],
      installed: [{ name: 'lib 1.0.0' }],
    });
    expect([await server.list(), server.revisions(), await server.act('listBundles', {})]).toEqual([
      [],
      [],
      [],
    ]);
  });

  test('from a browser looks at an upload, which is gone when the server stops', async () => {
    const server = await startServer();
    const body = await zipOf(answering('shop', ''));
    const staged = await server.ask('/admin/api/stage?fileName=shop.zip', {
      method: 'PUT',
      headers: adminLogin,
      body,
    });
    const file: string = staged.json().value;
    expect(await server.act('check', { paths: [file] })).toMatchObject({ deployed: [{ name: 'shop' }] });
    await server.server.stop();
    expect(existsSync(file)).toBe(false);
  });
});

test('a second tarball of one name gets its version, and a WAR that a new name would move is refused', async () => {
  const server = await startServer();
  const add = (name: string, bytes: Buffer) =>
    server.call('addToRepository', { path: fileNamed(name, bytes) });
  const packed = (version: string) =>
    tarballOf({ 'package/package.json': JSON.stringify({ name: 'lib', version }) });
  const war = (version: string) => zipOf(bundleFiles(`shop@${version}`, {}, { 'index.html': '' }));
  await add('lib.tar.gz', packed('1.0.0'));
  expect(await add('lib.tar.gz', packed('2.0.0'))).toMatchObject({
    value: expect.stringMatching(/lib-2.0.0.tar.gz$/),
  });
  expect(await add('shop.war', await war('1'))).toMatchObject({ ok: true });
  expect(await add('shop.war', await war('2'))).toMatchObject(refusal('SPOP3004E', 'is in the way'));
});

test("a check counts a library that comes with the bundle, and one plan's wish only for that plan", async () => {
  const server = await startServer();
  await server.addToRepository('lib.jar', exporting('lib', 'p', ''));
  await server.addToRepository('plain.jar', bundleFiles('plain'));
  const attributes = 'name="p" version="1" scoped="false" atomic="true" provisioning="disabled"';
  const paths = [
    fileNamed('p.plan', planText(attributes, '<artifact type="bundle" name="plain"/>')),
    fileNamed('kit.libd', 'Library-SymbolicName: kit\nLibrary-Version: 1\nImport-Bundle: lib\n'),
    folderNamed('app', serving('app', '1', { 'Import-Library': 'kit' })),
  ];
  expect((await server.act('check', { paths })).installed).toMatchObject([{ name: 'lib 1.0.0' }]);
});
