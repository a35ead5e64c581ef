import { once } from 'node:events';
import net, { type AddressInfo } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { bundleFiles } from '../support/bundles';
import { inFolder, writeFiles, zipOf, type Files } from '../support/files';
import { connectorConfig } from '../support/home';
import { compile, lacksJdk, published, servlet, warOf, type Classes } from '../support/java';
import { h2Library } from '../support/java-data';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const TOMCATS = [
  ['9.0', 'javax'],
  ['10.1', 'jakarta'],
  ['11.0', 'servlet-6.1'],
] as const;

const page = (api: string) =>
  servlet(`switch (request.getPathInfo()) {
    case "/server" -> getServletContext().getServerInfo();
    case "/edition" -> new String(getServletContext().getResourceAsStream("/edition").readAllBytes());
    case "/parts" -> request.getParts().size();
    case "/form" -> request.getParameter("text").length() + " " + request.getParameterMap().size();
    case "/query" -> request.getParameter("f");
    case "/port" -> request.getRemotePort() + " " + request.getSession().isNew();
    case "/dbcp", "/pool" -> count("java:comp/env/jdbc" + request.getPathInfo());
    default -> request.getRequestURI();
  }`)
    .replace('public class', '@MultipartConfig public class')
    .replace(
      /}$/,
      `Object count(String name) throws Exception {
        var source = (javax.sql.DataSource) new javax.naming.InitialContext().lookup(name);
        try (var connection = source.getConnection(); var statement = connection.createStatement()) {
          statement.execute("create table if not exists visits (id int); insert into visits values (1)");
          var rows = statement.executeQuery("select count(*) from visits");
          rows.next();
          return source.getClass().getSimpleName() + " " + rows.getInt(1);
        }
      }
      ${api === 'servlet-6.1' ? 'void move(HttpServletResponse response) throws IOException { response.sendRedirect("a", 308); }' : ''} }`,
    );

const resource = (name: string, more = '') =>
  `<Resource name="jdbc/${name}" auth="Container" type="javax.sql.DataSource" driverClassName="org.h2.Driver"
    url="jdbc:h2:file:./${name}" username="sa" password="" ${more}/>`;
const POOLS = {
  'META-INF/context.xml': `<Context>${resource('dbcp')}${resource('pool', 'factory="org.apache.tomcat.jdbc.pool.DataSourceFactory"')}</Context>`,
};

const form = (type: string, body: string) => ({ method: 'POST', headers: { 'content-type': type }, body });
const MANY_PARTS = form(
  'multipart/form-data; boundary=b',
  `${Array.from({ length: 60 }, (_, index) => `--b\r\nContent-Disposition: form-data; name="f${index}"\r\n\r\nx\r\n`).join('')}--b--\r\n`,
);
const BIG_FORM = form(
  'application/x-www-form-urlencoded',
  `text=${'x'.repeat(3e6)}${Array.from({ length: 11_000 }, (_, index) => `&p${index}=1`).join('')}`,
);

