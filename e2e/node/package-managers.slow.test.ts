import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { inFolder, type Files } from '../support/files';
import { run } from '../support/registry';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';
import { packed, project, serving, snapshotOf, warningsOf } from './support/projects';

/** The range allows 2.1.3, and each lock file holds it to 2.0.0. */
const dependencies = { ms: '^2.0.0' };
const INTEGRITY =
  'sha512-Tpp60P6IUJDTuOq/5Z8cdskzJujfwqfOTkrwIwj7IRISpnkJnT6SyJ4PCPnGMoFjC9ddhal5KVIYtAt97ix05A==';
const TARBALL = run('npm', ['view', 'ms@2.0.0', 'dist.tarball'], import.meta.dirname);
const VERSION = "require('ms/package.json').version";

const pnpmLockOf = (importer: string) => `lockfileVersion: '9.0'
importers:
  ${importer}:
    dependencies:
      ms: { specifier: ^2.0.0, version: 2.0.0 }
packages:
  ms@2.0.0: { resolution: { integrity: ${INTEGRITY} } }
snapshots:
  ms@2.0.0: {}
`;

describe('the lock file is followed', { timeout: 180_000 }, () => {
  const build = {
    'build.js': "require('fs').writeFileSync('agent', process.env.npm_config_user_agent.split('.')[0])",
  };
  test.for<[string, object, Files]>([
    ['pnpm/10', { packageManager: 'pnpm@10.34.10' }, { 'pnpm-lock.yaml': pnpmLockOf('.') }],
    [
      'yarn/1',
      {},
      {
        'yarn.lock': `# yarn lockfile v1\n\nms@^2.0.0:\n  version "2.0.0"\n  resolved "${TARBALL}"\n  integrity ${INTEGRITY}\n`,
      },
    ],
    [
      'yarn/4',
      { packageManager: 'yarn@4.18.1' },
      {
        '.yarnrc.yml': 'enableTelemetry: false\n',
        'yarn.lock':
          '__metadata:\n  version: 8\n\n"ms@npm:^2.0.0":\n  version: 2.0.0\n  resolution: "ms@npm:2.0.0"\n  languageName: node\n  linkType: hard\n',
      },
    ],
  ])('by %s, which runs the build too', async ([agent, manifest, files]) => {
    const server = await startServer();
    const script = serving(`[${VERSION}, require('fs').readFileSync('agent')]`);
    const scripts = { build: 'node build.js' };
    const folder = folderNamed(
      'app',
      project({ dependencies, scripts, ...manifest }, { ...files, ...build, 'server.js': script }),
    );
    const before = snapshotOf(folder);
    expect(warningsOf(await server.deploy(folder))).toEqual([]);
    expect([await server.text('/app/'), snapshotOf(folder)]).toEqual([`2.0.0,${agent}`, before]);
  });

  test.for(['workspace:*', '^4.0.0'])(
    'for a member of a pnpm workspace, whose sibling at %s has a public name',
    async (range) => {
      const server = await startServer();
      const root = folderNamed('all', {
        'package.json': JSON.stringify({ private: true, packageManager: 'pnpm@10.34.10' }),
        'pnpm-workspace.yaml': "packages:\n  - 'apps/*'\n  - packages/*\n",
        'pnpm-lock.yaml': pnpmLockOf('packages/debug'),
        ...inFolder(
          'packages/debug',
          project(
            { name: 'debug', private: true, dependencies },
            { 'index.js': `module.exports = 'sibling ' + ${VERSION}` },
          ),
        ),
        ...inFolder(
          'apps/web',
          project(
            { name: 'web', dependencies: { debug: range } },
            { 'server.js': serving("require('debug')") },
          ),
        ),
      });
      const before = snapshotOf(root);
      await server.deploy(path.join(root, 'apps/web'));
      expect([await server.text('/web/'), snapshotOf(root)]).toEqual(['sibling 2.0.0', before]);
    },
  );
});

describe('install scripts that are blocked', { timeout: 180_000 }, () => {
  function useNpm12() {
    const tools = folderNamed(
      'tools',
      project({ dependencies: { node: '24.21.0', npm: '12.2.3' }, allowScripts: { node: true } }),
    );
    run('npm', ['install'], tools);
    vi.stubEnv('PATH', path.join(tools, 'node_modules/.bin') + path.delimiter + process.env.PATH);
    onTestFinished(() => void vi.unstubAllEnvs());
  }

  test.for([
    ['npm', {}],
    ['pnpm', { packageManager: 'pnpm@10.34.10' }],
  ] as const)(
    'by %s are named with the failure that follows, and can be allowed',
    async ([manager, manifest]) => {
      if (manager === 'npm') useNpm12();
      const server = await startServer();
      const native = packed(
        'native',
        { scripts: { install: 'node make.js' } },
        { 'make.js': `require('fs').writeFileSync('index.js', 'module.exports = "made"')` },
      );
      const files = {
        'native.tgz': native,
        'server.js': `const native = require('native');${serving('native')}`,
      };
      const folder = folderNamed(
        'app',
        project({ dependencies: { native: 'file:native.tgz' }, ...manifest }, files),
      );
      expect(warningsOf(await server.refuse(folder))).toEqual([
        `SPDE3177W ${manager} did not run the install scripts of these packages of 'app': native.`,
      ]);
      expect(
        warningsOf(await server.act('deploy', { path: folder, settings: { allowsScripts: true } })),
      ).toEqual([]);
      expect(await server.text('/app/')).toBe('made');
    },
  );
});
