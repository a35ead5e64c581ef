import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { activating, bundleFiles, exporting, parFiles, planText, serving } from '../support/bundles';
import { inFolder, zipOf, type Files } from '../support/files';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const saying = (name: string, headers = {}, before = '') =>
  activating(
    name,
    `${before}; context.logger().info('start ${name}')`,
    headers,
    `context.logger().info('stop ${name}')`,
  );

describe('a PAR', () => {
  test("runs beside another on a different version of a package, and neither sees the other's packages or services", async () => {
    const server = await startServer();
    const par = (name: string, version: string) =>
      parFiles(
        name,
        exporting(`money@${version}`, 'money', `exports.version = '${version}';`),
        exporting('secret', `${name}.secret`, ''),
        activating('bank', `context.registerService('Bank', {}, { owner: '${name}' })`),
        serving(
          name,
          "[require('money').version, ...seen]",
          { 'Import-Package': 'money' },
          "const seen = []; context.trackServices('Bank', null, ({ properties }) => seen.push(properties.owner))",
        ),
      );
    await server.deploy(await zipNamed('old.par', par('old', '1.0.0')));
    await server.deploy(await zipNamed('new.par', par('new', '2.0.0')));
    expect([await server.text('/old/'), await server.text('/new/')]).toEqual(['1.0.0,old', '2.0.0,new']);

    const prying = bundleFiles('prying', { 'Import-Package': 'old.secret' });
    for (const files of [prying, parFiles('third', prying)])
      expect((await server.refuse(folderNamed('prying', files))).problems).toMatchObject([
        { subject: 'old.secret', nearMisses: [{ kind: 'scope' }] },
      ]);
  });

  test('prefers its own export to a newer global one, and takes members as jars, WARs and configurations', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('money', exporting('money@9.0.0', 'money', 'exports.version = 9;')));
    const application = await server.deploy(
      await zipNamed('shop.PAR', {
        ...parFiles('shop@2.1'),
        'money.JAR': await zipOf(exporting('money', 'money', 'exports.version = 1;')),
        'web.jar': await zipOf(
          serving('web', "[require('money').version, context.configuration('shop').values.name]", {
            'Import-Package': 'money',
          }),
        ),
        'help.war': await zipOf({ 'index.html': 'help' }),
        'shop.properties': 'name=Ropes',
        'plain.zip': await zipOf({ 'a.txt': '' }),
        '__MACOSX/._web.jar': '',
      }),
    );
    expect(application.modules.map(({ type, name }) => `${type} ${name}`)).toEqual([
      'war help.war',
      'bundle money',
      'configuration shop',
      'bundle web',
    ]);
    expect([await server.text('/web/'), await server.text('/help/')]).toEqual(['1,Ropes', 'help']);
    expect(server.logged('SPDE3064W')[0]?.text).toContain('plain.zip');
    expect(server.logged('SPDE0010I').at(-1)?.text).toBe("Deployment of 'shop' version '2.1' completed.");
    expect(
      (await server.refuse(folderNamed('rival', serving('rival', '', { 'Web-ContextPath': 'web' })))).code,
    ).toBe('SPDE3020E');
  });

  test('starts members after what they import or wait for, and stops them in reverse', async () => {
    const server = await startServer();
    await server.deploy(
      folderNamed(
        'a.par',
        parFiles(
          'a',
          saying('waiter', {}, "await context.getService('Late')"),
          saying('importer', { 'Import-Package': 'base' }),
          { ...saying('base', { 'Export-Package': 'base' }), 'base/index.js': '' },
          saying('late', {}, "context.registerService('Late', {})"),
        ),
      ),
    );
    await server.undeploy('a');
    const started = ['base', 'importer', 'late', 'waiter'];
    expect(server.output()).toEqual([
      ...started.map((name) => `start ${name}`),
      ...started.toReversed().map((name) => `stop ${name}`),
    ]);
  });

  test('fails whole, stopping the members that had started', async () => {
    const server = await startServer();
    const { text } = await server.refuse(
      folderNamed(
        'a.par',
        parFiles('a', saying('good'), activating('bad', "throw new Error('no')"), saying('never')),
      ),
    );
    expect(text).toContain("'bad'");
    expect([server.output(), server.installations()]).toEqual([['start good', 'stop good'], []]);
  });

  test('import-scope:=application gives an import to every member', async () => {
    const server = await startServer();
    await server.addToRepository('weaver.jar', exporting('weaver', 'weaver', "module.exports = 'woven';"));
    await server.deploy(
      folderNamed(
        'a.par',
        parFiles(
          'a',
          bundleFiles('orm', { 'Import-Bundle': 'weaver;import-scope:=application' }),
          serving('web', "require('weaver')"),
        ),
      ),
    );
    expect(await server.text('/web/')).toBe('woven');
  });

  const named = (headers: string): Files => ({
    'META-INF/MANIFEST.MF': headers,
    ...inFolder('m', bundleFiles('m')),
  });
  const multiRelease = (imports: string, release: number, restated: string) =>
    parFiles('a', {
      'META-INF/MANIFEST.MF': `Bundle-SymbolicName: m\nMulti-Release: true\nImport-Package: ${imports}\n`,
      [`META-INF/versions/${release}/OSGI-INF/MANIFEST.MF`]: `Import-Package: ${restated}\n`,
    });
  test.for<[string, Files, string]>([
    ['SPDE0000E', named('Application-Version: 1\n'), 'Application-SymbolicName'],
    ['SPDE0002E', named('Application-SymbolicName: a\nApplication-Version: one\n'), "'one'"],
    ['SPDE0003E', parFiles('a', bundleFiles('m', { 'Export-Package': 'p,p' })), "'p' twice"],
    ['SPDE0009E', parFiles('a', exporting('m', 'p', ''), exporting('n', 'p', '')), "'p': m, n"],
    ['SPDE0016E', named('Application-SymbolicName: a..b\n'), 'a..b'],
    ['SPDE0035E', inFolder('m', bundleFiles('m')), 'has no META-INF/MANIFEST.MF'],
    ['SPDE0036E', parFiles('a', bundleFiles('m@1'), bundleFiles('m@2')), "named 'm'"],
    ['SPDE0041E', parFiles('a', { 'META-INF/MANIFEST.MF': 'Import-Package: p\n' }), 'member-0'],
    ['SPDE3063E', parFiles('a', parFiles('b', bundleFiles('m'))), 'do not nest'],
    ['SPDE3065E', parFiles('a'), 'no members'],
    [
      'SPDE0023E',
      parFiles('a', { 'META-INF/MANIFEST.MF': 'Bundle-SymbolicName: m\nImport-Package: p,\nq\n' }),
      'Line 3',
    ],
    ['SPDE0023E', multiRelease('p', 11, 'q;version="1'), '11/OSGI-INF/MANIFEST.MF: Line 1 (Import-Package)'],
    ['SPDE0023E', multiRelease('p', 21, 'q;version="1'), '21/OSGI-INF/MANIFEST.MF: Line 1 (Import-Package)'],
    ['SPDE0023E', multiRelease('p;version="1', 21, 'q'), 'Line 3 (Import-Package)'],
    ['SPDE0046E', { ...parFiles('a'), 'm.jar': 'not a zip' }, 'm.jar'],
  ])('is refused with %s', async ([code, files, words]) => {
    const server = await startServer();
    expect(await server.refuse(await zipNamed('a.par', { ...files, 'notes.txt': '' }))).toMatchObject({
      code,
      text: expect.stringContaining(words),
    });
    expect(server.revisions()).toEqual([]);
  });
});

