import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundleFiles, exporting, serving } from '../support/bundles';
import { projectRoot, tarballOf, writeFiles, zipOf } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { runCli, startProgram } from '../support/programs';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const linesOf = (stdout: string) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('resolve', () => {
  async function resolveAmongJars(...args: string[]) {
    const cwd = writeFiles(scratch(), {
      'lib/base.jar': await zipOf(bundleFiles('base@2.0.0', { 'Export-Package': 'base' })),
      'lib/unused.jar': await zipOf(bundleFiles('unused')),
      'lib/middle.jar': await zipOf(
        bundleFiles('middle', { 'Export-Package': 'middle', 'Import-Package': 'base' }),
      ),
      'top.jar': await zipOf(bundleFiles('top', { 'Export-Package': 'top', 'Import-Package': 'middle' })),
      'app.jar': await zipOf(bundleFiles('app', { 'Import-Package': 'top' })),
    });
    const result = await runCli(['resolve', ...args, '--repository', 'lib/*.jar', '--home', 'home'], { cwd });
    expect(readdirSync(cwd).sort()).toEqual(['app.jar', 'lib', 'top.jar']);
    return result;
  }

  test('gives the wires of everything that a set would install, counting a repository file once', async () => {
    const { status, stdout } = await resolveAmongJars('app.jar', 'top.jar', 'lib/middle.jar', '--json');
    const wire = (requirer: string, name: string, provider: string) => ({
      requirer,
      namespace: 'osgi.wiring.package',
      name,
      provider,
    });
    expect([status, linesOf(stdout)]).toEqual([
      0,
      [
        {
          artifacts: ['app.jar', 'top.jar', 'lib/middle.jar'],
          resolved: true,
          wires: [
            wire('app@1.0.0', 'top', 'top@1.0.0'),
            wire('top@1.0.0', 'middle', 'middle@1.0.0'),
            wire('middle@1.0.0', 'base', 'base@2.0.0'),
          ],
          problems: [],
        },
      ],
    ]);
  });

  test('with --each judges them apart, in order', async () => {
    const { status, stdout } = await resolveAmongJars('app.jar', 'absent.jar', 'top.jar', '--each', '--json');
    expect([status, linesOf(stdout)]).toMatchObject([
      1,
      [
        { resolved: false, problems: [{ kind: 'missing-package' }] },
        { resolved: false, problems: [{ kind: 'invalid-artifact', code: 'SPDE0045E' }] },
        { resolved: true },
      ],
    ]);
  });

  test('explains in words', async () => {
    const { status, stderr } = await resolveAmongJars('app.jar');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^<SPDE0018E> .*imports top[^]*Fix: Add/)]);
  });

  test("uses the home's repository by default", async () => {
    const home = makeHome(scratch(), {
      'repository/bundles/usr/a.jar': await zipOf(exporting('a', 'p', '')),
    });
    const app = folderNamed('app', bundleFiles('app', { 'Import-Package': 'p' }));
    expect((await runCli(['resolve', app, '--home', home])).stdout).toContain('package p  from a@1.0.0');
  });
});

test('deploy takes a consumer before its provider', async () => {
  const server = await spawnServer(makeHome(scratch()));
  const consumer = await zipNamed('app.jar', serving('app', "require('p')", { 'Import-Package': 'p' }));
  const provider = await zipNamed('lib.jar', exporting('lib', 'p', "module.exports = 'wired'"));
  expect((await server.cli('deploy', consumer, provider)).status).toBe(0);
  expect((await ask(server.port, '/app/')).text).toBe('wired');
});

describe('new and pack', () => {
  test.for([
    ['bundle', 'My-Cafe-1.0.0.jar'],
    ['web', 'My-Cafe-1.0.0.jar'],
    ['par', 'My-Cafe-1.0.0.par'],
  ] as const)('make a %s that runs', async ([kind, archive]) => {
    const server = await startServer();
    const cwd = scratch();
    expect(await runCli(['new', kind, 'My Café'], { cwd })).toMatchObject({ status: 0 });
    expect(await runCli(['pack', 'My Café', '--home', server.home], { cwd })).toEqual({
      status: 0,
      stdout: `${path.join(cwd, archive)}\n`,
      stderr: '',
    });
    expect(await server.deploy(path.join(cwd, archive))).toMatchObject({ name: 'My-Cafe', state: 'ACTIVE' });
    expect((await server.ask('/My-Cafe/')).status).toBe(kind === 'bundle' ? 404 : 200);
  });

  test('overwrite no source, and pack nothing that could not be deployed', async () => {
    const folder = folderNamed('app', bundleFiles('app@one'));
    expect(await runCli(['new', 'bundle', folder])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not empty'),
    });
    const output = path.join(scratch(), 'app.jar');
    const packed = await runCli(['pack', folder, '--output', output, '--home', scratch()]);
    expect([packed.status, packed.stderr, existsSync(output)]).toEqual([
      1,
      expect.stringContaining('Line 3'),
      false,
    ]);
  });
});

test('dm-studio/bundle gives its types to both kinds of module', async () => {
  const source = `import type { BundleContext } from 'dm-studio/bundle';
    export async function start(context: BundleContext) {
      const clock = await context.getService<{ now(): number }>('clock');
      const later: number = await clock.now();
      // @ts-expect-error A call must be awaited.
      const now: number = clock.now();
    }`;
  const cwd = writeFiles(scratch(), { 'one.mts': source, 'other.cts': source });
  mkdirSync(path.join(cwd, 'node_modules'));
  symlinkSync(projectRoot, path.join(cwd, 'node_modules/dm-studio'), 'junction');
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options =
    '--noEmit --strict --skipLibCheck --module nodenext --types node --typeRoots node_modules/dm-studio/node_modules/@types';
  const compiled = await startProgram(
    process.execPath,
    [tsc, ...options.split(' '), 'one.mts', 'other.cts'],
    { cwd },
  ).ended;
  expect(compiled).toMatchObject({ stdout: '', status: 0 });
});

test('pack keeps the name of a web module whose path comes from it', async () => {
  const folder = folderNamed(
    'shop',
    bundleFiles('com.acme.shop', { 'Module-Type': 'Web' }, { 'MODULE-INF/index.html': 'open' }),
  );
  const { stdout } = await runCli(['pack', folder, '--home', makeHome(scratch())]);
  expect((await (await startServer()).deploy(stdout.trim())).contextPath).toBe('/shop');
});

test('resolve does not call a packed site damaged', async () => {
  const site = fileNamed('site.tgz', tarballOf({ 'index.html': '' }));
  const { stdout, stderr } = await runCli(['resolve', site, '--home', makeHome(scratch())]);
  expect(stdout + stderr).toContain('Unpack it, or deploy it.');
});
