import { beforeAll, describe, expect, test } from 'vitest';
import { bundleFiles, parFiles, serving } from '../support/bundles';
import { inFolder, writeFiles, type Files } from '../support/files';
import { activator, compile, lacksJdk, servlet, warOf, withActivator, type Classes } from '../support/java';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const NAME = 'context.getBundle().getSymbolicName()';
const LABEL = `${NAME} + " " + context.getBundle().getVersion()`;
const ALL_SERVICES = `context.getServiceReferences(java.util.function.Supplier.class, null).stream()
  .map(each -> String.valueOf(context.getService(each).get())).sorted().toList()`;

describe.skipIf(lacksJdk())('Java bundles', () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile({
      'lib.Tea':
        'public class Tea { public static String kind() { return FrameworkUtil.getBundle(Tea.class).getVersion().toString(); } }',
      'hidden.Secret': 'public class Secret {}',
      'says.Activator': activator(
        `System.out.println("start " + ${LABEL});`,
        `System.out.println("stop " + ${LABEL});`,
      ),
      'drinks.Activator': activator(`System.out.println(${NAME} + " drinks " + lib.Tea.kind());`),
      'wires.Activator':
        activator(`for (var wire : context.getBundle().adapt(org.osgi.framework.wiring.BundleWiring.class).getRequiredWires(null))
          System.out.println("wire " + wire.getCapability().getAttributes().get(wire.getCapability().getNamespace()) + " "
            + wire.getProvider().getSymbolicName() + " " + wire.getProvider().getVersion());
        System.out.println("resource " + (context.getBundle().getResource("extra.txt") != null));`),
      'offers.Activator': activator(`var properties = new Hashtable<String, Object>();
        String scope = context.getBundle().getHeaders().get("Service-Scope");
        if (scope != null) properties.put("com.springsource.service.scope", scope);
        String label = ${LABEL};
        context.registerService(java.util.function.Supplier.class, () -> label, properties);`),
      'asks.Page': servlet(ALL_SERVICES),
      'loads.Activator':
        activator(`System.out.println("context loads " + Thread.currentThread().getContextClassLoader().loadClass("lib.Tea").getName()
        + " for " + ((BundleReference) Thread.currentThread().getContextClassLoader()).getBundle().getSymbolicName());`),
      'shared.Activator': activator('Page.seen = "activated";'),
      'shared.Page': servlet(
        'seen + " " + lib.Tea.kind() + " " + javax.xml.XMLConstants.XML_NS_PREFIX',
      ).replace(/}$/, 'static String seen; }'),
    });
  }, 180_000);

  const lib = (version: string, headers = {}) =>
    bundleFiles(
      `lib@${version}`,
      { 'Export-Package': `lib;version=${version}`, 'Import-Package': 'org.osgi.framework', ...headers },
      classes('lib', 'hidden'),
    );
  const running = (identity: string, name: string, imports = '', headers = {}) =>
    bundleFiles(identity, { ...withActivator(name, imports), ...headers }, classes(name));
  const asking = (contextPath: string) =>
    inFolder(
      'asks.war',
      bundleFiles(
        'asks',
        { 'Web-ContextPath': contextPath, 'Import-Package': 'org.osgi.framework' },
        warOf(classes('asks')),
      ),
    );
  const deploy = async (server: TestServer, name: string, files: Files) =>
    server.deploy(await zipNamed(name, files));
  const said = (server: TestServer, pattern: RegExp) => server.output().filter((line) => pattern.test(line));

  test("get the kernel's wires, not those that Equinox would choose, with fragments, libraries and loose manifests", async () => {
    const server = await startServer();
    await server.addToRepository('lib-1.jar', lib('1.0.0'));
    await server.addToRepository('lib-2.jar', lib('2.0.0'));
    await server.addToRepository(
      'part.jar',
      bundleFiles('part', { 'Fragment-Host': 'wires' }, { 'extra.txt': '' }),
    );
    await server.addToRepository(
      'all.libd',
      'Library-SymbolicName: all\nImport-Bundle: lib;version="[1,2)"\n',
    );
    await deploy(server, 'new.jar', running('new', 'drinks', 'lib'));
    // Equinox knows no Import-Library, and would refuse the version.
    await deploy(
      server,
      'wires.jar',
      running('wires@1.0-SNAPSHOT', 'wires', 'absent;resolution:=optional', { 'Import-Library': 'all' }),
    );
    expect(said(server, /drinks|wire lib|resource/)).toEqual([
      'new drinks 2.0.0',
      'wire lib lib 1.0.0',
      'resource true',
    ]);
    const kernels = (await server.act('listBundles', {})).find(({ name }) => name === 'wires')!.wires;
    expect(said(server, /^wire /).sort()).toEqual(
      kernels
        .map(({ name, provider }) => `wire ${name} ${provider.replace('system.bundle', 'org.eclipse.osgi')}`)
        .sort(),
    );
  });

  test('start after their providers and stop before them; a restart and a recovery run the activator again', async () => {
    const first = await startServer();
    await first.addToRepository('lib.jar', { ...lib('1.0.0', withActivator('says')), ...classes('says') });
    for (const name of ['a', 'b']) await deploy(first, `${name}.jar`, running(name, 'says', 'lib'));
    await first.act('restartApplication', { name: 'a' });
    await first.undeploy('a');
    await first.server.stop();
    const order = (server: TestServer) =>
      said(server, /^st/)
        .map((line) => line.replace(' 1.0.0', ''))
        .join(', ');
    expect(order(first)).toBe('start lib, start a, start b, stop a, start a, stop a, stop b, stop lib');
    const second = await startServerIn(first.home);
    await deploy(second, 'c.jar', running('c', 'says', 'lib'));
    expect(order(second)).toBe('start lib, start b, start c');
  });

  test('are rewired when their provider is replaced, and run on one that is stopped', async () => {
    const server = await startServer();
    const folder = folderNamed('lib', lib('1.0.0'));
    await server.deploy(folder);
    await deploy(server, 'app.jar', running('app', 'drinks', 'lib'));
    await server.deploy(writeFiles(folder, lib('1.1.0')));
    await expect.poll(() => said(server, /drinks/)).toEqual(['app drinks 1.0.0', 'app drinks 1.1.0']);
    await server.act('stopApplication', { name: 'lib' });
    await deploy(server, 'late.jar', running('late', 'drinks', 'lib'));
    expect(server.output()).toContain('late drinks 1.1.0');
  });

  test("in a PAR carry its name, have its context bundle, and keep dm Server's rule for services", async () => {
    const server = await startServer();
    const offering = (name: string, scope?: string) =>
      running(name, 'offers', '', scope ? { 'Service-Scope': scope } : {});
    await deploy(server, 'one.par', {
      ...parFiles('one', lib('1.0.0'), running('loads', 'loads'), offering('own', 'app'), offering('open')),
      ...asking('one'),
    });
    await deploy(server, 'two.par', { ...parFiles('two'), ...asking('two') });
    expect(server.output()).toContain('context loads lib.Tea for one-1-synthetic.context');
    expect([await server.text('/one/'), await server.text('/two/')]).toEqual([
      '[one-1-own 1.0.0]',
      '[one-1-open 1.0.0]',
    ]);
    expect((await server.refuse(await zipNamed('x.jar', running('x', 'drinks', 'lib')))).code).toBe(
      'SPDE0018E',
    );
    const dynamic = await server.refuse(
      await zipNamed('y.jar', running('y', 'drinks', '', { 'DynamicImport-Package': '*' })),
    );
    expect(dynamic).toMatchObject({ code: 'SPDE0029E', reason: expect.stringContaining('lib.Tea') });

    const names = new Map((await server.act('listBundles', {})).map(({ id, name }) => [id, name]));
    const services = () => server.act('listServices', {});
    await expect
      .poll(async () => (await services()).used.map(({ bundleId }) => names.get(bundleId)))
      .toEqual(['asks', 'asks']);
    expect((await services()).registered.map(({ bundleId, scope }) => [names.get(bundleId), scope])).toEqual([
      ['own', 'one-1'],
      ['open', undefined],
    ]);
  });

  test("a refreshed PAR sees only its new revision's services, and may have Node members too", async () => {
    const server = await startServer();
    const par = (version: string) => ({
      ...parFiles('shop', running(`till@${version}`, 'offers'), serving('node', "'from Node'")),
      ...asking('shop'),
    });
    const folder = folderNamed('shop.par', par('1.0.0'));
    await server.deploy(folder);
    writeFiles(folder, par('1.1.0'));
    await server.act('refresh', { name: 'shop', module: 'till' });
    expect([await server.text('/shop/'), await server.text('/node/')]).toEqual([
      '[shop-1-till 1.1.0]',
      'from Node',
    ]);
  });

  test('a shared-libraries WAR has its imports and the platform, and shares its classes with its activator', async () => {
    const server = await startServer();
    await server.addToRepository('lib.jar', lib('1.0.0'));
    const page = { 'page.jsp': '<%= lib.Tea.kind() %> ${1 + 1}' };
    const war = bundleFiles(
      'shared',
      withActivator('shared', 'lib,jakarta.servlet;version="[5,6)"'),
      warOf(classes('shared'), page),
    );
    await deploy(server, 'shared.war', war);
    await deploy(server, 'pages.war', bundleFiles('pages', { 'Import-Bundle': 'lib' }, page));
    expect([await server.text('/shared/'), await server.text('/pages/page.jsp')]).toEqual([
      'activated 1.0.0 xml',
      '1.0.0 2',
    ]);
  });

  test('a WAR that imports packages runs although its version is not an OSGi one', async () => {
    const server = await startServer();
    const manifest = 'Bundle-Version: ${project.version}\nImport-Package: org.osgi.framework\n';
    await deploy(server, 'odd.war', { 'META-INF/MANIFEST.MF': manifest, 'index.jsp': '<%= 1 + 1 %>' });
    expect(await server.text('/odd/')).toBe('2');
  });

  test('a web bundle serves its top or its MODULE-INF, and never its classes', async () => {
    const server = await startServer();
    const files = {
      ...classes('hidden'),
      'index.jsp': '<%= new hidden.Secret().getClass().getName() %>',
      'OSGI-INF/a.xml': '',
    };
    await deploy(server, 'wab.jar', bundleFiles('wab', { 'Web-ContextPath': '/wab' }, files));
    await deploy(
      server,
      'module.jar',
      bundleFiles(
        'module',
        { 'Module-Type': 'Web' },
        { ...classes('hidden'), 'MODULE-INF/index.jsp': files['index.jsp'] },
      ),
    );
    expect([await server.text('/wab/'), await server.text('/module/')]).toEqual([
      'hidden.Secret',
      'hidden.Secret',
    ]);
    for (const target of [
      'hidden/Secret.class',
      'hidden/Secret.clas%73;x',
      'OSGI-INF/a.xml',
      'x/..;/OSGI-INF/a.xml',
      'META-INF/MANIFEST.MF',
    ])
      expect((await server.ask(`/wab/${target}`)).status, target).toBe(404);
  });

  test('the system bundle is that of the running JVM', async () => {
    const server = await startServer();
    await deploy(server, 'a.jar', running('a', 'says'));
    const { version } = server.state().regions[0]!;
    const needing = (release: number) =>
      running(`needs${release}`, 'says', '', { 'Bundle-RequiredExecutionEnvironment': `JavaSE-${release}` });
    await deploy(server, 'b.jar', needing(parseInt(version)));
    expect((await server.refuse(await zipNamed('c.jar', needing(parseInt(version) + 1)))).code).toBe(
      'SPDE0018E',
    );
    // This version of the package is only in the real Equinox.
    await deploy(server, 'd.jar', running('d', 'says', 'org.eclipse.osgi.container;version=1.7'));
  });
});
