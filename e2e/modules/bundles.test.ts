import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { once } from 'node:events';
import { requireOwn } from '../support/apps';
import { activating, bundleFiles, exporting, serving } from '../support/bundles';
import { inFolder, tarballOf } from '../support/files';
import { deployerConfig } from '../support/home';
import { isRunning } from '../support/machine';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const greet = (version: string, headers = {}) =>
  exporting(`greet@${version}`, 'com.acme.greet', `exports.version = '${version}';`, headers);

describe('imports', () => {
  test.for([
    ['Import-Package', 'com.acme.greet;version="[1,2)"'],
    ['Import-Bundle', 'greet;version="[1,2)"'],
    ['Require-Bundle', 'greet;bundle-version="[1,2)"'],
    ['Import-Library', 'kit'],
    ['Require-Bundle', 'facade'],
  ])('%s: %s brings a package to require and to import', async ([header, value]) => {
    const server = await startServer();
    await server.stock('greet-1.jar', greet('1.5.0'));
    await server.stock('greet-2.jar', greet('2.0.0'));
    await server.stock(
      'facade.jar',
      bundleFiles('facade', { 'Require-Bundle': 'greet;bundle-version="[1,2)";visibility:=reexport' }),
    );
    await server.stock('kit.libd', 'Library-SymbolicName: kit\nImport-Bundle: greet;version="[1,2)"\n');
    const both =
      "import('com.acme.greet').then((it) => [it.version, it.default === require('com.acme.greet')])";
    await server.deploy(await zipNamed('app.jar', serving('app', both, { [header!]: value! })));
    expect(await server.text('/app/')).toBe('1.5.0,true');
  });

  test('an ES module activator imports packages whose index is .mjs or .cjs', async () => {
    const server = await startServer();
    await server.stock(
      'lib.jar',
      bundleFiles(
        'lib',
        { 'Export-Package': 'a.esm,a.cjs' },
        {
          'a/esm/index.mjs': 'export const one = 1;',
          'a/cjs/index.cjs': 'exports.two = 2;',
          'a/cjs/more.js': 'exports.three = 3;',
        },
      ),
    );
    const source = `import { one } from 'a.esm'; import { two } from 'a.cjs'; import { three } from 'a.cjs/more.js';
      export const start = ({ serve }) => serve((request, response) => response.end(String(one + two + three)));`;
    await server.deploy(
      folderNamed(
        'app',
        bundleFiles(
          'app',
          { 'Bundle-Activator': 'main.js', 'Import-Package': 'a.esm,a.cjs', 'Web-ContextPath': 'app' },
          { 'main.js': source, 'package.json': '{"type":"module"}' },
        ),
      ),
    );
    expect(await server.text('/app/')).toBe('6');
  });

  test.for(["require('com.acme.greet')", "await import('com.acme.greet')"])(
    'an undeclared %s fails, and says which header to add',
    async (load) => {
      const server = await startServer();
      await server.deploy(folderNamed('greet', greet('1.0.0')));
      const problem = await server.refuse(folderNamed('app', activating('app', load)));
      expect(problem.code).toBe('SPDE0029E');
      expect(problem.text).toContain(
        "app 1.0.0 does not import it. Add 'Import-Package: com.acme.greet' to its META-INF/MANIFEST.MF",
      );
      expect(server.installations()).toHaveLength(1);
    },
  );

  test("a bundle sees neither its provider's imports, nor its private packages, nor what lies in parent folders", async () => {
    const server = await startServer({ 'node_modules/stray/index.js': 'exports.found = true;' });
    await server.stock('greet.jar', greet('1.0.0'));
    await server.stock('mid.jar', {
      ...exporting('mid', 'mid.api', "exports.version = require('com.acme.greet').version;", {
        'Import-Package': 'com.acme.greet',
      }),
      'mid/impl/index.js': '',
    });
    await server.deploy(
      folderNamed(
        'app',
        serving('app', 'JSON.stringify(require(decodeURIComponent(request.url.slice(2))))', {
          'Import-Package': 'mid.api,gone;resolution:=optional',
        }),
      ),
    );
    const load = (name: string) => server.text(`/app/?${encodeURIComponent(name)}`);
    expect(await load('mid.api')).toBe('{"version":"1.0.0"}');
    for (const name of ['com.acme.greet', 'mid.impl', 'stray'])
      expect(await load(name)).toContain(`Add 'Import-Package: ${name}'`);
    expect(await load('../../../../../node_modules/stray')).toContain('lies outside app 1.0.0');
    expect(await load('gone')).toContain('imports it as optional');
  });

  test('bundles may import each other', async () => {
    const server = await startServer();
    await server.stock(
      'a.jar',
      exporting('a', 'a', "exports.own = 'a'; exports.other = () => require('b').own;", {
        'Import-Package': 'b',
      }),
    );
    await server.stock(
      'b.jar',
      exporting('b', 'b', "exports.own = 'b'; exports.other = () => require('a').own;", {
        'Import-Package': 'a',
      }),
    );
    await server.deploy(
      folderNamed(
        'app',
        serving('app', "require('a').other() + require('b').other()", { 'Import-Package': 'a,b' }),
      ),
    );
    expect(await server.text('/app/')).toBe('ba');
  });

  test('a bundle whose own export is substituted gets the substitute', async () => {
    const server = await startServer();
    await server.stock('greet.jar', greet('2.0.0'));
    const headers = { 'Export-Package': 'com.acme.greet;version=1', 'Import-Package': 'com.acme.greet' };
    await server.deploy(
      folderNamed('app', {
        ...greet('1.0.0'),
        ...serving('app', "require('com.acme.greet').version", headers),
      }),
    );
    expect(await server.text('/app/')).toBe('2.0.0');
  });

  test('a fragment from the repository adds files and exports to its host, and cannot be deployed alone', async () => {
    const server = await startServer();
    const fragment = {
      ...exporting('greet.fr', 'com.acme.fr', "exports.hello = 'salut';", { 'Fragment-Host': 'greet' }),
      'com/acme/greet/index.js': 'throw 1;',
      'words.json': '"mots"',
    };
    await server.stock(
      'greet.jar',
      exporting('greet', 'com.acme.greet', "exports.words = require('../../../words.json');"),
    );
    await server.stock('fr.jar', fragment);
    await server.deploy(
      folderNamed(
        'app',
        serving('app', "[require('com.acme.greet').words, require('com.acme.fr').hello]", {
          'Import-Package': 'com.acme.greet,com.acme.fr',
        }),
      ),
    );
    expect(await server.text('/app/')).toBe('mots,salut');
    expect((await server.refuse(await zipNamed('fr.jar', fragment))).code).toBe('SPDE3061E');
  });

  test('npm dependencies come from its own node_modules, then from the repository', async () => {
    const server = await startServer();
    const npmPackage = (name: string, version: string, source: string, dependencies = {}) => ({
      'package.json': JSON.stringify({ name, version, dependencies }),
      'index.js': source,
    });
    for (const version of ['1.2.0', '1.3.0', '2.0.0'])
      await server.stock(
        `pad-${version}.tgz`,
        tarballOf(
          inFolder(
            'package',
            npmPackage('pad', version, `module.exports = '${version}' + require('@acme/dot');`, {
              '@acme/dot': '*',
            }),
          ),
        ),
      );
    await server.stock(
      'dot.tgz',
      tarballOf(inFolder('package', npmPackage('@acme/dot', '1.0.0', "module.exports = '!';"))),
    );
    const manifest = {
      'package.json': JSON.stringify({
        name: 'plain',
        main: 'server.js',
        dependencies: { pad: '^1.0.0', own: '1' },
      }),
      ...inFolder('node_modules/own', npmPackage('own', '1.0.0', "module.exports = 'own';")),
    };
    const answer = "require('pad') + require('own')";
    await server.deploy(folderNamed('app', { ...serving('app', answer), ...manifest }));
    await server.deploy(
      folderNamed('plain', {
        ...manifest,
        'server.js': `require('http').createServer((request, response) => response.end(${answer})).listen(1);`,
      }),
    );
    expect([await server.text('/app/'), await server.text('/plain/')]).toEqual(['1.3.0!own', '1.3.0!own']);
    expect(server.logged('SPDE3033I')).toEqual([]);
  });

  test('Node does not wire to Java, and a bundle with no code does so without a JVM', async () => {
    const server = await startServer();
    const java = (headers: Record<string, string>) => bundleFiles('lib', headers, { 'a/b/C.class': '' });
    await server.stock('lib.jar', java({ 'Export-Package': 'a.b' }));
    const { problems } = await server.refuse(
      folderNamed('app', activating('app', '', { 'Import-Package': 'a.b' })),
    );
    expect(problems?.[0]?.nearMisses).toMatchObject([{ kind: 'runtime' }]);
    await server.deploy(
      folderNamed('codeless', bundleFiles('codeless', { 'Import-Package': 'a.b,javax.xml.parsers' })),
    );
    expect([await server.list(), server.state().regions]).toMatchObject([
      [{ name: 'codeless', state: 'ACTIVE' }],
      [],
    ]);
  });
});

