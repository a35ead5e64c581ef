import { describe, expect, test } from 'vitest';
import { startCluster, visitor } from '../support/cluster';
import type { Files } from '../support/files';
import { webXml } from '../support/java';
import { lacksProgram } from '../support/machine';
import { zipNamed } from '../support/scratch';

const NAMESPACES = {
  jakarta: 'xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0"',
  javax: 'xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="4.0"',
};

/** `/later` does its work on another thread, after the servlet has returned. */
const shop = (namespace: keyof typeof NAMESPACES): Files => ({
  'WEB-INF/web.xml': `<web-app ${NAMESPACES[namespace]}>
    <servlet><servlet-name>later</servlet-name><jsp-file>/later.jsp</jsp-file><async-supported>true</async-supported></servlet>
    <servlet-mapping><servlet-name>later</servlet-name><url-pattern>/later</url-pattern></servlet-mapping>
  </web-app>`,
  'index.jsp': `<%!
      static class Unknown implements java.io.Serializable {}
      static class Unwritable implements java.io.Serializable {
        private void writeObject(java.io.ObjectOutputStream out) { throw new IllegalStateException("spilt tea"); }
      }
    %><%
      switch (String.valueOf(request.getQueryString())) {
        case "ann": session.setAttribute("user", "ann"); application.setAttribute("ann", session); break;
        case "ban": ((HttpSession) application.getAttribute("ann")).invalidate(); break;
        case "brief": session.setMaxInactiveInterval(1); break;
        case "unknown": session.setAttribute("cart", new Unknown()); break;
        case "local": session.setAttribute("user", new Object() { public String toString() { return "local"; } }); break;
        case "unwritable": session.setAttribute("cart", new Unwritable()); break;
      }
    %><%= session.getAttribute("user") %>`,
  'later.jsp': `<%
    final HttpSession own = session;
    final HttpServletRequest asked = request;
    final ${namespace}.servlet.AsyncContext async = request.startAsync();
    final Thread servlet = Thread.currentThread();
    new Thread(new Runnable() { public void run() {
      while (java.util.Arrays.toString(servlet.getStackTrace()).contains("CoyoteAdapter")) Thread.yield();
      switch (asked.getQueryString()) {
        case "out": own.invalidate(); break;
        case "renew": asked.changeSessionId(); break;
        default: own.setAttribute("user", asked.getQueryString());
      }
      async.complete();
    }}).start(); %>`,
});

async function startShops(files: Files) {
  const cluster = await startCluster();
  const war = await zipNamed('shop.war', files);
  await Promise.all([cluster.north.deploy(war), cluster.south.deploy(war)]);
  const signedIn = async () => {
    const ann = visitor();
    await ann.visit(cluster.north.port(), '/shop/?ann');
    const onEach = async (cookie = ann.cookie) => [
      (await cluster.south.ask('/shop/', { headers: { cookie } })).text,
      (await cluster.north.ask('/shop/', { headers: { cookie } })).text,
    ];
    return Object.assign(ann, { onEach, ask: (target: string) => ann.visit(cluster.north.port(), target) });
  };
  const storedFor = ({ cookie }: { cookie: string }) =>
    cluster.redis.send('KEYS', `*:session:*:${cookie.split('=')[1]}`);
  return { ...cluster, war, signedIn, storedFor };
}

