import { beforeAll, describe, expect, test } from 'vitest';
import { bundleFiles, parFiles, planText } from '../support/bundles';
import { inFolder, type Files } from '../support/files';
import { deployerConfig, serviceabilityConfig } from '../support/home';
import { activator, compile, lacksJdk, published, withActivator, type Classes } from '../support/java';
import { fileNamed, folderNamed } from '../support/scratch';
import {
  beansXml,
  blueprintBundle,
  bundleNames,
  consuming,
  printed,
  printing,
  publishing,
  springBundle,
  springJars,
  SPRING_LIBRARY,
} from '../support/spring';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const activityOf = (server: TestServer) => server.state().deployments.at(-1)?.activity;
const BROKEN =
  '<bean id="count" class="java.lang.Integer"><constructor-arg value="many" type="java.lang.String"/></bean>';

describe.skipIf(lacksJdk())('contexts', { timeout: 300_000 }, () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile(
      {
        'lib.Tea': 'public class Tea { public String toString() { return "tea"; } }',
        'says.Says': `public class Says {
          public Says(Object it) { System.out.println("got " + it); }
        }`,
        'ds.Kettle': 'public class Kettle { void activate() { System.out.println("got steam"); } }',
        'ds.Leaky': 'public class Leaky { void activate() { throw new IllegalStateException("no water"); } }',
        'own.Activator': activator(
          'System.out.println("got " + org.springframework.core.SpringVersion.class.getResource("SpringVersion.class").getProtocol());',
        ),
        'modern.Order': `@org.springframework.stereotype.Component public class Order {
          record Line(String name) {}
          sealed interface Kind permits Hot {} record Hot() implements Kind {}
          @javax.annotation.PostConstruct void print() { List.of(new Line("a record")).forEach(line -> System.out.println("got " + line.name())); }
        }`,
        'woven.Loud': `@org.aspectj.lang.annotation.Aspect public class Loud {
          @org.aspectj.lang.annotation.Around("execution(* woven.Quiet.toString())")
          public Object around(org.aspectj.lang.ProceedingJoinPoint call) throws Throwable { return call.proceed() + "!"; }
        }`,
        'woven.Quiet': 'public class Quiet { public String toString() { return "woven"; } }',
        'advice.Shout': `@org.aspectj.lang.annotation.Aspect public class Shout {
          @org.aspectj.lang.annotation.Around("execution(* java.util.function.Supplier.get(..))")
          public Object around(org.aspectj.lang.ProceedingJoinPoint call) throws Throwable { return call.proceed() + "!"; }
          public static class Word implements java.util.function.Supplier<String> { public String get() { return "tea"; } }
        }`,
      },
      {
        ...(await springJars('core', 'context')),
        ...(await published('org.aspectj:aspectjweaver:1.9.20.1')),
      },
      'javax',
    );
  }, 300_000);

  test('are created for bundles that are only XML, before the deployment ends and again after a restart of the server', async () => {
    const server = await startServer();
    const named = bundleFiles(
      'user',
      { 'Spring-Context': 'conf/user.xml' },
      { 'conf/user.xml': beansXml(consuming()) },
    );
    // The user comes first, so it has to wait for the other's service.
    await server.deploy(
      folderNamed('shop.par', parFiles('shop', named, springBundle('maker', publishing('tea')))),
    );
    expect(printed(server)).toEqual(['got tea']);
    await expect.poll(() => server.trace('shop-1')).toContain('got tea');
    const { registered, used } = await server.act('listServices', {});
    expect(registered).toContainEqual(
      expect.objectContaining({ name: 'java.lang.CharSequence', scope: 'shop-1' }),
    );
    expect(used).toContainEqual(expect.objectContaining({ name: 'java.lang.CharSequence' }));

    await server.server.stop();
    const second = await startServerIn(server.home);
    expect(printed(second)).toEqual(['got tea']);
    await second.undeploy('shop');
    expect([await bundleNames(second), second.installations()]).toEqual([[], []]);
  });

  test('that fail name the bean and the root cause, or the line, and cost a plan that is not atomic one member', async () => {
    const server = await startServer();
    const deploy = (files: Files) => server.refuse(folderNamed('other', files));
    expect(
      await deploy(
        springBundle('bad', `<bean id="outer" class="java.util.ArrayList" depends-on="count"/>${BROKEN}`),
      ),
    ).toMatchObject({
      code: 'SPDE0020E',
      text: expect.stringMatching(
        /'bad'.*The bean 'count' failed: java.lang.NumberFormatException: For input string: "many"/,
      ),
    });
    expect((await deploy(springBundle('bad', '<bean id="gone" class="no.Such"/>'))).text).toMatch(
      /The bean 'gone' failed: java.lang.ClassNotFoundException: no.Such/,
    );
    expect(await deploy(springBundle('bad', '<bean>'))).toMatchObject({
      code: 'SPDE0024E',
      text: expect.stringMatching(
        /'META-INF\/spring\/context.xml'. In 'bad', line 5: The end-tag for element type "bean"/,
      ),
    });
    expect((await deploy(bundleFiles('bad', { 'Spring-Context': 'absent.xml' }))).text).toMatch(
      /absent\.xml/,
    );
    expect((await deploy(bundleFiles('bad', { 'Spring-Context': 'a.xml;timeout:=soon' }))).text).toMatch(
      /"soon"/,
    );
    expect((await deploy(blueprintBundle('bad', '<bean id="gone" class="no.Such"/>'))).text).toMatch(
      /'bad'.*ClassNotFoundException: no.Such/,
    );
    expect([await server.list(), server.installations()]).toEqual([[], []]);

    const folder = folderNamed('maker', springBundle('maker', publishing('old')));
    await server.deploy(folder);
    await server.addToRepository('worse.jar', springBundle('worse', BROKEN));
    await server.addToRepository('user.jar', springBundle('user', consuming()));
    const members = ['worse', 'user'].map((name) => `<artifact type="bundle" name="${name}"/>`);
    const plan = planText('name="p" version="1" scoped="false" atomic="false"', ...members);
    const { modules } = await server.deploy(fileNamed('p.plan', plan));
    expect([modules.map(({ problem }) => problem?.code), printed(server)]).toEqual([
      ['SPDE0020E', undefined],
      ['got old'],
    ]);
  });

  test.for([
    ['Spring', springBundle('user', consuming('CharSequence', 'filter="(kind=green)"'))],
    [
      'Blueprint',
      blueprintBundle(
        'user',
        '<reference id="it" interface="java.lang.CharSequence" filter="(kind=green)"/>',
      ),
    ],
  ] as const)('that wait say for which service, and go on when it comes (%s)', async ([, user]) => {
    const server = await startServer();
    const deployed = server.deploy(folderNamed('user', user));
    await expect
      .poll(() => activityOf(server), { timeout: 200_000 })
      .toBe("user waits for the service 'java.lang.CharSequence (kind=green)'");
    expect(await server.list()).toEqual([]);
    const green = '<osgi:service-properties><entry key="kind" value="green"/></osgi:service-properties>';
    await server.deploy(
      folderNamed('maker', springBundle('maker', publishing('tea', 'CharSequence', green))),
    );
    expect((await deployed).state).toBe('ACTIVE');
    expect((await server.act('listServices', {})).awaited).toEqual([]);
  });

  test('that wait for each other are a deadlock, and time out with the name of the service', async () => {
    const server = await startServer({
      ...deployerConfig({ deploymentTimeoutSeconds: 8 }),
      ...serviceabilityConfig({ deadlock: { stuckSeconds: 0.5 } }),
    });
    const one = springBundle('one', consuming('Comparable') + publishing('a'));
    const two = springBundle('two', consuming() + publishing('b', 'Comparable'));
    expect(await server.refuse(folderNamed('both.par', parFiles('both', one, two)))).toMatchObject({
      code: 'SPDE0040E',
      reason: "It had 8 seconds. Nothing has registered the service 'java.lang.Comparable'.",
    });
    expect(server.logged('SPCC0000E').map(({ text }) => text)).toEqual([
      expect.stringContaining("'one' waits for the service 'java.lang.Comparable' of 'two'"),
    ]);
    const impatient = springBundle('impatient', consuming(), { 'Spring-Context': '*;timeout:=1' });
    expect((await server.refuse(folderNamed('impatient', impatient))).text).toMatch(
      /gave up waiting.*CharSequence/,
    );
  });

  test("a scope's service hides the global one before it is published, and is hidden from outside unless it says otherwise", async () => {
    const server = await startServer();
    await server.deploy(folderNamed('global', springBundle('global', publishing('global'))));
    const open =
      '<osgi:service-properties><entry key="com.springsource.service.scope" value="global"/></osgi:service-properties>';
    const maker = springBundle('maker', publishing('scoped') + publishing('open', 'Comparable', open));
    await server.deploy(folderNamed('a.par', parFiles('a', springBundle('user', consuming()), maker)));
    await server.deploy(folderNamed('b.par', parFiles('b', springBundle('user', consuming()))));
    await server.deploy(folderNamed('outside', springBundle('outside', consuming('Comparable'))));
    expect(printed(server)).toEqual(['got scoped', 'got global', 'got open']);
  });

  test("see their scope's exports, scan classes of Java 17, and take aspects by proxy and by weaving", async () => {
    const server = await startServer();
    const members = [
      bundleFiles('lib', { 'Export-Package': 'lib' }, classes('lib')),
      springBundle('by-name', `<bean id="it" class="lib.Tea"/>${printing('it')}`),
      springBundle(
        'modern',
        '<context:component-scan base-package="modern"/>',
        { ...SPRING_LIBRARY, 'Import-Package': 'javax.annotation' },
        classes('modern'),
      ),
      springBundle(
        'advice',
        `<aop:aspectj-autoproxy/><bean class="advice.Shout"/><bean id="word" class="advice.Shout$Word"/>${printing('word.get()')}`,
        { ...SPRING_LIBRARY, 'Import-Library': `${SPRING_LIBRARY['Import-Library']},org.aspectj` },
        classes('advice'),
      ),
      springBundle(
        'woven',
        `<context:load-time-weaver/><bean id="it" class="woven.Quiet"/>${printing('it')}`,
        { 'Import-Library': 'org.springframework.spring,org.aspectj' },
        {
          ...classes('woven'),
          'META-INF/aop.xml':
            '<aspectj><weaver><include within="woven.*"/></weaver><aspects><aspect name="woven.Loud"/></aspects></aspectj>',
        },
      ),
    ];
    await server.deploy(folderNamed('shop.par', parFiles('shop', ...members)));
    expect(printed(server)).toEqual(['got tea', 'got a record', 'got tea!', 'got woven!']);
  });

  test('Blueprint and Declarative Services come by themselves, without Spring, and a failed component is warned of', async () => {
    const server = await startServer();
    await server.deploy(fileNamed('tea.cfg', 'kind=assam'));
    const beans =
      '<cm:property-placeholder persistent-id="tea"/><bean class="says.Says"><argument value="${kind}"/></bean>';
    await server.deploy(folderNamed('blue', blueprintBundle('blue', beans, {}, classes('says'))));
    const components = Object.fromEntries(
      ['Kettle', 'Leaky'].map((name) => [
        `OSGI-INF/${name}.xml`,
        `<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0"><implementation class="ds.${name}"/></scr:component>`,
      ]),
    );
    const files = bundleFiles(
      'ds',
      { 'Service-Component': 'OSGI-INF/*.xml' },
      { ...classes('ds'), ...components },
    );
    expect((await server.deploy(folderNamed('ds', files))).warnings).toMatchObject([
      { code: 'SPDE3133W', reason: "'ds.Leaky' threw java.lang.IllegalStateException: no water" },
    ]);
    expect(printed(server)).toEqual(['got assam', 'got steam']);
    expect((await bundleNames(server)).filter((name) => name.includes('springframework'))).toEqual([]);
  });

  describe("with a Spring of the user's own", () => {
    const MAVEN = {
      'config/repository.config': 'repositories: { m: { searchPattern: "maven/**/{bundle}.jar" } }',
    };
    const SERVICEMIX = 'org.apache.servicemix.bundles:org.apache.servicemix.bundles';
    const SPRING_4 = [
      ...['core', 'beans', 'context', 'aop', 'expression'].map(
        (name) => `${SERVICEMIX}.spring-${name}:4.3.30.RELEASE_1`,
      ),
      `${SERVICEMIX}.aopalliance:1.0_6`,
    ];
    const imports = 'org.springframework.core;org.springframework.context;version="[4,5)"';

    test('Gemini in the repository is the extender, and no context is created twice', async () => {
      const gemini = ['io', 'core', 'extender'].map(
        (name) => `org.eclipse.gemini.blueprint:gemini-blueprint-${name}:2.1.0.RELEASE`,
      );
      const server = await startServer({
        ...MAVEN,
        ...inFolder('maven', await published(...SPRING_4, ...gemini)),
      });
      const says = (text: string) => `<bean class="says.Says"><constructor-arg value="${text}"/></bean>`;
      await server.deploy(
        folderNamed('new', springBundle('new', says('four'), { 'Import-Package': imports }, classes('says'))),
      );
      expect(await bundleNames(server)).not.toContain('org.springframework.core');
      await server.deploy(
        folderNamed('old', springBundle('old', says('three'), SPRING_LIBRARY, classes('says'))),
      );
      await server.act('restartApplication', { name: 'new' });
      expect(printed(server)).toEqual(['got four', 'got three', 'got four']);
    });

    test('their Spring 3 and Spring DM are used as they are, and an application on the library of ext still runs', async () => {
      const own = [
        ...SPRING_4.map((each) => each.replace('4.3.30', '3.2.18')),
        ...['io', 'core', 'extender'].map((name) => `org.springframework.osgi:spring-osgi-${name}:1.2.1`),
      ];
      const server = await startServer({ ...MAVEN, ...inFolder('maven', await published(...own)) });
      const says = (text: string) => `<bean class="says.Says"><constructor-arg value="${text}"/></bean>`;
      await server.deploy(
        folderNamed(
          'own',
          springBundle(
            'own',
            says('own'),
            { 'Import-Package': 'org.springframework.context' },
            classes('says'),
          ),
        ),
      );
      expect(await bundleNames(server)).not.toContain('org.springframework.core');
      await server.deploy(
        folderNamed('old', springBundle('old', says('ext'), SPRING_LIBRARY, classes('says'))),
      );
      expect(printed(server)).toEqual(['got own', 'got ext']);
    });

    test('that no extender can use fails, or is warned of if an activator may make the context', async () => {
      const server = await startServer({ ...MAVEN, ...inFolder('maven', await published(...SPRING_4)) });
      const { code } = await server.refuse(
        folderNamed('plain', springBundle('plain', '', { 'Import-Package': imports })),
      );
      const { warnings } = await server.deploy(
        folderNamed('own', springBundle('own', '', withActivator('own', imports), classes('own'))),
      );
      expect([code, warnings?.map((each) => each.code), printed(server)]).toEqual([
        'SPDE0018E',
        ['SPDE3136W'],
        ['got bundleresource'],
      ]);
      expect(await bundleNames(server)).not.toContain('org.springframework.core');
    });
  });
});
