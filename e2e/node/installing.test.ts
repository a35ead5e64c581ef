import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { inFolder, writeFiles, type Files } from '../support/files';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';
import { packed, project, serving, snapshotOf, tool, warningsOf } from './support/projects';

/** A registry on loopback that has one package at any name, and that only npm's global configuration names. */
async function useRegistry() {
  const asked: string[] = [];
  const registry = http.createServer(({ url = '', headers }, response) => {
    const name = url.slice(1).replace(/\.tgz$/, '');
    asked.push(name);
    if (url.endsWith('.tgz'))
      return response.end(packed(name, {}, { 'index.js': 'module.exports = "registry"' }));
    const versions = {
      '1.0.0': { name, version: '1.0.0', dist: { tarball: `http://${headers.host}/${name}.tgz` } },
    };
    response
      .setHeader('content-type', 'application/json')
      .end(JSON.stringify({ name, versions, 'dist-tags': { latest: '1.0.0' } }));
  });
  await once(registry.listen(0, '127.0.0.1'), 'listening');
  const prefix = writeFiles(scratch(), {
    'etc/npmrc': `registry=http://127.0.0.1:${(registry.address() as AddressInfo).port}/`,
  });
  for (const name of Object.keys(process.env).filter((each) =>
    /^npm_config_(registry|global_?(config|prefix)|prefix)$/i.test(each),
  ))
    vi.stubEnv(name, undefined);
  vi.stubEnv('npm_config_prefix', prefix);
  vi.stubEnv('npm_config_userconfig', path.join(prefix, 'none'));
  vi.stubEnv('npm_config_cache', path.join(prefix, 'cache'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    registry.close();
  });
  return asked;
}

const usingHelper = { 'server.js': serving("require('dm-test-helper')") };

test("packages come from the registry that the user's global npmrc names", async () => {
  await useRegistry();
  const server = await startServer();
  await server.deploy(folderNamed('app', project({ dependencies: { 'dm-test-helper': '^1' } }, usingHelper)));
  expect(await server.text('/app/')).toBe('registry');
});

describe('development tools are installed', () => {
  const base = {
    dependencies: { plain: 'file:plain.tgz' },
    devDependencies: { patcher: 'file:patcher.tgz' },
  };
  const files = {
    'plain.tgz': packed('plain', {}, { 'index.js': 'module.exports = "plain"' }),
    'patcher.tgz': tool(
      'patcher',
      `require('fs').writeFileSync('node_modules/plain/index.js', 'module.exports = "patched"')`,
    ),
  };
  const hasPatcher = "require('fs').existsSync('node_modules/patcher')";

  test.for<[string, object, string, string]>([
    ['if an install script runs one', { scripts: { postinstall: 'patcher' } }, "require('plain')", 'patched'],
    ['if the code loads one', {}, "!!require.resolve('patcher/cli.js')", 'true'],
    ['and not otherwise', {}, hasPatcher, 'false'],
  ])('%s', async ([, manifest, expression, answer]) => {
    const server = await startServer();
    const folder = folderNamed(
      'app',
      project({ ...base, ...manifest }, { ...files, 'server.js': serving(expression) }),
    );
    expect(warningsOf(await server.deploy(folder))).toEqual([]);
    expect(await server.text('/app/')).toBe(answer);
  });

  test("or left out with a warning, if they can't be", async () => {
    const server = await startServer();
    const manifest = {
      ...base,
      devDependencies: { gone: 'file:gone.tgz' },
      scripts: { postinstall: 'node -v' },
    };
    const folder = folderNamed(
      'app',
      project(manifest, { ...files, 'server.js': serving("require('plain')") }),
    );
    expect(await server.deploy(folder)).toMatchObject({
      warnings: [{ code: 'SPDE3180W', detail: expect.stringContaining('gone.tgz') }],
    });
    expect(await server.text('/app/')).toBe('plain');
  });
});

test('a project of a package manager that the server cannot drive is installed by npm, with a warning', async () => {
  await useRegistry();
  const server = await startServer();
  const files = project({ dependencies: { 'dm-test-helper': '^1' } }, { ...usingHelper, 'bun.lock': '{}' });
  expect(warningsOf(await server.deploy(folderNamed('app', files)))).toEqual([
    expect.stringMatching(/^SPDE3179W 'app' uses bun/),
  ]);
});