describe.skipIf(['redis-server', 'redis-cli', 'java'].some(lacksProgram))(
  "a cluster's Java sessions",
  { timeout: 180_000 },
  () => {
    test.for(['jakarta', 'javax'] as const)(
      'change and end on every node, whichever thread does it (%s)',
      async (namespace) => {
        const { north, war, signedIn } = await startShops(shop(namespace));
        const renamed = await signedIn();
        await renamed.ask('/shop/later?bob');
        expect.soft(await renamed.onEach(), 'changed later').toEqual(['bob', 'bob']);

        const renewed = await signedIn();
        const { cookie } = renewed;
        await renewed.onEach();
        await renewed.ask('/shop/later?renew');
        expect.soft([await renewed.onEach(), await renewed.onEach(cookie)], 'given a new id').toEqual([
          ['ann', 'ann'],
          ['null', 'null'],
        ]);

        const leaver = await signedIn();
        await leaver.onEach();
        await leaver.ask('/shop/later?out');
        expect.soft(await leaver.onEach(), 'ended later').toEqual(['null', 'null']);

        const banned = await signedIn();
        await banned.onEach();
        await north.ask('/shop/?ban');
        expect
          .soft(await banned.onEach(), "ended by another's request, after the other node had it")
          .toEqual(['null', 'null']);

        const stayer = await signedIn();
        await north.undeploy('shop.war');
        await north.deploy(war);
        expect.soft(await stayer.onEach(), 'kept through an undeploy').toEqual(['ann', 'ann']);
      },
    );

    test("time out when they are due, and fail no request if they can't be written or read", async () => {
      const { north, south, signedIn, storedFor } = await startShops(shop('jakarta'));
      const idler = await signedIn();
      expect(await storedFor(idler)).not.toBe('');
      await idler.ask('/shop/?brief');
      await expect.poll(() => storedFor(idler)).toBe('');
      expect.soft(await idler.onEach(), 'timed out').toEqual(['null', 'null']);

      const unknown = await signedIn();
      await unknown.ask('/shop/?unknown');
      expect.soft(await unknown.onEach(), 'of a class that the other node lacks').toEqual(['null', 'ann']);
      await expect.poll(() => south.trace()).toMatch(/session could not be read[^]*ClassNotFoundException/);

      const local = await signedIn();
      await local.ask('/shop/?local');
      expect.soft(await local.ask('/shop/'), 'not serialisable, on its own node').toBe('local');

      const unwritable = await signedIn();
      expect(await unwritable.ask('/shop/?unwritable')).toBe('ann');
      await expect.poll(() => north.trace()).toMatch(/session could not be shared[^]*spilt tea/);
    });

    test('keep a form login on the other node, and not under the id from before it', async () => {
      const { north, south } = await startShops({
        ...webXml(`<security-constraint>
            <web-resource-collection><url-pattern>/who.jsp</url-pattern></web-resource-collection>
            <auth-constraint><role-name>admin</role-name></auth-constraint>
          </security-constraint>
          <login-config><auth-method>FORM</auth-method><form-login-config>
            <form-login-page>/form.html</form-login-page><form-error-page>/form.html</form-error-page>
          </form-login-config></login-config>`),
        'form.html': 'sign in',
        'who.jsp': '<%= request.getRemoteUser() %>',
      });
      const ann = visitor();
      expect(await ann.visit(north.port(), '/shop/who.jsp')).toBe('sign in');
      const before = { cookie: ann.cookie };
      const { headers } = await north.ask('/shop/j_security_check', {
        method: 'POST',
        headers: { ...before, 'content-type': 'application/x-www-form-urlencoded' },
        body: 'j_username=admin&j_password=springsource',
      });
      ann.cookie = headers['set-cookie']![0]!.split(';')[0]!;
      expect([
        await ann.visit(north.port(), '/shop/who.jsp'),
        await ann.visit(south.port(), '/shop/who.jsp'),
        (await south.ask('/shop/who.jsp', { headers: before })).text,
      ]).toEqual(['admin', 'admin', 'sign in']);
    });

    test('are left to an application that names its own manager, and the trace says so', async () => {
      const { north, signedIn, storedFor } = await startShops({
        ...shop('jakarta'),
        'META-INF/context.xml': '<Context><Manager pathname=""/></Context>',
      });
      const ann = await signedIn();
      expect([await ann.onEach(), await storedFor(ann)]).toEqual([['null', 'ann'], '']);
      await expect.poll(() => north.trace()).toMatch(/names its own <Manager>/);
    });
  },
);
