import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { answering } from '../support/apps';
import { bundleFiles } from '../support/bundles';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { activator, compile, lacksJdk, withActivator } from '../support/java';
import { startProgram } from '../support/programs';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

const CLIENT = `import java.util.concurrent.*;
import javax.management.*;
import javax.management.openmbean.*;
import javax.management.remote.*;

public class Client {
  public static void main(String[] args) throws Exception {
    try (JMXConnector connector = JMXConnectorFactory.connect(new JMXServiceURL(args[0]))) {
      MBeanServerConnection server = connector.getMBeanServerConnection();
      var registered = new LinkedBlockingQueue<ObjectName>();
      server.addNotificationListener(MBeanServerDelegate.DELEGATE_NAME,
        (notification, handback) -> registered.add(((MBeanServerNotification) notification).getMBeanName()), null, null);
      System.out.println(server.getAttribute(new ObjectName("com.springsource.server:type=KernelStatus"), "Status"));
      ObjectName deployer = new ObjectName("com.springsource.server:type=Deployer");
      String[] text = {"java.lang.String"};
      System.out.println(((CompositeData) server.invoke(deployer, "deploy", new Object[] {args[1]}, text)).get("symbolicName"));
      ObjectName model;
      do model = registered.take(); while (!"Model".equals(model.getKeyProperty("type")));
      System.out.println(server.getAttribute(model, "State"));
      try {
        server.invoke(deployer, "deploy", new Object[] {args[1] + "-gone"}, text);
      } catch (MBeanException refused) {
        System.out.println(refused.getMessage().substring(0, 11));
      }
      for (ObjectName name : server.queryNames(new ObjectName("com.springsource.server:*"), null))
        for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) server.getAttribute(name, attribute.getName());
      System.out.println(server.isRegistered(new ObjectName("java.lang:type=Memory")));
    }
  }
}`;

