import { cpSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { valueOf } from '../../server-core/api/failure';
import { activating, bundleFiles, exporting, parFiles, planText, serving } from '../support/bundles';
import { writeFiles, zipOf } from '../support/files';
import { deployerConfig } from '../support/home';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const lib = (version: string, text = version) =>
  exporting(`lib@${version}`, 'lib', `module.exports = '${text}';`);
const using = (name: string, range = '0') =>
  serving(name, "require('lib')", { 'Import-Package': `lib;version="${range}"` });
const middle = exporting('middle', 'middle', "module.exports = require('lib');", { 'Import-Package': 'lib' });
const usingMiddle = serving('app', "require('middle')", { 'Import-Package': 'middle' });
const uses = async (server: TestServer) =>
  valueOf(await server.call('listRepository', {})).map(({ name, isInUse }) => [name, isInUse]);

describe('what is missing', () => {
  test('is explained down to its root, and adding it needs no restart', async () => {
    const server = await startServer();
    await server.addToRepository('middle.jar', middle);
    const app = await zipNamed('app.jar', usingMiddle);
    const { code, problems } = await server.refuse(app);
    expect([code, problems?.[0]?.subject]).toEqual(['SPDE0018E', 'lib']);
    expect(problems?.[0]?.chains[0]?.map(({ bundle }) => bundle)).toEqual(['app 1.0.0', 'middle 1.0.0']);
    expect(server.logged('SPDE0018E')[0]?.detail).toContain('Fix: ');
    expect(server.installations()).toEqual([]);

    await server.addToRepository('lib.jar', lib('1.0.0'));
    await server.deploy(app);
    expect(await server.text('/app/')).toBe('1.0.0');
  });

  test('is waited for by a file in pickup, whether it comes to the repository or is deployed', async () => {
    const plan = planText(
      'name="p" version="1" scoped="false" atomic="true"',
      '<artifact type="bundle" name="listed"/>',
    );
    const server = await startServer({ 'pickup/app.jar': await zipOf(usingMiddle), 'pickup/p.plan': plan });
    expect(server.logged('SPDE0005E')).toHaveLength(2);
    await server.addToRepository('middle.jar', middle);
    await expect.poll(() => server.logged('SPDE0018E').at(-1)?.text).toContain('lib');
    await server.deploy(folderNamed('lib', lib('1.0.0')));
    await expect.poll(() => server.text('/app/')).toBe('1.0.0');
    await server.addToRepository('listed.jar', bundleFiles('listed'));
    await expect.poll(() => server.list()).toHaveLength(3);
    await expect.poll(() => server.state().deployments).toEqual([]);
  });
});

describe('artifacts that come together', () => {
  test.for([
    ['a-consumer.jar', 'b-provider.jar'],
    ['b-consumer.jar', 'a-provider.jar'],
  ])('resolve as a set in pickup: %s and %s', async ([consumer, provider]) => {
    const server = await startServer();
    const files = Object.entries({
      [consumer!]: await zipOf(using('app')),
      [provider!]: await zipOf(lib('1.0.0')),
    });
    writeFiles(server.pickup(), Object.fromEntries(files.sort()));
    await expect.poll(() => server.text('/app/')).toBe('1.0.0');
    expect(server.entries.filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  test('may import each other, and use a library that comes with them', async () => {
    const server = await startServer();
    const side = (own: string, other: string, more = {}) => ({
      ...serving(own, `require('${other}')`, { 'Import-Package': other, 'Export-Package': own, ...more }),
      [`${own}/index.js`]: `module.exports = '${own}';`,
    });
    const artifacts = [
      folderNamed('a', side('a', 'b', { 'Import-Library': 'kit' })),
      folderNamed('b', side('b', 'a')),
      folderNamed('lib', lib('1.0.0')),
      fileNamed('kit.LIBD', 'Library-SymbolicName: kit\nImport-Bundle: lib\n'),
    ];
    await Promise.all(artifacts.map((artifact) => server.deploy(artifact)));
    expect([await server.text('/a/'), await server.text('/b/')]).toEqual(['b', 'a']);
    expect(readdirSync(path.join(server.home, 'repository/libraries/usr'))).toEqual(['kit-0.0.0.libd']);
  });

  test('fall back on the repository if the provider that came with them fails to start', async () => {
    const server = await startServer();
    await server.addToRepository('lib.jar', lib('1.0.0'));
    const broken = {
      ...lib('2.0.0'),
      ...activating('lib@2.0.0', 'throw 1', { 'Export-Package': 'lib;version=2' }),
    };
    await Promise.all([
      server.deploy(folderNamed('app', using('app'))),
      server.refuse(folderNamed('lib', broken)),
    ]);
    expect([await server.text('/app/'), server.installations().length]).toEqual(['1.0.0', 2]);
  });
});

describe('choice', () => {
  test('what runs is preferred to a higher version, and only what is wired is installed', async () => {
    const server = await startServer();
    await server.addToRepository('lib-1.jar', lib('1.0.0'));
    await server.addToRepository('lib-2.jar', lib('2.0.0'));
    expect(await uses(server)).toEqual([
      ['lib', false],
      ['lib', false],
    ]);
    await server.deploy(folderNamed('old', using('old', '[1,2)')));
    await server.deploy(folderNamed('any', using('any')));
    expect([await server.text('/any/'), server.installations().length]).toEqual(['1.0.0', 3]);
    expect(await uses(server)).toEqual([
      ['lib', true],
      ['lib', false],
    ]);
  });

  test("a redeploy takes up the repository's news, and otherwise keeps what it shares running", async () => {
    const server = await startServer();
    await server.addToRepository('pool.jar', {
      ...activating('pool', "context.logger().info('pool started')", { 'Export-Package': 'pool' }),
      'pool/index.js': '',
    });
    await server.addToRepository('middle.jar', middle);
    const app = folderNamed('app', serving('app', "require('middle')", { 'Import-Package': 'middle,pool' }));
    for (const [file, version, text] of [
      ['lib-1.jar', '1.0.0', 'first'],
      ['lib-1.jar', '1.0.0', 'rebuilt'],
      ['lib-2.jar', '2.0.0', 'newer'],
    ] as const) {
      await server.addToRepository(file, lib(version, text));
      await server.deploy(app);
      expect(await server.text('/app/')).toBe(text);
    }
    expect(server.output()).toEqual(['pool started']);
    await server.undeploy('app');
    expect(server.installations()).toEqual([]);
  });

  test('a singleton can be redeployed, but not run in two versions', async () => {
    const server = await startServer();
    const single = folderNamed('one', bundleFiles('one;singleton:=true@1'));
    await server.deploy(single);
    await server.deploy(writeFiles(single, bundleFiles('one;singleton:=true@2')));
    expect(
      (await server.refuse(folderNamed('other', bundleFiles('one;singleton:=true@3')))).problems,
    ).toMatchObject([{ kind: 'singleton-conflict' }]);
  });

  test('an undeployed provider keeps serving those wired to it, and nobody new', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('lib', lib('1.0.0')));
    await server.deploy(folderNamed('app', using('app')));
    await server.undeploy('lib');
    expect(await server.text('/app/')).toBe('1.0.0');
    expect((await server.refuse(folderNamed('late', using('late')))).code).toBe('SPDE0018E');
    await server.undeploy('app');
    expect(server.installations()).toEqual([]);
  });

  test('running out of steps is not reported as impossible', async () => {
    const server = await startServer(deployerConfig({ limits: { resolverSteps: 1 } }));
    for (let index = 0; index < 200; index++)
      await server.addToRepository(`lib-${index}.jar`, lib(`1.${index}.0`));
    expect(await server.refuse(folderNamed('app', using('app')))).toMatchObject({
      code: 'SPDE3060E',
      problems: [{ kind: 'gave-up' }],
    });
  });
});

describe('after a restart', () => {
  test('the same wires are back, though the sources are gone, the repository has moved on and the home has moved', async () => {
    const first = await startServer();
    await first.addToRepository('lib.jar', lib('1.0.0'));
    await first.addToRepository(
      'extra.jar',
      bundleFiles('extra', { 'Fragment-Host': 'lib', 'Import-Package': 'org.w3c.dom;resolution:=optional' }),
    );
    await first.deploy(folderNamed('codeless', bundleFiles('codeless', { 'Import-Package': 'org.w3c.dom' })));
    await first.deploy(folderNamed('middle', middle));
    await first.deploy(fileNamed('db.properties', 'url=kept'));
    await first.deploy(
      folderNamed(
        'a.par',
        parFiles(
          'a',
          serving('app', "require('middle') + context.configuration('db').get('url')", {
            'Import-Bundle': 'middle',
          }),
        ),
      ),
    );
    const before = await first.list();
    await first.server.stop();

    const moved = path.join(scratch(), 'moved');
    cpSync(first.home, moved, { recursive: true });
    rmSync(first.home, { recursive: true });
    writeFiles(moved, {
      'repository/bundles/usr/lib.jar': await zipOf(lib('2.0.0')),
      'work/deployer/bundles/0123456789ab/a': '',
    });
    const second = await startServerIn(moved);
    expect(await second.list()).toEqual(
      before.map((each) => ({ ...each, dataDirectory: path.join(moved, 'data', each.name) })),
    );
    await second.deploy(folderNamed('late', using('late')));
    expect([await second.text('/app/'), await second.text('/late/')]).toEqual(['1.0.0kept', '1.0.0']);
    expect(second.installations()).toHaveLength(5);
  });

  test('providers start before their dependants, having stopped after them', async () => {
    const first = await startServer();
    const slowly = (word: string) =>
      `await new Promise((done) => setTimeout(done, 200)); context.logger().info('${word}')`;
    await first.deploy(
      folderNamed('base', {
        ...activating(
          'base',
          slowly('start base'),
          { 'Export-Package': 'base' },
          "context.logger().info('stop base')",
        ),
        'base/index.js': '',
      }),
    );
    await first.deploy(
      folderNamed(
        'top',
        activating(
          'top',
          "context.logger().info('start top')",
          { 'Import-Package': 'base' },
          slowly('stop top'),
        ),
      ),
    );
    await first.server.stop();
    expect(first.output().slice(2)).toEqual(['stop top', 'stop base']);
    expect((await startServerIn(first.home)).output()).toEqual(['start base', 'start top']);
  });

  test('an application whose installation is damaged fails alone, and a clean start removes every bundle', async () => {
    const first = await startServer();
    await first.deploy(folderNamed('frail', bundleFiles('frail')));
    const [frail] = first.installations();
    await first.deploy(folderNamed('sound', bundleFiles('sound')));
    await first.server.stop();
    writeFiles(first.home, { [`work/deployer/bundles/${frail}/installation.json`]: '{' });
    const second = await startServerIn(first.home);
    expect(await second.list()).toMatchObject([
      { state: 'FAILED', problem: { code: 'SPDE3069E' } },
      { state: 'ACTIVE' },
    ]);
    expect(second.installations()).toHaveLength(2);
    await second.server.stop();
    expect((await startServerIn(first.home, { clean: true })).installations()).toEqual([]);
  });
});

test('a bundle with no code may import a package that osgi.config adds to the system bundle, with no JVM', async () => {
  const properties = { 'org.osgi.framework.system.packages.extra': 'com.acme.agent;version=1' };
  const server = await startServer({
    'config/osgi.config': JSON.stringify({ osgiConsole: { port: 0 }, frameworkProperties: properties }),
  });
  const bundle = folderNamed('user', bundleFiles('user', { 'Import-Package': 'com.acme.agent;version=1' }));
  expect(await server.deploy(bundle)).toMatchObject({ state: 'ACTIVE' });
  expect(server.state().regions).toEqual([]);
});
