/** Applications with the names, sizes and faults of real ones: published bundles, Tomcat's examples and Express. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { bundleFiles } from '../../support/bundles';
import { inFolder } from '../../support/files';
import { compile, lacksJdk, published, warOf } from '../../support/java';
import { skipBecause } from '../../support/machine';
import { run } from '../../support/registry';
import type { Scratch } from './studio';

export const TOMCAT_EXAMPLES = '/usr/share/tomcat10-examples/examples';
export const STOREFRONT = 'com.acme.commerce.storefront.web';
export const SLOWLY = { timeout: 180_000 };

export const lacksRealApps = () =>
  lacksJdk() || (!existsSync(TOMCAT_EXAMPLES) && Boolean(skipBecause('tomcat10-examples is not installed')));

const each = (prefix: string, names: string, version: string) =>
  names.split(' ').map((name) => `${prefix}${name}:${version}`);

/** With the storefront these make forty. */
const BUNDLES = [
  ...each('com.fasterxml.jackson.core:jackson-', 'annotations core databind', '2.19.2'),
  ...each('com.fasterxml.jackson.dataformat:jackson-dataformat-', 'yaml csv cbor smile', '2.19.2'),
  ...each('com.fasterxml.jackson.datatype:jackson-datatype-', 'jsr310 jdk8 guava joda', '2.19.2'),
  ...each('io.netty:netty-', 'common buffer resolver transport codec handler codec-http', '4.1.118.Final'),
  'io.netty:netty-transport-native-unix-common:4.1.118.Final',
  ...each('org.ow2.asm:', 'asm asm-tree asm-analysis asm-commons asm-util', '9.8'),
  'org.yaml:snakeyaml:2.4',
  'com.google.guava:guava:33.4.8-jre',
  'com.google.guava:failureaccess:1.0.3',
  'com.google.code.gson:gson:2.13.1',
  'joda-time:joda-time:2.14.0',
  'commons-io:commons-io:2.19.0',
  'commons-codec:commons-codec:1.18.0',
  'commons-cli:commons-cli:1.9.0',
  'org.apache.commons:commons-lang3:3.17.0',
  'org.apache.commons:commons-text:1.13.1',
  'org.apache.commons:commons-compress:1.27.1',
  'org.apache.commons:commons-csv:1.14.0',
  'org.apache.commons:commons-collections4:4.5.0',
  'org.apache.commons:commons-pool2:2.12.1',
  'org.apache.commons:commons-math3:3.6.1',
];
const OLDER_VERSIONS = each('com.fasterxml.jackson.core:jackson-', 'annotations core databind', '2.15.0');

const IMPORTS = [
  ...['databind', 'dataformat.yaml', 'dataformat.csv', 'dataformat.cbor', 'dataformat.smile']
    .concat(['datatype.jsr310', 'datatype.jdk8', 'datatype.guava', 'datatype.joda'])
    .map((name) => `com.fasterxml.jackson.${name};version="[2.19,3)"`),
  ...['text', 'compress', 'csv', 'collections4', 'pool2', 'math3', 'cli'].map(
    (name) => `org.apache.commons.${name}`,
  ),
  'io.netty.handler.codec.http,org.objectweb.asm.commons,org.objectweb.asm.util,com.google.gson',
  'jakarta.servlet,jakarta.servlet.annotation,jakarta.servlet.http,javax.management,javax.management.openmbean',
];

