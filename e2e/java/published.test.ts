/** Software that nobody here wrote. */
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { bundleFiles, parFiles } from '../support/bundles';
import { visitor } from '../support/cluster';
import { inFolder } from '../support/files';
import { activator, compile, lacksJdk, published, servlet, warOf, withActivator } from '../support/java';
import { skipBecause } from '../support/machine';
import { fileNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const EXAMPLES = '/usr/share/tomcat10-examples/examples';
const MAVEN_LAYOUT = {
  'config/repository.config': "repositories: { maven: { searchPattern: 'maven/**/{bundle}.jar' } }",
};

const jackson = (version: string) =>
  ['core', 'databind', 'annotations'].map((part) => `com.fasterxml.jackson.core:jackson-${part}:${version}`);

describe.skipIf(lacksJdk())('published software', { timeout: 180_000 }, () => {
  test.skipIf(!existsSync(EXAMPLES) && skipBecause('tomcat10-examples is not installed'))(
    "Tomcat's examples: servlets, JSPs, tag libraries, asynchronous requests, a login form, the WebSocket echo and sessions that outlive a redeploy",
    async () => {
      const server = await startServer({
        'config/servlet/tomcat-users.xml':
          '<tomcat-users><user username="ann" password="é" roles="role1"/></tomcat-users>',
      });
      await server.deploy(EXAMPLES);
      for (const [target, words] of [
        ['/', 'Apache Tomcat Examples'],
        ['/servlets/servlet/HelloWorldExample', 'Hello World!'],
        ['/servlets/servlet/RequestInfoExample/more', '/examples/servlets/servlet/RequestInfoExample/more'],
        ['/jsp/jsp2/el/basic-arithmetic.jsp', '<td>0.75</td>'],
        ['/jsp/tagplugin/foreach.jsp', '10'],
        ['/jsp/jsp2/tagfiles/hello.jsp', 'Hello, world!'],
        ['/async/async1', 'Output from async1.jsp'],
      ])
        expect(await server.ask(`/examples${target}`), target).toMatchObject({
          status: 200,
          text: expect.stringContaining(words!),
        });

      const page = '/examples/jsp/security/protected/';
      const cookieOf = ({ headers }: Awaited<ReturnType<typeof server.ask>>) =>
        headers['set-cookie']?.[0]!.split(';')[0];
      const form = await server.ask(`${page}index.jsp`);
      const headers = {
        cookie: cookieOf(form),
        'content-type': 'application/x-www-form-urlencoded; charset=UTF-8',
      };
      const login = await server.ask(`${page}j_security_check`, {
        method: 'POST',
        headers,
        body: 'j_username=ann&j_password=%C3%A9',
      });
      const signedIn = Object.assign(visitor(), { cookie: cookieOf(login) ?? headers.cookie! });
      const whoIsIn = () => signedIn.visit(server.port(), `${page}index.jsp`);
      expect(await whoIsIn()).toMatch(/logged in as remote user\s*<b>ann/);

      const socket = new WebSocket(`ws://127.0.0.1:${server.port()}/examples/websocket/echoAnnotation`);
      await once(socket, 'open');
      socket.send('héllo');
      expect(String((await once(socket, 'message'))[0])).toBe('héllo');
      socket.close();

      const ann = visitor();
      const sessionExample = '/examples/servlets/servlet/SessionExample';
      await ann.visit(server.port(), `${sessionExample}?dataname=tea&datavalue=assam`);
      await server.deploy(EXAMPLES);
      expect(await ann.visit(server.port(), sessionExample)).toContain('tea = assam');
      expect(await whoIsIn()).toMatch(/logged in as remote user\s*<b>ann/);
    },
  );

  test("Jolokia's javax WAR, which asks for a role and does not see the deployer", async () => {
    const [war] = Object.values(await published('org.jolokia:jolokia-war:1.7.2:war'));
    const server = await startServer({
      'config/servlet/tomcat-users.xml':
        '<tomcat-users><user username="ann" password="tea" roles="jolokia"/></tomcat-users>',
    });
    await server.deploy(fileNamed('jolokia.war', war!));
    await server.act('openJmxBridge', {});
    const ask = (target: string, login = 'ann:tea') =>
      server.ask(`/jolokia/${target}`, { headers: { authorization: `Basic ${btoa(login)}` } });
    expect((await ask('version', 'ann:coffee')).status).toBe(401);
    expect((await ask('version')).json().value.agent).toMatch(/^1\.7\./);
    expect((await ask('read/java.lang:type=Memory/HeapMemoryUsage/used')).json().value).toBeGreaterThan(0);
    expect((await ask('search/com.springsource.server:*')).json().value).toEqual([]);
  });

  test('Jackson from a Maven repository, in a bundle and in two PARs on different versions at once', async () => {
    const jars = await published(...jackson('2.17.2'), ...jackson('2.18.2'));
    const json = 'new com.fasterxml.jackson.databind.ObjectMapper()';
    const classes = await compile(
      {
        'alone.Activator': activator(`System.out.println(${json}.writeValueAsString(Map.of("tea", 2)));`),
        'web.Page': servlet(`${json}.writeValueAsString(List.of(${json}.version().toString()))`),
      },
      jars,
    );
    const imports = (range: string) =>
      `com.fasterxml.jackson.core;com.fasterxml.jackson.databind;version="${range}"`;
    const server = await startServer({ ...MAVEN_LAYOUT, ...inFolder('maven', jars) });
    await server.deploy(
      await zipNamed(
        'alone.jar',
        bundleFiles('alone', withActivator('alone', imports('2')), classes('alone')),
      ),
    );
    expect(server.output()).toContain('{"tea":2}');

    for (const [name, range] of [
      ['old', '[2.17,2.18)'],
      ['new', '[2.18,3)'],
    ] as const) {
      const headers = { 'Web-ContextPath': name, 'Import-Package': `org.osgi.framework,${imports(range)}` };
      const web = inFolder('web.war', bundleFiles('web', headers, warOf(classes('web'))));
      await server.deploy(await zipNamed(`${name}.par`, { ...parFiles(name), ...web }));
    }
    expect([await server.text('/old/'), await server.text('/new/')]).toEqual(['["2.17.2"]', '["2.18.2"]']);
  });

  test('a Declarative Services component on Felix SCR, which is provisioned, started and stopped with it', async () => {
    const jars = await published(
      'org.apache.felix:org.apache.felix.scr:2.2.12',
      'org.osgi:org.osgi.service.component:1.5.1',
      'org.osgi:org.osgi.util.promise:1.3.0',
      'org.osgi:org.osgi.util.function:1.2.0',
    );
    const classes = await compile({
      'ds.Kettle': `public class Kettle implements Runnable {
        public void run() {}
        void activate(Map<String, Object> properties) { System.out.println("boiling " + properties.get("tea")); }
        void deactivate() { System.out.println("cooling"); }
      }`,
    });
    const component = `<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.3.0" name="kettle" immediate="true">
      <implementation class="ds.Kettle"/><property name="tea" value="assam"/>
      <service><provide interface="java.lang.Runnable"/></service></scr:component>`;
    const headers = {
      'Service-Component': 'OSGI-INF/kettle.xml',
      'Require-Capability': 'osgi.extender;filter:="(osgi.extender=osgi.component)"',
    };
    const server = await startServer({ ...MAVEN_LAYOUT, ...inFolder('maven', jars) });
    await server.deploy(
      await zipNamed(
        'ds.jar',
        bundleFiles('ds', headers, { ...classes('ds'), 'OSGI-INF/kettle.xml': component }),
      ),
    );
    await expect.poll(() => server.trace('ds-1')).toContain('ds System.out I boiling assam');
    const services = async () => (await server.act('listServices', {})).registered;
    expect(await services()).toContainEqual(
      expect.objectContaining({
        name: 'java.lang.Runnable',
        properties: expect.objectContaining({ tea: 'assam' }),
      }),
    );
    await server.undeploy('ds');
    expect([server.output().includes('cooling'), await services()]).toEqual([true, []]);
  });
});