describe('a plan', () => {
  const plan = (flags: string, ...members: string[]) =>
    fileNamed('a.plan', planText(`name="a" version="1" ${flags}`, ...members));
  const listing = (name: string, more = '') => `<artifact type="bundle" name="${name}" ${more}/>`;

  test('takes the highest version in range, with placeholders, headers, configurations and inner plans', async () => {
    const server = await startServer();
    for (const version of ['1.0', '1.5', '2.0'])
      await server.addToRepository(
        `web-${version}.jar`,
        serving(`web@${version}`, "[context.bundle.version, context.configuration('db').get('url')]"),
      );
    await server.addToRepository('db.properties', 'url=here');
    await server.addToRepository(
      'inner.plan',
      planText(
        'name="inner" version="1" scoped="false" atomic="false"',
        '<artifact type="configuration" name="db"/>',
      ),
    );
    const extra = await zipNamed('extra.war', { 'index.html': 'extra' });
    await server.deploy(
      plan(
        'scoped="true" atomic="true"',
        '<attributes><attribute name="line" value="[1,2)"/></attributes>',
        '<artifact type="plan" name="inner"/>',
        '<artifact type="bundle" name="web" version="${line}"><property name="header:Web-ContextPath" value="/moved"/></artifact>',
        `<artifact uri="${pathToFileURL(extra)}"/>`,
      ),
    );
    expect([await server.text('/moved/'), await server.text('/extra/')]).toEqual(['1.5.0,here', 'extra']);
  });

  test.for([true, false])('with scoped="%s" hides its exports, or not', async (isScoped) => {
    const server = await startServer();
    const lib = await zipNamed('lib.jar', exporting('lib', 'lib', ''));
    await server.deploy(
      plan(`scoped="${isScoped}" atomic="true"`, `<artifact uri="${pathToFileURL(lib)}"/>`),
    );
    const outcome = await server.call('deploy', {
      path: folderNamed('app', bundleFiles('app', { 'Import-Package': 'lib' })),
    });
    expect(outcome.ok).toBe(!isScoped);
  });

  test('that is atomic fails with one member, and one that is not keeps the rest', async () => {
    const server = await startServer();
    await server.addToRepository('good.jar', serving('good', "'fine'"));
    await server.addToRepository(
      'bad.jar',
      activating('bad', "throw new Error('no')", { 'Web-ContextPath': 'bad' }),
    );
    expect(
      (await server.refuse(plan('scoped="false" atomic="true"', listing('bad'), listing('good')))).code,
    ).toBe('SPDE0029E');
    const { modules } = await server.deploy(
      plan('scoped="false" atomic="false"', listing('bad'), listing('good')),
    );
    expect(modules.map(({ problem }) => problem?.reason)).toEqual(['no', undefined]);
    expect([await server.text('/good/'), (await server.ask('/bad/')).status]).toEqual(['fine', 503]);
  });

  test('that is not atomic does not replace a whole application with part of one', async () => {
    const server = await startServer();
    const folder = folderNamed('plans', {
      'a.plan': planText('name="a" version="1" scoped="false" atomic="false"', listing('web')),
    });
    await server.addToRepository('web.jar', serving('web', "'whole'"));
    await server.deploy(`${folder}/a.plan`);
    await server.addToRepository('web.jar', activating('web', 'throw 1'));
    await server.refuse(`${folder}/a.plan`);
    expect(await server.text('/web/')).toBe('whole');
  });

  test('with provisioning="disabled" takes no dependency from the repository', async () => {
    const server = await startServer();
    await server.addToRepository('lib.jar', exporting('lib', 'lib', ''));
    await server.addToRepository('app.jar', bundleFiles('app', { 'Import-Package': 'lib' }));
    expect(
      (await server.refuse(plan('scoped="false" atomic="true" provisioning="disabled"', listing('app'))))
        .code,
    ).toBe('SPDE0018E');
    expect((await server.deploy(plan('scoped="false" atomic="true"', listing('app')))).state).toBe('ACTIVE');
  });

  const flags = 'scoped="true" atomic="true"';
  test.for([
    [flags, listing('lib', 'version="2"'), 'SPDE3062E', 'The repository has 1.0.0.'],
    [flags, '<artifact type="plan" name="loop"/>', 'SPDE3063E', 'circle'],
    [flags, listing('${gone}'), 'SPDE3005E', 'Line 2: <artifact> uses ${gone}'],
    [flags, '<artefact/>', 'SPDE3005E', 'Line 2: <artefact> does not belong'],
    [flags, '<artifact', 'SPDE3005E', 'Line 3'],
    ['scoped="yes" atomic="true"', listing('lib'), 'SPDE3005E', 'scoped="yes"'],
    ['scoped="true"', listing('lib'), 'SPDE3005E', "needs the attribute 'atomic'"],
  ])('with %s and %s is refused', async ([attributes, member, code, words]) => {
    const server = await startServer();
    await server.addToRepository('lib.jar', bundleFiles('lib'));
    await server.addToRepository(
      'loop.plan',
      planText(
        'name="loop" version="1" scoped="false" atomic="false"',
        '<artifact type="plan" name="loop"/>',
      ),
    );
    expect(await server.refuse(plan(attributes!, member!))).toMatchObject({
      code,
      text: expect.stringContaining(words!),
    });
  });
});

test('a plan that is not atomic runs without a static member whose web.xml is broken', async () => {
  const server = await startServer();
  await server.addToRepository('good.jar', serving('good', '1'));
  await server.addToRepository(
    'bad.jar',
    bundleFiles('bad', { 'Web-ContextPath': '/bad' }, { 'MODULE-INF/WEB-INF/web.xml': '<web-app' }),
  );
  const members = ['bad', 'good'].map((name) => `<artifact type="bundle" name="${name}"/>`);
  await server.deploy(
    fileNamed('p.plan', planText('name="p" version="1" scoped="false" atomic="false"', ...members)),
  );
  expect([await server.text('/good/'), (await server.ask('/bad/')).status]).toEqual(['1', 503]);
});
