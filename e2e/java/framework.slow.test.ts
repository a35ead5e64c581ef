import { beforeAll, describe, expect, test } from 'vitest';
import { bundleFiles } from '../support/bundles';
import { activator, compile, lacksJdk, published, withActivator, type Classes } from '../support/java';
import { runCli } from '../support/programs';
import { folderNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const withProperties = (frameworkProperties: object) => ({
  'config/osgi.config': JSON.stringify({ osgiConsole: { port: 0 }, frameworkProperties }),
});

describe.skipIf(lacksJdk())('the framework', { timeout: 300_000 }, () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile({
      'unsafe.Activator': activator(
        'System.out.println(Class.forName("sun.misc.Unsafe").getName() + " " + context.getProperty("tea"));',
      ),
      'spi.Greeter': 'public interface Greeter { String greet(); }',
      'hello.Hello':
        'public class Hello implements spi.Greeter { public String greet() { return "hello"; } }',
      'finds.Activator': activator(
        'for (spi.Greeter each : ServiceLoader.load(spi.Greeter.class)) System.out.println("found " + each.greet());',
      ),
      'sql.Activator': activator('System.out.println(javax.sql.RowSet.class.getName());'),
      'board.Activator': activator(
        'context.registerService(Servlet.class, new HttpServlet() {}, new Hashtable<>(Map.of("osgi.http.whiteboard.servlet.pattern", "/hello")));',
      ),
    });
  }, 300_000);

  test('takes its properties from osgi.config, and a class that needs boot delegation says so (field case 35)', async () => {
    const unsafe = folderNamed('unsafe', bundleFiles('unsafe', withActivator('unsafe'), classes('unsafe')));
    expect((await (await startServer()).refuse(unsafe)).reason).toMatch(
      /sun\.misc\.Unsafe.*org\.osgi\.framework\.bootdelegation in osgi\.config/,
    );

    const server = await startServer(
      withProperties({
        'org.osgi.framework.bootdelegation': 'sun.*',
        'org.osgi.framework.system.packages.extra': 'com.sun.extra;version=2',
        'org.osgi.framework.bsnversion': 'single',
        tea: 2,
      }),
    );
    await server.deploy(unsafe);
    expect(server.output()).toContain('sun.misc.Unsafe 2');
    expect(server.logged('SPCO3002W').map(({ text }) => text)).toEqual([
      expect.stringContaining('bsnversion'),
    ]);
    const extra = folderNamed(
      'extra',
      bundleFiles('extra', { 'Import-Package': 'com.sun.extra;version=2,jakarta.servlet' }, classes('spi')),
    );
    expect((await runCli(['resolve', extra, '--home', server.home])).status).toBe(0);
    expect((await server.deploy(extra)).state).toBe('ACTIVE');
  });

  test("runs SPI Fly's framework extension, again after an undeploy and after a restart", async () => {
    const server = await startServer();
    const [extension] = Object.values(
      await published('org.apache.aries.spifly:org.apache.aries.spifly.dynamic.framework.extension:1.3.7'),
    );
    const extender = (name: string) => `osgi.extender;filter:="(osgi.extender=osgi.serviceloader.${name})"`;
    await server.addToRepository('spifly.jar', extension!);
    await server.addToRepository('spi.jar', bundleFiles('spi', { 'Export-Package': 'spi' }, classes('spi')));
    const provides = {
      'Import-Package': 'spi',
      'Require-Capability': extender('registrar'),
      'Provide-Capability': 'osgi.serviceloader;osgi.serviceloader=spi.Greeter',
    };
    await server.addToRepository(
      'hello.jar',
      bundleFiles('hello', provides, { ...classes('hello'), 'META-INF/services/spi.Greeter': 'hello.Hello' }),
    );
    const requires = `${extender('processor')},osgi.serviceloader;filter:="(osgi.serviceloader=spi.Greeter)"`;
    const finds = folderNamed(
      'finds',
      bundleFiles(
        'finds',
        { ...withActivator('finds', 'spi'), 'Require-Capability': requires },
        classes('finds'),
      ),
    );
    await server.deploy(finds);
    await server.deploy(finds);
    await server.undeploy('finds');
    await server.deploy(finds);
    expect(server.output().filter((line) => line === 'found hello')).toHaveLength(3);
    await server.server.stop();
    expect((await startServerIn(server.home)).output()).toContain('found hello');
  });

  test("reads a multi-release bundle's supplemental manifest", async () => {
    const server = await startServer();
    const headers = { ...withActivator('sql', 'only.on.eight'), 'Multi-Release': 'true' };
    const files = {
      ...classes('sql'),
      'META-INF/versions/9/OSGI-INF/MANIFEST.MF': 'Import-Package: only.on.nine\n',
      'META-INF/versions/11/OSGI-INF/MANIFEST.MF': 'Import-Package: org.osgi.framework,javax.sql\n',
      'META-INF/versions/99/OSGI-INF/MANIFEST.MF': 'Import-Package: org.osgi.framework,only.later\n',
    };
    await server.deploy(folderNamed('sql', bundleFiles('sql', headers, files)));
    expect(server.output()).toContain('javax.sql.RowSet');
  });

  test('warns of a whiteboard servlet that nothing serves', async () => {
    const server = await startServer();
    const files = bundleFiles(
      'board',
      withActivator('board', 'jakarta.servlet,jakarta.servlet.http'),
      classes('board'),
    );
    expect((await server.deploy(folderNamed('board', files))).warnings).toMatchObject([
      { code: 'SPDE3134W', inserts: { module: 'board', patterns: '/hello' } },
    ]);
  });

  test('compiles Module-Sources, names the line that it cannot, and serves no source', async () => {
    const server = await startServer();
    const files = bundleFiles(
      'typo',
      { 'Module-Sources': 'src' },
      { 'src/a/A.java': 'package a;\nclass A { Absent field; }' },
    );
    expect(await server.refuse(folderNamed('typo', files))).toMatchObject({
      code: 'SPDE3132E',
      reason: expect.stringMatching(/^a.A\.java \(at line 2\): Absent cannot be resolved/),
    });
    const web = { 'Module-Sources': 'src', 'Web-ContextPath': '/web' };
    const page = { 'src/a/A.java': 'package a; public class A {}', 'index.jsp': '<%= a.A.class %>' };
    await server.deploy(folderNamed('web', bundleFiles('web', web, page)));
    expect([await server.text('/web/'), (await server.ask('/web/src/a/A.java')).status]).toEqual([
      'class a.A',
      404,
    ]);
    const outside = bundleFiles('outside', { 'Module-Sources': '../..' });
    expect((await server.refuse(folderNamed('outside', outside))).reason).toBe(
      "'../..' is outside the bundle.",
    );
  });
});