describe.skipIf(lacksJdk())('management of Java', { timeout: 180_000 }, () => {
  test('a standard JMX client reads KernelStatus, calls deploy, and hears of the result', async () => {
    const server = await spawnServer(makeHome(scratch()));
    const url = (await server.cli('jconsole', '--url')).stdout.trim();
    const client = path.join(folderNamed('client', { 'Client.java': CLIENT }), 'Client.java');
    const app = pathToFileURL(folderNamed('shop', answering('shop', 'open'))).href;
    const { stdout, stderr } = await startProgram('java', [client, url, app]).ended;
    expect([stderr, ...stdout.trim().split(/\r?\n/)]).toEqual([
      '',
      'STARTED',
      'shop',
      'ACTIVE',
      '<SPDE0045E>',
      'true',
    ]);
    expect((await ask(server.port, '/shop/')).text).toBe('open');
  });

  test('a bridge that could not be opened says why, and is tried again', async () => {
    const property = '"jmx.remote.protocol.provider.pkgs"';
    const classes = await compile({
      'spoils.Activator': activator(
        `System.setProperty(${property}, "a||b");`,
        `System.clearProperty(${property});`,
      ),
    });
    const server = await spawnServer(makeHome(scratch()));
    await server.cli(
      'deploy',
      await zipNamed('spoils.jar', bundleFiles('spoils', withActivator('spoils'), classes('spoils'))),
    );
    await server.cli('deploy', await zipNamed('keeps-the-jvm.war', { 'index.jsp': '' }));
    expect(await server.cli('jconsole', '--url')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^<SPCN3014E> .*JMXProviderException/),
    });
    await server.cli('undeploy', 'spoils');
    expect((await server.cli('jconsole', '--url')).stdout).toMatch(/^service:jmx:rmi:/);
  });

  test("the JVM's and an application's MBeans are in the tree, to be read, written, called and heard", async () => {
    const classes = await compile({
      'pot.PotMBean':
        'public interface PotMBean { int getCups(); void setCups(int cups); String pour(); String pour(long[] cups); }',
      'pot.Pot': `public class Pot extends NotificationBroadcasterSupport implements PotMBean {
        int cups;
        public int getCups() { return cups; }
        public void setCups(int cups) { if (cups < 0) throw new IllegalArgumentException("too few"); this.cups = cups; }
        public String pour() { sendNotification(new Notification("poured", this, 1, "All gone")); return "all"; }
        public String pour(long[] cups) { return Arrays.toString(cups); }
      }`,
      'pot.Activator': activator(
        'java.lang.management.ManagementFactory.getPlatformMBeanServer().registerMBean(new Pot(), new ObjectName("tea:type=Pot"));',
      ),
    });
    const server = await startServer();
    await server.deploy(
      await zipNamed('pot.jar', bundleFiles('pot', withActivator('pot', 'javax.management'), classes('pot'))),
    );
    const objectName = 'tea:type=Pot';
    await server.act('writeMBean', { objectName, attribute: 'Cups', value: '3' });
    expect((await server.act('readMBean', { objectName })).attributes).toEqual({ Cups: 3 });
    expect(await server.call('writeMBean', { objectName, attribute: 'Cups', value: -1 })).toMatchObject({
      problem: { reason: 'java.lang.IllegalArgumentException: too few' },
    });
    expect(await server.act('invokeMBean', { objectName, operation: 'pour', args: [[1, 2]] })).toBe('[1, 2]');
    expect(await server.act('invokeMBean', { objectName, operation: 'pour' })).toBe('all');
    expect(await server.act('readNotifications', {})).toContainEqual(
      expect.objectContaining({ source: objectName, message: 'All gone' }),
    );
    const { attributes } = await server.act('readMBean', { objectName: 'java.lang:type=Memory' });
    expect(attributes.HeapMemoryUsage).toMatchObject({ used: expect.any(Number) });
  });

  test('a value that cannot be shown says why, and holds up no application', async () => {
    const classes = await compile({
      'odd.MuteMBean': 'public interface MuteMBean {}',
      'odd.Mute': `public class Mute extends NotificationBroadcasterSupport implements MuteMBean {
        public void addNotificationListener(NotificationListener listener, NotificationFilter filter, Object handback) {
          throw new UnsupportedOperationException();
        }
      }`,
      'odd.Activator': activator(`var circle = new ArrayList<Object>();
        circle.add(circle);
        var counter = new java.util.concurrent.atomic.LongAdder();
        counter.add(3);
        context.registerService(Runnable.class, () -> {}, new Hashtable<>(Map.of(
          "plain", "tea", "circle", circle, "counter", counter,
          "throwing", new Object() { public String toString() { throw new IllegalStateException("no tea"); } },
          "unlinked", new Object() { public String toString() { throw new NoClassDefFoundError("a/B"); } })));
        java.lang.management.ManagementFactory.getPlatformMBeanServer().registerMBean(new Mute(), new ObjectName("tea:type=Mute"));`),
    });
    const server = await startServer();
    await server.deploy(
      await zipNamed('odd.jar', bundleFiles('odd', withActivator('odd', 'javax.management'), classes('odd'))),
    );
    await server.deploy(await zipNamed('other.war', { 'index.jsp': 'up' }));
    expect(await server.text('/other/')).toBe('up');
    expect((await server.act('listServices', {})).registered).toMatchObject([
      {
        properties: {
          plain: 'tea',
          counter: 3,
          circle: '(cannot be shown: java.lang.StackOverflowError)',
          throwing: '(cannot be shown: java.lang.IllegalStateException: no tea)',
          unlinked: '(cannot be shown: java.lang.NoClassDefFoundError: a/B)',
        },
      },
    ]);
    expect((await server.act('readMBean', { objectName: 'tea:type=Mute' })).attributes).toEqual({});
  });

  test('-debug opens JDWP on loopback', async () => {
    const server = await startServerIn(makeHome(scratch()), { debugPort: 0 });
    await server.deploy(await zipNamed('a.war', { 'index.jsp': '' }));
    const { hostname, port } = new URL(server.state().regions[0]!.inspectorUrl!);
    const socket = net.connect(Number(port), hostname);
    socket.write('JDWP-Handshake');
    expect([hostname, String((await once(socket, 'data'))[0])]).toEqual([
      '127.0.0.1',
      expect.stringMatching(/^JDWP-Handshake/),
    ]);
    socket.destroy();
  });
});
