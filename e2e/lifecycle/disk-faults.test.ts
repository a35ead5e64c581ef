import fs, { readdirSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { answering } from '../support/apps';
import { serving } from '../support/bundles';
import { writeFiles, zipOf, type Files } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { cliScript, portOnceOpen, runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { startForTest } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

const errorOf = (code: string, words: string) => Object.assign(new Error(`${code}: ${words}`), { code });

/** Makes one call of `fs/promises` fail for the paths under a folder, as another system or user would see it fail. */
function injectFault(call: 'rm' | 'mkdir' | 'writeFile', folder: string, code: string, words: string) {
  const real = fs.promises[call] as (...args: unknown[]) => Promise<never>;
  const spy = vi.spyOn(fs.promises, call).mockImplementation((...args: unknown[]) => {
    const [file, options] = args as [string, { recursive?: boolean }?];
    if (!String(file).startsWith(folder)) return real(...args);
    // This is how Node's recursive mkdir reports such a fault.
    const isMasked = call === 'mkdir' && options?.recursive && code !== 'EACCES';
    return Promise.reject(isMasked ? errorOf('ENOENT', 'no such file or directory') : errorOf(code, words));
  });
  const lift = () => (spy.mockRestore(), syncBuiltinESMExports());
  syncBuiltinESMExports();
  onTestFinished(lift);
  return { lift, calls: () => spy.mock.calls.filter(([file]) => String(file).startsWith(folder)).length };
}

test('old files that are locked hold up no deployment, and go once they are free', async () => {
  const server = await startServer();
  const folder = folderNamed('shop', answering('shop', 'v1'));
  await server.deploy(folder);
  const [locked] = server.revisions() as [string];
  const lock = injectFault(
    'rm',
    path.join(server.home, 'work/deployer/revisions', locked),
    'EBUSY',
    'resource busy or locked',
  );
  for (let edition = 2; edition <= 6; edition++)
    await server.deploy(writeFiles(folder, answering('shop', `v${edition}`)));
  await expect.poll(lock.calls).toBeGreaterThan(0);
  expect(await server.text('/shop/')).toBe('v6');
  await server.undeploy('shop');
  expect(server.revisions()).toEqual([locked]);
  lock.lift();
  await expect.poll(server.revisions).toEqual([]);
});

test.for([
  ['mkdir', 'revisions', 'EROFS', 'read-only file system'],
  ['mkdir', 'bundles', 'EACCES', 'permission denied'],
  ['writeFile', 'bundles', 'ENOSPC', 'no space left on device'],
  ['writeFile', 'revisions', 'ENOSPC', 'no space left on device'],
] as const)(
  'when %s in %s meets %s, that deployment fails and says so',
  async ([call, area, code, words]) => {
    const server = await startServer();
    const folder = folderNamed('shop', serving('shop', "'old'"));
    await server.deploy(folder);
    const fault = injectFault(call, path.join(server.home, 'work/deployer', area), code, words);
    const problem = await server.refuse(writeFiles(folder, serving('shop', "'new'")));
    expect(problem).toMatchObject({ code: 'SPDE0047E', text: expect.stringContaining(words) });
    expect([await server.text('/shop/'), server.revisions().length, server.installations().length]).toEqual([
      'old',
      1,
      1,
    ]);
    fault.lift();
    await server.deploy(folder);
    expect(await server.text('/shop/')).toBe('new');
  },
);

test('an application can be stopped and undeployed although the disk is full', async () => {
  const first = await startServer();
  for (const name of ['hog', 'shop']) await first.deploy(folderNamed(name, answering(name, '')));
  const full = vi
    .spyOn(fs, 'fsync')
    .mockImplementation((_, done) => done(errorOf('ENOSPC', 'no space left')));
  onTestFinished(() => full.mockRestore());
  await first.act('stopApplication', { name: 'hog' });
  await first.undeploy('hog');
  expect(full).toHaveBeenCalledTimes(2);
  full.mockRestore();
  await first.server.stop();
  expect(await (await startServerIn(first.home)).list()).toMatchObject([{ name: 'shop', state: 'ACTIVE' }]);
});

const asFolder = async (parent: string, files: Files) => writeFiles(path.join(parent, 'shop'), files);
const asArchive = async (parent: string, files: Files) =>
  path.join(writeFiles(parent, { 'shop.zip': await zipOf(files) }), 'shop.zip');

test.skipIf(process.platform === 'win32').for([
  ['a folder', asFolder],
  ['an archive', asArchive],
] as const)('a write that the system cuts short, in %s, fails that deployment alone', async ([, make]) => {
  const [home, parent] = [makeHome(scratch()), scratch()];
  const limited = [
    '-c',
    'ulimit -f 1000; exec "$@"',
    'sh',
    process.execPath,
    cliScript,
    'start',
    '--home',
    home,
  ];
  const port = await portOnceOpen(startForTest('sh', limited));
  const deploy = async (files: Files) => runCli(['deploy', await make(parent, files), '--home', home]);
  await deploy(answering('shop', 'old'));
  const { status, stderr } = await deploy({ ...answering('shop', 'new'), ballast: Buffer.alloc(2e6) });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/SPDE0047E.*file too large/)]);
  expect([
    (await ask(port, '/shop/')).text,
    readdirSync(path.join(home, 'work/deployer/revisions')).length,
  ]).toEqual(['old', 1]);
});