describe.skipIf(lacksJdk()).each(TOMCATS)('Tomcat %s', (release, api) => {
  let classes: Classes;
  let h2: Files;
  beforeAll(async () => {
    [classes, h2] = [await compile({ 'app.Page': page(api) }, {}, api), await h2Library()];
  }, 180_000);
  const war = (files: Files = {}, name = 'app.war') => zipNamed(name, warOf(classes('app'), files));

  test('gives connections by DBCP and by its JDBC pool, and shows both among its MBeans (field case 31)', async () => {
    const server = await startServer();
    const archive = await war({ ...POOLS, ...h2 });
    for (const visits of [1, 2]) {
      expect((await server.deploy(archive)).warnings).toBeUndefined();
      expect([await server.text('/app/dbcp'), await server.text('/app/pool')]).toEqual([
        `BasicDataSource ${visits}`,
        `DataSource ${visits}`,
      ]);
    }
    expect(await server.text('/app/server')).toContain(`Apache Tomcat/${release}.`);

    await server.text('/app/port');
    const read = (keys: string) =>
      server.act('readMBean', { objectName: `Catalina:${keys}` }).then((bean) => bean.attributes);
    const pool = 'type=DataSource,host=localhost,context=/app,class=javax.sql.DataSource,name=';
    expect(await read('type=Manager,host=localhost,context=/app')).toMatchObject({ activeSessions: 1 });
    expect(await read('type=GlobalRequestProcessor,name="/app"')).toMatchObject({ errorCount: 0 });
    expect(await read('type=ThreadPool,name="/app"')).toMatchObject({ maxThreads: 200 });
    expect(
      await read('j2eeType=WebModule,name=//localhost/app,J2EEApplication=none,J2EEServer=none'),
    ).toMatchObject({ path: '/app' });
    for (const name of ['dbcp', 'pool'])
      expect(await read(`${pool}"jdbc/${name}"`)).toMatchObject({ numActive: 0 });
    await server.undeploy('app.war');
    expect(await server.act('listMBeans', { pattern: 'Catalina:*' })).toEqual([]);
  });

  test("warns of a missing driver, finds one in the home's lib, and says when that has changed", async () => {
    const server = await startServer();
    const archive = await war(POOLS);
    const warnings = async () =>
      ((await server.deploy(archive)).warnings ?? []).map((each) => explain(each).message).sort();
    expect(await warnings()).toEqual(
      ['dbcp', 'pool'].map((name) =>
        expect.stringContaining(`'jdbc/${name}' needs the driver org.h2.Driver`),
      ),
    );
    writeFiles(server.home, { 'lib/h2.jar': Object.values(h2)[0]!, 'lib/old.jar': await zipOf({ a: '' }) });
    expect(await warnings()).toEqual([]);
    expect([await server.text('/app/dbcp'), await server.text('/app/pool')]).toEqual([
      'BasicDataSource 1',
      'DataSource 1',
    ]);
    writeFiles(server.home, { 'lib/old.jar': await zipOf({ a: 'newer' }) });
    expect(await warnings()).toEqual([expect.stringContaining('runs on old.jar as the JVM first read')]);
  });

  test('takes a version from ## in the file name (field case 32)', async () => {
    const server = await startServer();
    for (const edition of ['001', '002']) {
      await server.deploy(await war({ edition }, `app##${edition}.war`));
      expect(await server.list()).toMatchObject([{ name: 'app.war', version: edition, contextPath: '/app' }]);
      expect(await server.text('/app/edition')).toBe(edition);
    }
  });

  test("refuses big forms, brackets and encoded slashes by default, with Tomcat's reason (field case 34)", async () => {
    const server = await startServer();
    await server.deploy(await war());
    expect(await server.ask('/app/query?f=x[1]')).toMatchObject({
      status: 400,
      text: expect.stringContaining('Invalid character found in the request target'),
    });
    await expect
      .poll(() => server.trace('app.war-0'))
      .toMatch(/refused a request with 400: Invalid character.*f=x\[1]/);
    expect((await server.ask('/app/a%2Fb')).status).toBe(400);
    expect((await server.ask('/app/parts', MANY_PARTS)).status).not.toBe(200);

    const socket = net.connect(server.port(), '127.0.0.1');
    await once(socket, 'connect');
    const { port } = socket.address() as AddressInfo;
    socket.write('GET /app/port HTTP/1.0\r\n\r\n');
    expect(await text(socket)).toContain(`\r\n${port} true`);
  });

  test('takes them when the connector says so (field cases 33 and 34)', async () => {
    const limits = { maxPartCount: 100, maxPostSize: 4e6, maxParameterCount: -1 };
    const server = await startServer(
      connectorConfig({ port: 0, ...limits, relaxedQueryChars: '[]', encodedSolidusHandling: 'passthrough' }),
    );
    await server.deploy(await war());
    expect((await server.ask('/app/parts', MANY_PARTS)).text).toBe('60');
    expect((await server.ask('/app/form', BIG_FORM)).text).toBe('3000000 11001');
    expect([await server.text('/app/query?f=x[1]'), await server.text('/app/a%2Fb')]).toEqual([
      'x[1]',
      '/app/a%2Fb',
    ]);
    expect(server.entries.filter(({ code }) => code?.endsWith('W'))).toEqual([]);
  });
});