const CLASSES = {
  'com.acme.storefront.Shelf': `public record Shelf(String name, int items, long weightBytes) {
    public String getName() { return name; }
    public int getItems() { return items; }
    public long getWeightBytes() { return weightBytes; }
  }`,
  'com.acme.storefront.StockMXBean': `public interface StockMXBean {
    List<Shelf> getShelves();
    Map<String, Integer> getPrices();
    int getLimit();
    void setLimit(int limit);
    String find(String name);
    String find(long number);
  }`,
  'com.acme.storefront.Stock': `public class Stock implements StockMXBean {
    private int limit = 10;
    public List<Shelf> getShelves() { return List.of(new Shelf("tea", limit, 2048), new Shelf("cups", 7, 3 << 20)); }
    public Map<String, Integer> getPrices() { return Map.of("assam", 4, "sencha", 6); }
    public int getLimit() { return limit; }
    public void setLimit(int limit) { if (limit < 0) throw new IllegalArgumentException("No limit is negative."); this.limit = limit; }
    public String find(String name) { return "by name " + name; }
    public String find(long number) { return "by number " + number; }
  }`,
  'com.acme.storefront.Page': `@WebServlet(value = "/*", loadOnStartup = 1)
  public class Page extends HttpServlet {
    static final Object TILL = new Object(), LEDGER = new StringBuilder();
    static final java.util.concurrent.CountDownLatch BOTH = new java.util.concurrent.CountDownLatch(2);
    public void init() throws ServletException {
      try {
        java.lang.management.ManagementFactory.getPlatformMBeanServer().registerMBean(new Stock(), new ObjectName("com.acme.storefront:type=Stock"));
      } catch (JMException error) { throw new ServletException(error); }
      System.out.println("\\033[32mINFO\\033[0m The storefront is \\033[1mopen\\033[0m");
    }
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
      var json = new com.fasterxml.jackson.databind.ObjectMapper();
      switch (request.getPathInfo()) {
        case "/checkout" -> json.readValue("{ \\"basket\\": ", Map.class);
        case "/print" -> {
          System.out.println("The basket holds " + "one pot of Assam, ".repeat(30) + "and that is all.");
          new IllegalStateException("The till is empty", new IOException("The drawer is stuck")).printStackTrace();
        }
        case "/deadlock" -> {
          new Thread(() -> settle(TILL, LEDGER), "cashier").start();
          new Thread(() -> settle(LEDGER, TILL), "accountant").start();
          for (int number = 1; number <= 5; number++) new Thread(Page::queue, "customer-" + number).start();
        }
        default -> response.getWriter().print(json.writeValueAsString(new Stock().getPrices()));
      }
    }
    static void awaitBoth() { try { BOTH.await(); } catch (InterruptedException error) { throw new IllegalStateException(error); } }
    static void settle(Object first, Object second) { synchronized (first) { BOTH.countDown(); awaitBoth(); synchronized (second) {} } }
    static void queue() { awaitBoth(); List.of(1).stream().map(each -> each).forEach(each -> { synchronized (TILL) {} }); }
  }`,
};

/** Gives a home whose chain is a Maven repository of those bundles, and a web bundle that is wired to all of them. */
export async function storefront(scratch: Scratch) {
  const jars = await published(...BUNDLES, ...OLDER_VERSIONS);
  const jackson = Object.entries(jars).filter(([file]) => /jackson\/core\/.*2\.19/.test(file));
  const classes = await compile(CLASSES, Object.fromEntries(jackson));
  const headers = {
    'Import-Package': IMPORTS.join(),
    'Bundle-ClassPath': 'WEB-INF/classes',
    'Web-ContextPath': '/storefront',
  };
  const members = ['annotations', 'core', 'databind'].map(
    (part) => `com.fasterxml.jackson.core.jackson-${part};version="[2.19,3)"`,
  );
  return {
    homeFiles: {
      ...inFolder('maven', jars),
      'repository/libraries/usr/jackson.libd': `Library-SymbolicName: com.fasterxml.jackson\nLibrary-Version: 2.19.2\nImport-Bundle: ${members.join(',\n ')}\n`,
      'config/repository.config': `repositories: {
        'bundles-usr': { searchPattern: 'repository/bundles/usr/{bundle}' },
        'libraries-usr': { searchPattern: 'repository/libraries/usr/{library}' },
        maven: { searchPattern: 'maven/**/{bundle}.jar' },
      }`,
    },
    bundle: await scratch.zip(
      'storefront-2.4.0.jar',
      bundleFiles(`${STOREFRONT}@2.4.0`, headers, warOf(classes('com.acme.storefront'))),
    ),
  };
}

export function expressApp(scratch: Scratch, name: string) {
  const generator = createRequire(import.meta.url).resolve('express-generator/bin/express-cli.js');
  run(process.execPath, [generator, '--view=ejs', name], scratch.root);
  return path.join(scratch.root, name);
}