describe('activators', () => {
  test('start and stop get one context, and an undeploy leaves no process or file', async () => {
    const server = await startServer();
    const files = activating(
      'app@1.2',
      'globalThis.first = context; console.log(process.pid, JSON.stringify(context.bundle));',
      {},
      "await null; console.log('stopped', first === context);",
    );
    expect(await server.deploy(await zipNamed('app.jar', files))).toMatchObject({
      type: 'bundle',
      version: '1.2',
      modules: [{ name: 'app' }],
    });
    await server.undeploy('app');
    const [pid, identity] = server.output()[0]!.split(' ');
    expect([identity, server.output()[1]]).toEqual([
      '{"symbolicName":"app","version":"1.2.0"}',
      'stopped true',
    ]);
    expect([isRunning(Number(pid)), server.installations(), server.revisions()]).toEqual([false, [], []]);
  });

  test.for([
    ['throws', activating('app', "throw new Error('no database')"), 'no database'],
    ['has a syntax error', activating('app', '((('), 'SyntaxError'],
    ['exits', activating('app', 'process.exit(3)'), 'exit code 3'],
    [
      'is not there',
      bundleFiles('app', { 'Bundle-Activator': 'gone.js' }),
      "names 'gone.js', which is not in the bundle",
    ],
    [
      'has no start',
      bundleFiles('app', { 'Bundle-Activator': 'a.js' }, { 'a.js': '' }),
      "does not export a function 'start'",
    ],
    ['serves with no path', activating('app', 'context.serve(() => {})'), 'Web-ContextPath'],
    ['gives a broken filter', activating('app', "await context.getService('a', '(a=')"), 'filter'],
  ] as const)('one that %s fails the deployment with the reason', async ([, files, reason]) => {
    const server = await startServer();
    const { code, text, detail = '' } = await server.refuse(folderNamed('app', files));
    expect([code, text]).toEqual(['SPDE0029E', expect.stringContaining(reason)]);
    expect(text + detail).not.toContain(server.home);
    expect([server.installations(), server.revisions()]).toEqual([[], []]);
  });

  test('one that waits too long names the service', async () => {
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 2 }));
    const { code, text } = await server.refuse(
      folderNamed('app', activating('app', "await context.getService('shop.Prices')")),
    );
    expect([code, text]).toEqual(['SPDE0040E', expect.stringContaining("'shop.Prices'")]);
  });

  test('a stop that throws is logged, and the bundle goes all the same', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('app', activating('app', '', {}, "throw new Error('stuck')")));
    await server.undeploy('app');
    expect(server.logged('SPDE0030E')[0]?.text).toContain('stuck');
    expect(await server.list()).toEqual([]);
  });

  test('a crash marks the application as failed', async () => {
    const server = await startServer(deployerConfig({ supervision: { restarts: 0 } }));
    await server.deploy(
      folderNamed('app', serving('app', "setImmediate(() => { throw new Error('late'); })")),
    );
    await server.ask('/app/');
    await expect
      .poll(() => server.list())
      .toMatchObject([{ state: 'FAILED', problem: { reason: 'Error: late' } }]);
    expect((await server.ask('/app/')).status).toBe(503);
  });

  test('a repository bundle starts once, before its dependants, and stops after the last', async () => {
    const server = await startServer();
    const saying = (name: string, headers = {}) =>
      activating(
        name,
        `context.logger().info('start ${name}')`,
        headers,
        `context.logger().info('stop ${name}')`,
      );
    await server.stock('pool.jar', { ...saying('pool', { 'Export-Package': 'pool' }), 'pool/index.js': '' });
    await server.stock('unused.jar', saying('unused'));
    for (const name of ['one', 'two'])
      await server.deploy(folderNamed(name, saying(name, { 'Import-Package': 'pool' })));
    expect((await server.list()).map(({ name }) => name)).toEqual(['one', 'two']);
    for (const name of ['one', 'two']) await server.undeploy(name);
    expect(server.output()).toEqual([
      'start pool',
      'start one',
      'start two',
      'stop one',
      'stop two',
      'stop pool',
    ]);
    expect(server.installations()).toEqual([]);
  });

  test("a repository bundle's failure fails its dependant, and a mended one is taken up", async () => {
    const server = await startServer();
    const pool = (start: string) => ({
      ...activating('pool', start, { 'Export-Package': 'pool' }),
      'pool/index.js': '',
    });
    const app = folderNamed('app', bundleFiles('app', { 'Import-Package': 'pool' }));
    await server.stock('pool.jar', pool("throw new Error('dry')"));
    expect((await server.refuse(app)).text).toBe("The activator of 'pool' failed to start. dry");
    await server.stock('pool.jar', pool(''));
    expect((await server.deploy(app)).state).toBe('ACTIVE');
  });
});

