import { beforeAll, describe, expect, test } from 'vitest';
import { bundleFiles, parFiles } from '../support/bundles';
import { inFolder, writeFiles } from '../support/files';
import { compile, lacksJdk, published, servlet, warOf, webXml, type Classes } from '../support/java';
import { folderNamed, zipNamed } from '../support/scratch';
import {
  beansXml,
  bundleNames,
  publishing,
  springBundle,
  springJars,
  SPRING_LIBRARY,
  webModule,
} from '../support/spring';
import { startServer } from '../support/test-server';

const JSTL_PAGE =
  '<%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %><c:out value="${empty text ? \'<1>\' : text}"/>';
const REFERENCE = '<osgi:reference id="text" interface="java.lang.CharSequence"/>';
const controller = (name: string) =>
  `<bean name="${name}" class="mvc.Echo"><constructor-arg ref="text"/></bean>`;

describe.skipIf(lacksJdk())('Spring on the web', { timeout: 300_000 }, () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile(
      {
        'mvc.Echo': `public record Echo(CharSequence text) implements org.springframework.web.servlet.mvc.Controller {
          public org.springframework.web.servlet.ModelAndView handleRequest(HttpServletRequest request, HttpServletResponse response) throws Exception {
            if (request.getParameter("view") != null) return new org.springframework.web.servlet.ModelAndView("/WEB-INF/view.jsp", "text", text.toString());
            response.getWriter().print(text);
            return null;
          }
        }`,
        'mvc.Stamp': `public class Stamp implements javax.servlet.Filter {
          String state = "new";
          public void init(FilterConfig config) { state = "initialised"; }
          public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) throws IOException, ServletException {
            ((HttpServletResponse) response).addHeader("Stamp", state + " " + request.getDispatcherType());
            chain.doFilter(request, response);
          }
        }`,
        'tags.Hello': `public class Hello extends javax.servlet.jsp.tagext.SimpleTagSupport {
          public void doTag() throws IOException { getJspContext().getOut().print("hello"); }
        }`,
        'reads.Page': servlet(
          'Collections.list(Thread.currentThread().getContextClassLoader().getResources(request.getQueryString())).size()',
        ),
        'plain.Page': servlet(
          'new org.springframework.context.support.ClassPathXmlApplicationContext("plain.xml").getBean("text")',
        ),
        'logs.Page': servlet(
          'org.apache.commons.logging.LogFactory.getLog("kettle").isInfoEnabled()',
          'org.apache.commons.logging.LogFactory.getLog("kettle").info("boiled");',
        ),
      },
      {
        ...(await springJars('core', 'beans', 'context', 'web', 'webmvc')),
        ...(await published('org.slf4j:jcl-over-slf4j:2.0.17')),
      },
      'javax',
    );
  }, 300_000);

  const maker = (text: string) => springBundle('maker', publishing(text));

  test('a web module gets a dispatcher, its filters, JSTL and the servlet API without asking', async () => {
    const server = await startServer();
    const beans = `${REFERENCE}${controller('/echo.htm')}${controller('/echo')}<bean id="stamp" class="mvc.Stamp"/>`;
    const files = { ...classes('mvc'), 'MODULE-INF/WEB-INF/view.jsp': JSTL_PAGE, 'MODULE-INF/a.txt': 'a' };
    const usual = webModule('usual', beans, { 'Web-FilterMappings': 'stamp' }, files);
    const headers = {
      'Web-DispatcherServletUrlPatterns': '/app/*, *.do',
      'Web-FilterMappings':
        'stamp;url-patterns:="*.jsp,/a.txt";dispatcher:=forward;targetFilterLifecycle:=true',
    };
    const bare = webModule('bare', beans, { 'Web-DispatcherServletUrlPatterns': '/*' }, classes('mvc'));
    await server.deploy(
      folderNamed(
        'shop.par',
        parFiles('shop', usual, webModule('set', beans, headers, files), bare, maker('&lt;tea>')),
      ),
    );

    const answer = async (target: string) => {
      const { status, text, headers } = await server.ask(target);
      return [status === 200 ? text : status, headers.stamp];
    };
    expect(await answer('/usual/echo.htm')).toEqual(['<tea>', 'new REQUEST']);
    expect(await answer('/usual/echo.htm?view')).toEqual(['&lt;tea&gt;', 'new REQUEST']);
    expect(await answer('/set/app/echo?view')).toEqual(['&lt;tea&gt;', 'initialised FORWARD']);
    expect(await answer('/set/a.txt')).toEqual(['a', undefined]);
    expect(await answer('/set/echo.htm')).toEqual([404, undefined]);
    expect(await answer('/bare/echo')).toEqual(['<tea>', undefined]);
  });

  test("a web module's context that waits says so, may serve another member, and fails with its bean", async () => {
    const server = await startServer();
    const user = springBundle('user', '<osgi:reference id="it" interface="java.lang.Comparable"/>');
    const web = webModule(
      'web',
      REFERENCE + controller('/a.htm') + publishing('b', 'Comparable'),
      {},
      classes('mvc'),
    );
    const deployed = server.deploy(folderNamed('shop.par', parFiles('shop', user, web)));
    await expect
      .poll(() => server.state().deployments[0]?.activity, { timeout: 200_000 })
      .toContain("web waits for the service 'java.lang.CharSequence'");
    await server.deploy(folderNamed('maker', maker('late')));
    await deployed;
    expect(await server.text('/web/a.htm')).toBe('late');

    const { code, reason } = await server.refuse(
      folderNamed('bad', webModule('bad', '<bean id="gone" class="no.Such"/>')),
    );
    expect([code, reason, server.logged('SPWE1000E').length]).toEqual([
      'SPDE0020E',
      expect.stringContaining("The bean 'gone'"),
      1,
    ]);
  });

  test.for(['com.springsource.server.web.dm', 'org.eclipse.virgo.web.dm'])(
    'a shared-services WAR gets its context from %s',
    async (name) => {
      const server = await startServer();
      await server.deploy(folderNamed('maker', maker('tea')));
      const files = warOf(classes('mvc'), {
        ...webXml(`<context-param><param-name>contextClass</param-name><param-value>${name}.ServerOsgiBundleXmlWebApplicationContext</param-value></context-param>
          <listener><listener-class>org.springframework.web.context.ContextLoaderListener</listener-class></listener>
          <servlet><servlet-name>main</servlet-name><servlet-class>org.springframework.web.servlet.DispatcherServlet</servlet-class></servlet>
          <servlet-mapping><servlet-name>main</servlet-name><url-pattern>*.htm</url-pattern></servlet-mapping>`),
        'WEB-INF/applicationContext.xml': beansXml(REFERENCE),
        'WEB-INF/main-servlet.xml': beansXml(controller('/a.htm')),
        'WEB-INF/view.jsp':
          '<%@ taglib prefix="s" uri="http://www.springframework.org/tags" %><s:message text="${text} for two"/>',
      });
      const headers = {
        ...SPRING_LIBRARY,
        'Import-Package': name,
        'Import-Bundle': 'com.springsource.org.apache.taglibs.standard',
      };
      await server.deploy(await zipNamed('shop.war', bundleFiles('shop', headers, files)));
      expect(await server.text('/shop/a.htm?view')).toBe('tea for two');
    },
  );

  test('a WAR sees the resources, schemas and tag libraries of the bundles that it imports from', async () => {
    const server = await startServer();
    await server.addToRepository(
      'tags.jar',
      bundleFiles(
        'tags',
        { 'Export-Package': 'tags', 'Import-Package': 'javax.servlet.jsp,javax.servlet.jsp.tagext' },
        {
          ...classes('tags'),
          'META-INF/tags.tld': `<taglib xmlns="http://java.sun.com/xml/ns/javaee" version="2.1"><tlib-version>1</tlib-version>
          <short-name>t</short-name><uri>urn:tags</uri>
          <tag><name>hello</name><tag-class>tags.Hello</tag-class><body-content>empty</body-content></tag>
          <tag-file><name>there</name><path>/META-INF/tags/there.tag</path></tag-file></taglib>`,
          'META-INF/tags/there.tag': 'there',
          'META-INF/list.txt': '',
          'top.txt': '',
          'META-INF/services/javax.servlet.ServletContainerInitializer': 'tags.internal.Unexported',
        },
      ),
    );
    const war = (name: string, headers: object, files: object) =>
      zipNamed(`${name}.war`, bundleFiles(name, { ...headers }, { ...files }));
    await server.deploy(
      await war(
        'page',
        { 'Import-Package': 'tags' },
        { 'index.jsp': '<%@ taglib prefix="t" uri="urn:tags" %><t:hello/> <t:there/>' },
      ),
    );
    expect(await server.text('/page/')).toBe('hello there');
    await server.deploy(
      await war(
        'reads',
        { 'Import-Package': 'tags' },
        warOf({ ...classes('reads'), 'META-INF/list.txt': '' }),
      ),
    );
    const counts = ['META-INF/list.txt', 'top.txt', 'absent.txt'].map((name) =>
      server.text(`/reads/?${name}`),
    );
    expect(await Promise.all(counts)).toEqual(['2', '1', '0']);

    const xml = beansXml(
      '<context:annotation-config/><bean id="text" class="java.lang.String"><constructor-arg value="parsed"/></bean>',
    );
    await server.deploy(await war('plain', SPRING_LIBRARY, warOf({ ...classes('plain'), 'plain.xml': xml })));
    expect(await server.text('/plain/')).toBe('parsed');
  });

  test('a dynamic import finds what ext offers, and brings no more than the WAR mentions', async () => {
    const server = await startServer();
    await server.deploy(
      await zipNamed(
        'logs.war',
        bundleFiles('logs', { 'DynamicImport-Package': '*' }, warOf(classes('logs'))),
      ),
    );
    expect([await server.text('/logs/'), await bundleNames(server)]).toEqual([
      'true',
      ['com.springsource.org.apache.commons.logging', 'logs'],
    ]);
    await expect.poll(() => server.trace('logs-1')).toContain('kettle I boiled');
  });

  test('a WAR with only JSPs and its own JSTL 1.1 runs on the javax Tomcat', async () => {
    const jars = Object.values(await published('javax.servlet:jstl:1.1.2', 'taglibs:standard:1.1.2'));
    const server = await startServer();
    const libraries = inFolder('WEB-INF/lib', { 'jstl.jar': jars[0]!, 'standard.jar': jars[1]! });
    await server.deploy(await zipNamed('old.war', { 'index.jsp': JSTL_PAGE, ...libraries }));
    expect(await server.text('/old/')).toBe('&lt;1&gt;');
  });

  test('a Spring PAR that is redeployed, refused, rolled back and restarted under load drops no request', async () => {
    const server = await startServer();
    const web = webModule('web', REFERENCE + controller('/a.htm'), {}, classes('mvc'));
    const folder = folderNamed('shop.par', parFiles('shop', web, maker('0')));
    await server.deploy(folder);
    const answers: string[] = [];
    let isLoading = true;
    const load = Array.from({ length: 8 }, async () => {
      while (isLoading) answers.push(await server.text('/web/a.htm').catch(String));
    });
    try {
      for (const edition of ['1', '2', '3', '4', '5']) {
        expect(
          (await server.deploy(writeFiles(folder, parFiles('shop', web, maker(edition))))).handover,
        ).toBeUndefined();
        expect(await server.text('/web/a.htm')).toBe(edition);
      }
      await server.refuse(
        writeFiles(folder, parFiles('shop', web, springBundle('maker', '<bean class="no.Such"/>'))),
      );
      await server.act('rollback', { name: 'shop' });
      await server.act('restartApplication', { name: 'shop' });
      expect(await server.text('/web/a.htm')).toBe('4');
    } finally {
      isLoading = false;
      await Promise.all(load);
    }
    expect([...new Set(answers)].sort()).toEqual(['0', '1', '2', '3', '4', '5']);
  });
});