describe.skipIf(lacksJdk())('a WAR', () => {
  test("runs from a folder with no web.xml, and uses a tag library and a file from the home's lib", async () => {
    const [jstl] = Object.values(await published('javax.servlet:jstl:1.2'));
    const server = await startServer({ 'lib/jstl.jar': jstl!, 'lib/tea.txt': 'assam' });
    const index = `<%@ page import="javax.servlet.*" %><%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %><c:out
      value='<%= new String(getClass().getResourceAsStream("/tea.txt").readAllBytes()) %>'/>`;
    await server.deploy(folderNamed('pages', { 'index.jsp': index }));
    const classes = await compile({ 'app.Page': servlet('"servlet"') });
    await server.deploy(folderNamed('classes', warOf(classes('app'), { 'index.html': 'static' })));
    expect([await server.text('/pages/'), await server.text('/classes/')]).toEqual(['assam', 'servlet']);
  });

  test('that uses Servlet 6.1 in a library gets Tomcat 11, and as a bundle gets a warning', async () => {
    const server = await startServer();
    const classes = await compile(
      {
        'app.Page': servlet('request.getSession().getAccessor() != null'),
        'lib.NewServlet': servlet('request.getSession().getAccessor() != null').replace(
          'class Page',
          'class NewServlet',
        ),
      },
      {},
      'servlet-6.1',
    );
    await server.deploy(
      await zipNamed('new.war', { 'WEB-INF/lib/new-web.jar': await zipOf(classes('lib')) }),
    );
    expect(await server.text('/new/')).toBe('true');
    const bundle = bundleFiles('wab', { 'Import-Package': 'org.osgi.framework' }, warOf(classes('app')));
    expect((await server.deploy(await zipNamed('wab.war', bundle))).warnings).toMatchObject([
      { code: 'SPDE3139W' },
    ]);
  });

  test('that brings Spring 2.5 gets its annotations, in a JVM of its own', async () => {
    const jars = await published('org.springframework:spring:2.5.6', 'commons-logging:commons-logging:1.1.1');
    const libraries = Object.fromEntries(
      Object.entries(jars).map(([file, jar]) => [path.posix.basename(file), jar]),
    );
    const server = await startServer();
    await server.deploy(
      await zipNamed('old.war', {
        ...inFolder('WEB-INF/lib', libraries),
        'WEB-INF/web.xml': `<web-app version="2.5" xmlns="http://java.sun.com/xml/ns/javaee">
          <listener><listener-class>org.springframework.web.context.ContextLoaderListener</listener-class></listener></web-app>`,
        'WEB-INF/applicationContext.xml': `<beans xmlns="http://www.springframework.org/schema/beans"
          xmlns:context="http://www.springframework.org/schema/context" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans-2.5.xsd
            http://www.springframework.org/schema/context http://www.springframework.org/schema/context/spring-context-2.5.xsd">
          <context:annotation-config/></beans>`,
        'index.jsp': `<%= org.springframework.web.context.ContextLoader.getCurrentWebApplicationContext()
          .containsBean("org.springframework.context.annotation.internalAutowiredAnnotationProcessor") %>`,
      }),
    );
    await server.deploy(
      await zipNamed('new.war', { 'index.jsp': '<%= System.getProperty("java.version") %>' }),
    );
    expect(await server.text('/old/')).toBe('true');
    expect(await server.text('/new/')).not.toContain('1.7.0');
  });
});