describe('the context', () => {
  test('serves an Express app and WebSockets behind the files of MODULE-INF, and never its source', async () => {
    const server = await startServer();
    const start = `const { server } = context.serve(${requireOwn('express')}().get('/hi', (request, response) => response.send(request.get('x-forwarded-prefix'))));
      new (${requireOwn('ws')}.Server)({ server }).on('connection', (socket) => socket.send('welcome'));`;
    await server.deploy(
      await zipNamed('web.jar', {
        ...activating('web', start, { 'Web-ContextPath': '/shop' }),
        'MODULE-INF/index.html': 'page',
        'MODULE-INF/WEB-INF/secret': '',
      }),
    );
    expect([await server.text('/shop/'), await server.text('/shop/hi')]).toEqual(['page', '/shop']);
    for (const hidden of ['activator.js', 'META-INF/MANIFEST.MF', 'WEB-INF/secret'])
      expect((await server.ask(`/shop/${hidden}`)).status).toBe(404);
    const socket = new WebSocket(`ws://127.0.0.1:${server.port()}/shop/`);
    expect(String((await once(socket, 'message'))[0])).toBe('welcome');
    socket.terminate();
  });

  test('a web module with no code is served with no process', async () => {
    const server = await startServer();
    await server.deploy(
      await zipNamed(
        'docs.jar',
        bundleFiles('org.docs', { 'Module-Type': 'Web' }, { 'MODULE-INF/index.html': 'manual' }),
      ),
    );
    expect(await server.text('/docs/')).toBe('manual');
  });

  test('a handler that throws fails its request and no more', async () => {
    const server = await startServer();
    await server.deploy(
      folderNamed(
        'app',
        activating(
          'app',
          "context.serve(async (request, response) => { if (request.url === '/bad') throw new Error('oops'); response.end('fine'); })",
          { 'Web-ContextPath': 'app' },
        ),
      ),
    );
    expect([(await server.ask('/app/bad')).status, await server.text('/app/')]).toEqual([500, 'fine']);
  });

  test('a configuration follows its .properties file', async () => {
    const server = await startServer();
    const watch =
      "const db = context.configuration('db'); db.onChange((values) => context.logger().info(JSON.stringify(values)))";
    await server.deploy(folderNamed('app', serving('app', "db.get('url')", {}, watch)));
    expect(await server.text('/app/')).toBe('undefined');
    const folder = folderNamed('config', { 'db.properties': 'url = caf\\u00e9\\\n  s' });
    expect(await server.deploy(path.join(folder, 'db.properties'))).toMatchObject({
      name: 'db',
      type: 'configuration',
    });
    await expect.poll(() => server.text('/app/')).toBe('cafés');
    rmSync(folder, { recursive: true });
    await server.deploy(
      path.join(folderNamed('config', { 'db.properties': 'url=two' }), 'db.properties'),
      true,
    );
    await server.undeploy('db');
    await expect.poll(server.output).toEqual(['{"url":"cafés"}', '{"url":"two"}', '{}']);
  });
});
