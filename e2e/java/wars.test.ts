import http from 'node:http';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeFiles, type Files } from '../support/files';
import { adminLogin, answerTo, ask, open } from '../support/http';
import { compile, lacksJdk, published, servlet, warOf, webXml, type Classes } from '../support/java';
import { isRunning } from '../support/machine';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const jsp = (expression: string) => `<%@ page session="false" %><%= ${expression} %>`;

describe.skipIf(lacksJdk())('a WAR', () => {
  let classes: Classes;
  let javax: Classes;
  beforeAll(async () => {
    const bean = `java.lang.management.ManagementFactory.getPlatformMBeanServer().registerMBean(
      new StandardMBean((java.util.function.IntSupplier) () -> Integer.parseInt(getServletContext().getInitParameter("edition")),
        java.util.function.IntSupplier.class), new ObjectName("shop:type=Edition"));`;
    const facts = [
      'getRemoteAddr()',
      'getRequestURL()',
      'getContextPath()',
      'getLocalPort()',
      'getHeader("x-dm-studio")',
      'getSession().getId()',
    ];
    const mirror = servlet(`Arrays.asList(${facts.map((each) => `request.${each}`).join()})`);
    classes = await compile({
      'mirror.Page': mirror,
      'shop.Page': servlet(
        'getServletContext().getInitParameter("edition") + " " + request.getInputStream().readAllBytes().length + pause()',
        bean,
      ).replace(/}$/, 'String pause() throws Exception { Thread.sleep(20); return ""; } }'),
      'greedy.Page': servlet('0', 'java.util.logging.LogManager.getLogManager().reset();'),
      'broken.Page': servlet('0', 'throw new IllegalStateException("no tea");'),
      'talk.Page': servlet(
        '0',
        `String name = getServletContext().getContextPath();
        System.out.println("out é " + name); System.err.println("err " + name);
        java.util.logging.Logger.getLogger("talk.jul").warning("jul " + name);
        org.slf4j.LoggerFactory.getLogger("talk.slf").info("slf {}", name);
        Thread thread = new Thread(() -> System.out.println("thread " + name)); thread.start(); thread.join();`,
      ).replace('return 0', 'org.slf4j.LoggerFactory.getLogger("talk.slf").debug("fine"); return 0'),
    });
    javax = await compile({ 'mirror.Page': mirror }, {}, 'javax');
  }, 180_000);

  const shop = (edition: number, name = 'shop'): Files =>
    warOf(
      classes(name),
      webXml(
        `<context-param><param-name>edition</param-name><param-value>${edition}</param-value></context-param>`,
      ),
    );

  test("of either namespace sees the client's address, host and port, and has the route in its session id", async () => {
    const server = await startServer({
      'config/servletContainer.config': "servletContainer: { jvmRoute: 'north', connectors: [{ port: 0 }] }",
    });
    await server.deploy(await zipNamed('new.war', warOf(classes('mirror'), webXml(''))));
    await server.deploy(await zipNamed('old café.war', warOf(javax('mirror'))));
    for (const name of ['new', 'old%20caf%C3%A9']) {
      const headers = { host: 'shop.example:81', 'x-dm-studio': 'forged' };
      const answer = await server.ask(`/${name}/a%20b`, { headers });
      expect(answer.text.replace(/\w+\.north/, 'ID')).toBe(
        `[127.0.0.1, http://shop.example:81/${name}/a%20b, /${name}, ${server.port()}, null, ID]`,
      );
      expect(answer.headers['set-cookie']![0]).toContain(`.north; Path=/${name};`);
    }
    const hosted = { headers: { host: 'new.localhost' } };
    expect((await server.ask('/x?y', hosted)).headers.location).toBe('/new/x?y');
    expect((await server.ask('/new/x', hosted)).text).toContain('http://new.localhost/new/x');
  });

  test('is guarded by its constraints, with the published password only from here, and its own port admits nobody', async () => {
    const server = await startServer();
    const constraint = `<security-constraint><web-resource-collection><url-pattern>/private/*</url-pattern></web-resource-collection>
      <auth-constraint><role-name>admin</role-name></auth-constraint></security-constraint>
      <login-config><auth-method>BASIC</auth-method></login-config>`;
    const ownPort = '((org.apache.catalina.connector.Request) field(request)).getConnector().getLocalPort()';
    const files = {
      'private/a.txt': 'secret',
      'port.jsp': `<%! Object field(Object facade) throws Exception { var field = facade.getClass().getDeclaredField("request"); field.setAccessible(true); return field.get(facade); } %>${jsp(ownPort)}`,
    };
    await server.deploy(folderNamed('safe.war', { ...files, ...webXml(constraint) }));
    const statusOf = async (target: string, headers = {}) =>
      (await server.ask(`/safe${target}`, { headers })).status;
    expect([
      await statusOf('/private/a.txt'),
      await statusOf('/private/a.txt', adminLogin),
      await statusOf('/private/a.txt', { ...adminLogin, 'x-forwarded-for': '127.0.0.2' }),
      await statusOf('/x/..;/private/a.txt'),
      await statusOf('/WEB-INF/web.xml'),
    ]).toEqual([401, 200, 401, 401, 404]);
    expect((await ask(Number(await server.text('/safe/port.jsp')), '/safe/port.jsp')).status).toBe(403);
  });

  test("gets the default web.xml and context.xml, its own context.xml, JNDI and Tomcat's MIME types", async () => {
    const server = await startServer({
      'config/servlet/context.xml': '<Context><Parameter name="a" value="default"/></Context>',
    });
    const war = {
      'META-INF/context.xml':
        '<Context><Environment name="b" type="java.lang.String" value="own"/></Context>',
      'index.jsp': jsp(
        'application.getInitParameter("a") + " " + new javax.naming.InitialContext().lookup("java:comp/env/b") + " " + application.getInitParameter("c")',
      ),
      'a.css': '',
    };
    const file = await zipNamed('ROOT.war', war);
    await server.deploy(file);
    expect([await server.text('/'), (await server.ask('/a.css')).headers['content-type']]).toEqual([
      'default own null',
      'text/css',
    ]);
    const defaults = `<context-param><param-name>c</param-name><param-value>shared</param-value></context-param>
      <servlet><servlet-name>jsp</servlet-name><servlet-class>org.apache.jasper.servlet.JspServlet</servlet-class></servlet>
      <servlet-mapping><servlet-name>jsp</servlet-name><url-pattern>*.jsp</url-pattern></servlet-mapping>`;
    writeFiles(server.home, { 'config/servlet/web.xml': webXml(defaults)['WEB-INF/web.xml']! });
    await server.deploy(file);
    expect(await server.text('/index.jsp')).toBe('default own shared');
  });

  test('is redeployed under load with no request lost, hands its MBean on, and outlives a broken successor', async () => {
    const server = await startServer();
    const folder = folderNamed('shop.war', shop(0));
    await server.deploy(folder);
    // This unfinished request keeps the first revision, and its MBean, through the first redeploys.
    const lingering = open(server.port(), '/shop/', { method: 'POST' });
    await new Promise((sent) => lingering.write('x', sent));
    await server.ask('/shop/');
    const agent = new http.Agent({ keepAlive: true });
    const answers: string[] = [];
    let isLoading = true;
    const load = Array.from({ length: 16 }, async () => {
      while (isLoading) {
        const { status, text } = await server.ask('/shop/', {
          method: 'POST',
          body: 'x'.repeat(5000),
          agent,
        });
        answers.push(`${status} ${text}`);
      }
    });
    try {
      for (let edition = 1; edition <= 8; edition++) {
        await server.deploy(writeFiles(folder, shop(edition)));
        await expect.poll(() => answers.includes(`200 ${edition} 5000`)).toBe(true);
      }
      expect((await answerTo(lingering.end())).text).toBe('0 1');
      const problem = await server.refuse(await zipNamed('other.war', shop(9, 'broken')));
      expect(problem).toMatchObject({ code: 'SPDE3085E', reason: 'java.lang.IllegalStateException: no tea' });
      expect(problem.detail).toContain('broken.Page.init(Page.java');
      await server.refuse(
        writeFiles(folder, webXml('<listener><listener-class>Absent</listener-class></listener>')),
      );
    } finally {
      isLoading = false;
      await Promise.all(load);
      agent.destroy();
    }
    expect(answers.filter((answer) => !/^200 [0-8] 5000$/.test(answer))).toEqual([]);
    const edition = async () =>
      (await server.act('readMBean', { objectName: 'shop:type=Edition' })).attributes;
    await expect.poll(edition).toEqual({ AsInt: 8 });
    await server.act('rollback', { name: 'shop.war' });
    await expect.poll(edition).toEqual({ AsInt: 7 });
    await server.undeploy('shop.war');
    expect(await server.act('listMBeans', { pattern: 'shop:*' })).toEqual([]);
    expect(server.output().join()).not.toContain('stop() had already been called');
  });

  test('comes back after a restart of the server, whose JVM has ended with it', async () => {
    const first = await startServer();
    await first.deploy(await zipNamed('shop.war', shop(1)));
    const { pid } = first.state().regions[0]!;
    await first.server.stop();
    expect(isRunning(pid)).toBe(false);
    expect(await (await startServerIn(first.home)).text('/shop/')).toBe('1 0');
  });

  test('writes to its own trace through the streams, JUL and SLF4J, at levels that can be changed', async () => {
    const [oldApi] = Object.values(await published('org.slf4j:slf4j-api:1.7.36'));
    const server = await startServer();
    await server.deploy(await zipNamed('greedy.war', warOf(classes('greedy'))));
    await server.deploy(await zipNamed('a.war', warOf(classes('talk'))));
    await server.deploy(
      await zipNamed('b.war', warOf(classes('talk'), { 'WEB-INF/lib/slf4j-api.jar': oldApi! })),
    );
    const linesOf = (name: string) =>
      server
        .trace(`${name}.war-0`)
        .trim()
        .split('\n')
        .map((line) => line.replace(/^\[.*?] \S+ /, ''));
    for (const name of ['a', 'b'])
      await expect
        .poll(() => linesOf(name))
        .toEqual(
          [
            'System.out I out é',
            'System.err E err',
            'talk.jul W jul',
            'talk.slf I slf',
            'System.out I thread',
          ].map((line) => `${line} /${name}`),
        );
    await server.act('setTraceLevel', { pattern: 'talk.*', level: 'debug' });
    await expect.poll(async () => (await server.ask('/a/'), linesOf('a'))).toContain('talk.slf D fine');
  });
});
