import { describe, expect, test } from 'vitest';
import { activating, bundleFiles, exporting, serving } from '../support/bundles';
import { inFolder, tarballOf } from '../support/files';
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
    await server.addToRepository('greet-1.jar', greet('1.5.0'));
    await server.addToRepository('greet-2.jar', greet('2.0.0'));
    await server.addToRepository(
      'facade.jar',
      bundleFiles('facade', { 'Require-Bundle': 'greet;bundle-version="[1,2)";visibility:=reexport' }),
    );
    await server.addToRepository(
      'kit.libd',
      'Library-SymbolicName: kit\nImport-Bundle: greet;version="[1,2)"\n',
    );
    const both =
      "import('com.acme.greet').then((it) => [it.version, it.default === require('com.acme.greet')])";
    await server.deploy(await zipNamed('app.jar', serving('app', both, { [header!]: value! })));
    expect(await server.text('/app/')).toBe('1.5.0,true');
  });

  test('an ES module activator imports packages whose index is .mjs or .cjs', async () => {
    const server = await startServer();
    await server.addToRepository(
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
    await server.addToRepository('greet.jar', greet('1.0.0'));
    await server.addToRepository('mid.jar', {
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
    await server.addToRepository(
      'a.jar',
      exporting('a', 'a', "exports.own = 'a'; exports.other = () => require('b').own;", {
        'Import-Package': 'b',
      }),
    );
    await server.addToRepository(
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
    await server.addToRepository('greet.jar', greet('2.0.0'));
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
    await server.addToRepository(
      'greet.jar',
      exporting('greet', 'com.acme.greet', "exports.words = require('../../../words.json');"),
    );
    await server.addToRepository('fr.jar', fragment);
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
      await server.addToRepository(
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
    await server.addToRepository(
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
    await server.addToRepository('lib.jar', java({ 'Export-Package': 'a.b' }));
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