describe('a workspace', () => {
  const member = (name: string, range: string): Files =>
    inFolder(
      `apps/${name}`,
      project(
        { name, scripts: { start: 'node server.js' }, dependencies: { 'dm-test-helper': range } },
        usingHelper,
      ),
    );
  const workspace = (members: Files): Files => ({
    'package.json': JSON.stringify({ private: true, workspaces: ['apps/*', 'packages/*'] }),
    ...inFolder(
      'packages/helper',
      project(
        {
          name: 'dm-test-helper',
          version: '0.1.0',
          main: 'dist/index.js',
          scripts: { build: 'node build.js' },
        },
        {
          'build.js': "require('fs').cpSync('src', 'dist', { recursive: true })",
          'src/index.js': 'module.exports = "sibling"',
        },
      ),
    ),
    ...members,
  });

  test.for(['*', '^1.0.0', 'workspace:*'])(
    'gives a member its sibling, built, for the range %s',
    async (range) => {
      const asked = await useRegistry();
      const server = await startServer();
      const root = folderNamed('all', workspace(member('web', range)));
      const before = snapshotOf(root);
      await server.deploy(path.join(root, 'apps/web'));
      expect([await server.text('/web/'), asked, snapshotOf(root)]).toEqual(['sibling', [], before]);
    },
  );

  test("redeploys a watched member when its sibling is saved, and keeps the member's files", async () => {
    const server = await startServer();
    const writing = `require('fs').appendFileSync('starts', '+');${serving("require('dm-test-helper') + require('fs').readFileSync('starts')")}`;
    const root = folderNamed('all', workspace({ ...member('web', '*'), 'apps/web/server.js': writing }));
    await server.act('deploy', { path: path.join(root, 'apps/web'), watch: true });
    writeFiles(root, { 'packages/helper/src/index.js': 'module.exports = "saved"' });
    await expect.poll(() => server.text('/web/')).toBe('saved++');
  });

  test('whose root is dropped offers its runnable members, or runs the only one', async () => {
    const server = await startServer();
    const files = workspace({ ...member('api', '*'), ...member('web', '*') });
    const root = folderNamed('all', files);
    expect((await server.refuse(root)).choices).toEqual(
      ['apps/api', 'apps/web'].map((label) => ({ label, path: path.join(root, label) })),
    );
    expect((await server.refuse(await zipNamed('all.zip', files))).text).toMatch(
      /apps\/api, apps\/web\. Unpack it first/,
    );
    await server.deploy(await zipNamed('one.zip', workspace(member('web', '*'))));
    expect(await server.text('/web/')).toBe('sibling');
  });

  test.for([
    ['package.json', '{ "workspaces": ["apps/*",] }'],
    ['pnpm-workspace.yaml', 'packages: [apps/*'],
  ])('whose %s is faulty is refused, and no registry is asked for the sibling', async ([file, text]) => {
    const asked = await useRegistry();
    const server = await startServer();
    const root = folderNamed('all', workspace({ ...member('web', '*'), [file!]: text! }));
    expect([await server.refuse(path.join(root, 'apps/web')), asked]).toMatchObject([
      { code: 'SPDE3005E', inserts: { descriptor: file, location: root } },
      [],
    ]);
  });

  test('that is missing is named', async () => {
    const server = await startServer();
    const folder = folderNamed(
      'app',
      project({ dependencies: { 'dm-test-helper': 'workspace:*' } }, usingHelper),
    );
    expect((await server.refuse(folder)).text).toContain(
      "'dm-test-helper' from a workspace that did not come with it",
    );
  });
});

test('a dependency in a neighbouring folder comes along, and the other neighbours do not', async () => {
  const server = await startServer();
  const script = serving("[require('shared'), require('fs').readdirSync('..')]");
  const root = folderNamed('code', {
    ...inFolder('app', project({ dependencies: { shared: 'file:../shared' } }, { 'server.js': script })),
    ...inFolder('shared', project({ name: 'shared' }, { 'index.js': 'module.exports = "neighbour"' })),
    'diary/secret.txt': '',
  });
  await server.deploy(path.join(root, 'app'));
  expect(await server.text('/app/')).toBe('neighbour,app,shared');
});
