import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { stagesOf } from '../../server-core/api/deployment';
import { inFolder, tarballOf, writeFiles, type Files } from '../support/files';
import { isRunning } from '../support/machine';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';
import { backdate, project, serving, snapshotOf, tool, warningsOf } from './support/projects';

/** Empties `dist` first, as real builds do, and counts its runs in a cache. */
const COMPILE = `const fs = require('node:fs');
  fs.rmSync('dist', { recursive: true, force: true });
  const source = fs.readFileSync('src/main.ts', 'utf8');
  if (source.includes('broken')) { console.log('src/main.ts(1,1): error TS1005: broken.'); process.exit(2); }
  for (const folder of ['dist', 'node_modules/.cache']) fs.mkdirSync(folder, { recursive: true });
  fs.appendFileSync('node_modules/.cache/runs', '+');
  fs.writeFileSync('dist/main.js', source.replace('RUNS', fs.readFileSync('node_modules/.cache/runs')));`;

const sourceOf = (text: string) => ({ 'src/main.ts': serving(JSON.stringify(text)) });
const OLD_OUTPUT = { 'dist/main.js': serving('"old output"') };

function compiled(files: Files, scripts: object = { build: 'compile', start: 'node dist/main.js' }): Files {
  return project(
    { scripts, devDependencies: { compile: 'file:compile.tgz' } },
    { 'compile.tgz': tool('compile', COMPILE), ...files },
  );
}

function withOutput(age: 'older' | 'newer', files: Files) {
  const folder = folderNamed('app', compiled({ ...OLD_OUTPUT, ...files }));
  backdate(folder, 2);
  backdate(path.join(folder, 'dist'), age === 'older' ? 3 : 1);
  return folder;
}

describe('a project is built', () => {
  test.for<[string, () => string | Promise<string>]>([
    ['when it has no output', () => folderNamed('app', compiled(sourceOf('new')))],
    ['when its output is older than its sources', () => withOutput('older', sourceOf('new'))],
    ['from a zip of its sources', () => zipNamed('app.zip', compiled({ ...OLD_OUTPUT, ...sourceOf('new') }))],
  ])('%s, in the work copy', async ([, make]) => {
    const server = await startServer();
    const location = await make();
    const before = snapshotOf(path.dirname(location));
    expect(await server.deploy(location)).toMatchObject({ isBuilt: true, warnings: undefined });
    expect([await server.text('/app/'), snapshotOf(path.dirname(location))]).toEqual(['new', before]);
  });

  test('once, if its start script builds it', async () => {
    const server = await startServer();
    const scripts = { build: 'compile', start: 'npm run build && node dist/main.js' };
    await server.deploy(folderNamed('app', compiled(sourceOf('RUNS'), scripts)));
    expect((await server.act('restartApplication', { name: 'app' })).handover).toBeUndefined();
    expect(await server.text('/app/')).toBe('+');
  });

  test('at each save, with its cache, and a save that fails leaves the old revision serving', async () => {
    const server = await startServer();
    const folder = withOutput('older', sourceOf('one RUNS'));
    await server.act('deploy', { path: folder, watch: true });
    writeFiles(folder, sourceOf('two RUNS'));
    await expect.poll(() => server.text('/app/')).toBe('two ++');
    writeFiles(folder, sourceOf('broken'));
    await expect
      .poll(() => server.state().deployments[0]?.problem)
      .toMatchObject({ code: 'SPDE3170E', reason: 'src/main.ts(1,1): error TS1005: broken.' });
    expect([await server.text('/app/'), server.logged('SPDE3033I').length]).toEqual(['two ++', 1]);
  });

  test('in a stage whose output is shown, and that can be cancelled', async () => {
    const server = await startServer();
    const files = { 'slow.js': 'console.log("pid", process.pid); setInterval(() => {}, 1000)' };
    const outcome = server.call('deploy', {
      path: folderNamed('app', project({ scripts: { build: 'node slow.js' } }, files)),
    });
    const shown = () => server.state().deployments[0]!;
    await expect.poll(() => shown()?.output?.at(-1)).toMatch(/^pid /);
    const pid = Number(shown().output!.at(-1)!.slice(4));
    expect([shown().stage, stagesOf(shown()).slice(3, 6)]).toEqual(['build', ['resolve', 'build', 'start']]);
    await server.act('dismissDeployment', { id: shown().id });
    expect(await outcome).toMatchObject({ problem: { code: 'SPDE3022W' } });
    expect([isRunning(pid), server.revisions()]).toEqual([false, []]);
  });
});

describe('output is used as it is', () => {
  test.for<[string, () => string]>([
    ['if it is newer than its sources', () => withOutput('newer', sourceOf('new'))],
    [
      'in a published tarball',
      () =>
        fileNamed('app.tgz', tarballOf(inFolder('package', compiled({ ...OLD_OUTPUT, ...sourceOf('new') })))),
    ],
    [
      'if the build makes only an image',
      () => folderNamed('app', compiled(OLD_OUTPUT, { build: 'docker build .', start: 'node dist/main.js' })),
    ],
  ])('%s, and no tools are installed', async ([, make]) => {
    const server = await startServer();
    expect(warningsOf(await server.deploy(make()))).toEqual([]);
    expect([await server.text('/app/'), server.logged('SPDE3033I')]).toEqual(['old output', []]);
  });

  test.for<[string, Files, object, RegExp]>([
    ['if the build fails', sourceOf('broken'), {}, /^SPDE3171W .*error TS1005/],
    [
      "if the build's tools can't be had",
      { ...sourceOf('new'), 'compile.tgz': 'damaged' },
      {},
      /^SPDE3171W .*npm ended/,
    ],
    ['if the settings say so', sourceOf('new'), { skipsBuild: true }, /^SPDE3172W .*older than its sources/],
  ])('%s, with a warning', async ([, files, settings, warning]) => {
    const server = await startServer();
    const deployed = await server.act('deploy', { path: withOutput('older', files), settings });
    expect([warningsOf(deployed), await server.text('/app/')]).toEqual([
      [expect.stringMatching(warning)],
      'old output',
    ]);
  });
});

test('a build that fails with no output to fall back on is refused with its error', async () => {
  const server = await startServer();
  expect((await server.refuse(folderNamed('app', compiled(sourceOf('broken'))))).text).toBe(
    "The build of 'app' failed. src/main.ts(1,1): error TS1005: broken.",
  );
});
