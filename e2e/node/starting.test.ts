import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Files } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { isRunning } from '../support/machine';
import { fileNamed, folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';
import { packed, project, serving, tool, warningsOf } from './support/projects';

const isWindows = process.platform === 'win32';
const note = (word: string) =>
  `require('node:fs').appendFileSync(process.env.DM_DATA_DIR + '/notes', '${word} ');`;
const NOTES = "require('node:fs').readFileSync(process.env.DM_DATA_DIR + '/notes')";

describe('an app starts', () => {
  const server = serving('[process.argv[2], process.env.TASTE]');
  test.for<[string, object, Files, string]>([
    [
      'with node --run',
      { scripts: { start: 'node --run web', web: 'node a.js run' } },
      { 'a.js': server },
      'run,',
    ],
    [
      'with start:prod, in place of a development server',
      { scripts: { start: 'nest start', 'start:prod': 'node a.js prod' } },
      { 'a.js': server },
      'prod,',
    ],
    [
      'with its own program',
      { bin: { app: 'cli.js' }, main: 'lib.js' },
      { 'cli.js': server, 'lib.js': '' },
      ',',
    ],
    ['with its Procfile', {}, { Procfile: 'web: TASTE=a node a.js web\r\n', 'a.js': server }, 'web,a'],
    [
      'with its ecosystem file',
      { scripts: { start: 'pm2 start ecosystem.config.js' } },
      {
        'ecosystem.config.js':
          "module.exports = { apps: [{ script: 'a.js', args: ['a b'], env: { TASTE: 1 + 1 } }] }",
        'a.js': server,
      },
      'a b,2',
    ],
    ['in another folder', { scripts: { start: 'cd api && node a.js cd' } }, { 'api/a.js': server }, 'cd,'],
    [
      'with a development tool',
      { scripts: { start: 'runner ./a.js' }, devDependencies: { runner: 'file:runner.tgz' } },
      { 'a.js': server, 'runner.tgz': tool('runner', "require(require('path').resolve(process.argv[2]))") },
      './a.js,',
    ],
  ])('%s', async ([, manifest, files, answer]) => {
    const studio = await startServer();
    expect(warningsOf(await studio.deploy(folderNamed('app', project(manifest, files))))).toEqual([]);
    expect(await studio.text('/app/')).toBe(answer);
  });

  test.skipIf(isWindows)(
    'with a shell script that has lost its mode, and its server gets the time to finish',
    async () => {
      const studio = await startServer();
      const files = {
        'start.sh': '#!/bin/sh\nexport TASTE=sh\nnode a.js\n',
        'a.js': `${serving('[process.env.TASTE, process.pid]')}
        process.on('SIGTERM', () => setTimeout(() => { console.log('saved'); process.exit(); }, 200));`,
      };
      await studio.deploy(folderNamed('app', project({ scripts: { start: './start.sh' } }, files)));
      const [mode, pid] = (await studio.text('/app/')).split(',');
      await studio.act('stopApplication', { name: 'app' });
      expect([mode, isRunning(Number(pid))]).toEqual(['sh', false]);
      await expect.poll(() => studio.trace()).toContain('I saved');
    },
  );

  test('with the command that it is given, until that is taken away', async () => {
    const studio = await spawnServer(makeHome(scratch()));
    const folder = folderNamed('app', project({ scripts: { start: 'node a.js own' } }, { 'a.js': server }));
    const answer = async () => (await fetch(`http://localhost:${studio.port}/app/`)).text();
    await studio.cli('deploy', folder, '--start', 'node a.js given');
    expect([await answer(), (await studio.cli('configure', 'app')).stdout]).toEqual([
      'given,',
      expect.stringContaining('Start: node a.js given'),
    ]);
    expect((await studio.cli('configure', 'app', '--start', 'node gone.js')).stderr).toContain("'gone.js'");
    await studio.cli('configure', 'app', '--no-start');
    expect(await answer()).toBe('own,');
  });
});

test('a published package starts with its program if its start script is for the sources that it left out', async () => {
  const manifest = {
    bin: 'lib/cli.js',
    scripts: { start: 'babel-node src/cli.js' },
    devDependencies: { '@babel/node': 'file:absent.tgz' },
  };
  const studio = await startServer();
  const tarball = fileNamed('app.tgz', packed('app', manifest, { 'lib/cli.js': serving('"program"') }));
  expect([warningsOf(await studio.deploy(tarball)), await studio.text('/app/')]).toEqual([[], 'program']);
});

describe('the steps before the server', () => {
  const scripts = { prestart: 'node pre.js', start: 'node migrate.js && node a.js' };
  const files = { 'pre.js': note('pre'), 'migrate.js': note('migrate'), 'a.js': serving(NOTES) };

  test('run in order, at each start', async () => {
    const studio = await startServer();
    await studio.deploy(folderNamed('app', project({ scripts }, files)));
    await studio.act('restartApplication', { name: 'app' });
    expect(await studio.text('/app/')).toBe('pre migrate pre migrate ');
  });

  test('stop the start if one fails, or does not end', async () => {
    const studio = await startServer(deployerConfig({ deploymentTimeoutSeconds: 2 }));
    const refusalOf = (migration: string) =>
      studio.refuse(folderNamed('app', project({ scripts }, { ...files, 'migrate.js': migration })));
    expect(await refusalOf('console.error("no database"); process.exit(2)')).toMatchObject({
      text: "'app' was not started, since 'node migrate.js' ended with exit code 2.",
      detail: 'no database',
    });
    expect((await refusalOf('setInterval(() => {}, 1000)')).text).toContain("was running 'node migrate.js'");
  });

  test("are named if they are skipped, as are a Procfile's other processes", async () => {
    const studio = await startServer();
    const Procfile = 'release: absent-tool up\nweb: npm run gone && node a.js\nworker: node jobs.js';
    expect(
      warningsOf(await studio.deploy(folderNamed('app', project({}, { Procfile, 'a.js': serving('1') })))),
    ).toEqual([
      expect.stringContaining("without 'worker: node jobs.js'"),
      expect.stringContaining("without 'absent-tool up'"),
      expect.stringContaining("without 'npm run gone'"),
    ]);
  });
});

test('an app whose start script names a missing tool runs its main file, with a warning', async () => {
  const studio = await startServer();
  const files = project(
    { main: 'a.js', scripts: { start: 'absent-tool a.js' } },
    { 'a.js': serving('"main"') },
  );
  expect(warningsOf(await studio.deploy(folderNamed('app', files)))).toEqual([
    expect.stringMatching(/^SPDE3175W .*'absent-tool', which none of its dependencies provides/),
  ]);
  expect(await studio.text('/app/')).toBe('main');
});

describe('the version of Node', () => {
  test('that no installed Node has is a warning, and a part of any failure', async () => {
    const studio = await startServer();
    const versions = `Node >=999 in package.json, and (runs|ran) on Node ${process.versions.node}`;
    const appOf = (script: string) =>
      folderNamed('app', project({ engines: { node: '>=999' } }, { 'server.js': script }));
    expect((await studio.refuse(appOf('require("node:future")'))).text).toMatch(
      new RegExp(`node:future.*${versions}`),
    );
    expect(warningsOf(await studio.deploy(appOf(serving('1'))))).toEqual([expect.stringMatching(versions)]);
  });

  test.skipIf(isWindows).for(['99', '12'])(
    '%s is taken from a version manager, for the steps too',
    async (major) => {
      // The real Node under another name, which answers for itself as that version would.
      const nvm = scratch();
      const bin = path.join(nvm, `versions/node/v${major}.1.0/bin`);
      mkdirSync(bin, { recursive: true });
      symlinkSync(process.execPath, path.join(bin, 'real'));
      const script = `#!/bin/sh\n[ "$1" = -p ] && echo ${major}.1.0 "$0" && exit\nUNDER=${major} exec "${bin}/real" "$@"\n`;
      writeFileSync(path.join(bin, 'node'), script);
      chmodSync(path.join(bin, 'node'), 0o755);
      vi.stubEnv('NVM_DIR', nvm);
      onTestFinished(() => void vi.unstubAllEnvs());

      const studio = await startServer();
      const files = {
        '.nvmrc': `v${major}\n`,
        'pre.js': note("' + process.env.UNDER + '"),
        'server.js': serving(`${NOTES} + process.env.UNDER`),
      };
      const deployed = await studio.deploy(
        folderNamed('app', project({ scripts: { prestart: 'node pre.js' } }, files)),
      );
      expect([warningsOf(deployed), await studio.text('/app/')]).toEqual([[], `${major} ${major}`]);
    },
  );
});
